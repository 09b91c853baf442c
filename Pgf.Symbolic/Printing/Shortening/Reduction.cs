using System.Numerics;
using Pgf.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>A relation <c>Zero = 0</c>, read as a rule that removes one of its terms from any polynomial.</summary>
internal sealed record Reduction(Polynomial Zero, Term Lead)
{
    /// <summary>
    /// A rule for each term with a symbol that stands higher there than in any other term. Each step of such a
    /// rule lowers the degree in that symbol, so it ends.
    /// </summary>
    public static List<Reduction> Of(Polynomial zero, Func<int, bool> mayGo)
    {
        Term[] terms = [.. zero.Terms];
        bool Leads(Exponent own) => terms.Count(term => PowerIn(term.Exponents, own.Symbol) >= own.Power) == 1;
        return [.. terms.Where(term => term.Exponents.All(own => mayGo(own.Symbol)) && term.Exponents.Any(Leads)).Select(term => new Reduction(zero, term))];
    }

    /// <summary>A polynomial with no multiple of the term, and the number that it must be divided by to equal the given one.</summary>
    public (Polynomial Remainder, BigInteger Divisor) Apply(Polynomial polynomial, Budget budget)
    {
        for (var divisor = BigInteger.One; ; divisor *= Lead.Coefficient)
        {
            budget.Spend(200);
            ScaledProduct[] quotient = [.. polynomial.Collect(symbol => PowerIn(Lead.Exponents, symbol) > 0, budget)
                .Where(group => Array.TrueForAll(Lead.Exponents, own => PowerIn(group.Monomial, own.Symbol) >= own.Power))
                .Select(group => new ScaledProduct(1, group.Coefficient, Polynomial.Monomial(1, Lowered(group.Monomial))))];
            if (quotient.Length == 0)
            {
                return (polynomial, divisor);
            }

            polynomial = Multiplication.Sum([new(Lead.Coefficient, polynomial, Polynomial.One), new(-1, Multiplication.Sum(quotient, budget), Zero)], budget);
        }
    }

    private static int PowerIn(Exponent[] monomial, int symbol) => Array.Find(monomial, exponent => exponent.Symbol == symbol).Power;

    private Exponent[] Lowered(Exponent[] monomial) =>
        [.. monomial.Select(own => own with { Power = own.Power - PowerIn(Lead.Exponents, own.Symbol) }).Where(own => own.Power > 0)];
}
