namespace Pgf.Symbolic.Algebra;

/// <summary>What a model knows of its symbols beyond the algebra: solved equations, assumptions and numeric values.</summary>
internal interface IKnowledge
{
    /// <summary>The value with every symbol that has been solved for replaced.</summary>
    Fraction Reduce(Fraction value);

    /// <summary>The sign to take for a factor that leaves an even root, as in √((μ − λ)²). It becomes a condition.</summary>
    int ChooseSign(Fraction value);

    /// <summary>Whether a value with opaque atoms cannot be told from zero, though it is no zero polynomial.</summary>
    bool VanishesNumerically(Fraction value);

    /// <summary>Whether one evaluation in doubles shows that a value with opaque atoms is not zero.</summary>
    bool IsPlainlyNotZero(Fraction value);
}
