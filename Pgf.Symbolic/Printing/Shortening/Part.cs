using Pgf.Symbolic.Algebra;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>A factor of a <see cref="Product"/>. Each exists once in a search, so parts compare by reference.</summary>
internal abstract class Part(int id, double cost, double nominal)
{
    public const double SignCost = 1.5;
    public const double BracketCost = 2;

    public int Id { get; } = id;

    /// <summary>About the characters that it takes, brackets included.</summary>
    public double Cost { get; } = cost;

    /// <summary>Its value where the symbols have typical values. Its sign is chosen to make this positive.</summary>
    public double Nominal { get; } = nominal;
}

/// <summary>A symbol, or a primitive polynomial that is still to be laid out.</summary>
internal sealed class Block(int id, double cost, double nominal, Polynomial polynomial) : Part(id, cost, nominal)
{
    public Polynomial Polynomial { get; } = polynomial;

    public bool IsSymbol => Polynomial.Count == 1;

    public int Symbol => Polynomial.Bounds[0].Symbol;

    /// <summary>Its factors, once they have been looked for in earnest.</summary>
    public Product? Factors { get; set; }
}

/// <summary>A sum that has been laid out.</summary>
internal sealed class Bracket(int id, double nominal, Product[] terms) : Part(id, CostOf(terms), nominal)
{
    // A reader pays more than the characters for brackets in brackets, and much more for fractions in a fraction.
    private const double NestedBracketCost = 2;
    private const double NestedFractionCost = 12;
    private const double NestedFractionShare = 1.3;

    public Product[] Terms { get; } = terms;

    private static double CostOf(Product[] terms)
    {
        var cost = BracketCost + Product.CostOf(terms) - SignCost;
        cost += terms.Any(term => term.Factors.Any(factor => factor.Part is Bracket)) ? NestedBracketCost : 0;
        return terms.Any(term => term.HasDenominator || !term.Scale.IsInteger) ? NestedFractionCost + (NestedFractionShare * cost) : cost;
    }
}
