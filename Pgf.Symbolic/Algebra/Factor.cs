using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>A factor and its exponent, which is negative in a denominator.</summary>
internal readonly record struct FactorPower(Factor Factor, int Power);

/// <summary>
/// A symbol, or a primitive polynomial that no method of <see cref="FactorTable"/> splits, whose term of lowest
/// degree is positive: 1 − ρ and not ρ − 1. Each exists once in its table.
/// </summary>
internal sealed class Factor
{
    private readonly List<Polynomial> _powers;

    public Factor(int id, Polynomial polynomial, bool isIrreducible, Budget budget)
    {
        (Id, Polynomial, IsIrreducible, _powers) = (id, polynomial, isIrreducible, [Polynomial.One, polynomial]);
        MainSymbol = polynomial.Symbols.MinBy(polynomial.DegreeIn);
        Image = polynomial.ImageIn(MainSymbol, budget);
    }

    public int Id { get; }

    public Polynomial Polynomial { get; }

    /// <summary>Whether it is known to have no proper divisor. If not, a true GCD must look for cancellation.</summary>
    public bool IsIrreducible { get; }

    public bool IsSymbol => Polynomial.Count == 1;

    /// <summary>The symbol of lowest degree.</summary>
    public int MainSymbol { get; }

    public ulong[] Image { get; }

    /// <summary>The symbol that stands for it while its powers are not multiplied out.</summary>
    public int? Alias { get; set; }

    public Polynomial Power(int exponent, Budget budget)
    {
        if (IsSymbol)
        {
            return Polynomial.Of(MainSymbol, exponent);
        }

        budget.Require(Limit.Terms, exponent, "the degree of a polynomial");
        budget.Require(Limit.Digits, exponent * Math.Log10(Polynomial.Count), "the length of a coefficient");
        while (_powers.Count <= exponent)
        {
            _powers.Add(_powers[^1].Times(Polynomial, budget));
            Growth.Require(budget, (_powers.Count - 2, _powers[^2].Count), (_powers.Count - 1, _powers[^1].Count), exponent);
        }

        return _powers[exponent];
    }

    /// <summary>The quotient by this factor, or null. A remainder modulo the prime rules most cases out at once.</summary>
    public Polynomial? DivideInto(Polynomial dividend, Budget budget) =>
        dividend.Count < 2 || !Polynomial.Symbols.All(dividend.Contains) || Modular.Remainder(dividend.ImageIn(MainSymbol, budget), Image, budget).Length > 0
            ? null
            : dividend.DividedBy(Polynomial, budget);
}
