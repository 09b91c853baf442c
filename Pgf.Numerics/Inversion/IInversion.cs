namespace Pgf.Numerics.Inversion;

/// <summary>A method for single probabilities at x ≥ 0, each found directly and not as a complement.</summary>
internal interface IInversion
{
    MomentFunction Function { get; }

    /// <summary>The points that carry the law, or null if it has a continuous part.</summary>
    Lattice? Lattice { get; }

    Ball Atom(Rational x, int digits);

    /// <summary>The mass of the finite values above x.</summary>
    Ball Above(Rational x, bool inclusive, int digits);

    Ball Below(Rational x, bool inclusive, int digits);

    bool IsBelowMean(Rational x);
}
