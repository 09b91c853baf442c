using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>
/// An immutable rational function: a number, times a primitive polynomial, times powers of factors. The whole
/// denominator is among the factors, so it is never multiplied out. Its arithmetic is in <see cref="FractionField"/>.
/// </summary>
internal sealed class Fraction(FractionField field, Rational scale, Polynomial body, FactorPower[] factors) : IEquatable<Fraction>
{
    private ulong? _residue;

    public FractionField Field { get; } = field;

    public Rational Scale { get; } = scale;

    /// <summary>The part of the numerator that is multiplied out: <see cref="Polynomial.One"/> if there is none.</summary>
    public Polynomial Body { get; } = body;

    /// <summary>In the order of their numbers, each once.</summary>
    public FactorPower[] Factors { get; } = factors;

    /// <summary>Whether it is known to hold no alias and nothing that cancels, which saves looking again.</summary>
    public bool IsCancelled { get; set; }

    public bool IsZero => Scale.IsZero;

    public bool IsNumber => Factors.Length == 0 && Body.IsConstant;

    public IEnumerable<FactorPower> Denominator => Factors.Where(factor => factor.Power < 0);

    /// <summary>The symbols in it, but not those within an atom's arguments.</summary>
    public IEnumerable<int> Symbols => Factors.Length == 0 ? Body.Symbols : Body.Symbols.Concat(Factors.SelectMany(factor => factor.Factor.Polynomial.Symbols)).Distinct();

    /// <summary>The value modulo a prime at a fixed, scattered point. Equal fractions have the same.</summary>
    public ulong Residue => _residue ??= ResidueAt(Field.ResidueOf);

    /// <summary>The number of terms that are written out.</summary>
    public int Size => Body.Count + Factors.Sum(factor => factor.Factor.Polynomial.Count);

    public static Fraction operator +(Fraction a, Fraction b) => a.Field.Add(a, b);

    public static Fraction operator -(Fraction a, Fraction b) => a.Field.Subtract(a, b);

    public static Fraction operator -(Fraction a) => a.Field.Negate(a);

    public static Fraction operator *(Fraction a, Fraction b) => a.Field.Multiply(a, b);

    public static Fraction operator /(Fraction a, Fraction b) => a.Field.Divide(a, b);

    /// <summary>The factors in order, with the exponents of equal ones added.</summary>
    public static FactorPower[] Merge(List<FactorPower> factors)
    {
        factors.Sort((a, b) => a.Factor.Id - b.Factor.Id);
        var merged = new List<FactorPower>(factors.Count);
        foreach (var next in factors)
        {
            if (merged.Count > 0 && merged[^1].Factor == next.Factor)
            {
                merged[^1] = next with { Power = Bounded((long)merged[^1].Power + next.Power) };
            }
            else
            {
                merged.Add(next);
            }
        }

        merged.RemoveAll(factor => factor.Power == 0);
        return [.. merged];
    }

    public static int Bounded(long exponent) =>
        Math.Abs(exponent) < int.MaxValue ? (int)exponent : throw new UndeterminedException("a symbol's exponent is over two thousand million");

    public ulong ResidueAt(Func<int, ulong> residue) => Factors.Aggregate(
        Modular.Multiply(Modular.Reduce(Scale), Body.Residue(residue, Field.Budget)),
        (product, factor) => Modular.Multiply(product, Modular.Power(factor.Factor.Polynomial.Residue(residue, Field.Budget), factor.Power)));

    public bool Equals(Fraction? other) => ReferenceEquals(this, other)
        || (other is not null && (IsNumber && other.IsNumber ? Scale == other.Scale : Residue == other.Residue && Field.WithoutAliases(this - other).IsZero));

    public override bool Equals(object? obj) => Equals(obj as Fraction);

    public override int GetHashCode() => Residue.GetHashCode();
}
