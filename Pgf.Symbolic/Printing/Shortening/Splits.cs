using Pgf.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>The ways to write a numerator as a sum of products, each of which may be short.</summary>
internal sealed class Splits(Alphabet alphabet, PartTable parts, Budget budget)
{
    private const int LargestPivot = 8;
    private const int HighestDegree = 40;

    private readonly Dictionary<(Block, int), Product[]> _bySymbol = [];
    private readonly Dictionary<(Block, Block), List<(int Power, Polynomial Coefficient, Rational Scale)[]>> _byPivot = [];

    /// <summary>By the monomials in the functions' derivatives and other atoms that are not in the denominator.</summary>
    public Product[] ByAtoms(Block numerator, Product cofactor) => Collect(numerator, symbol => alphabet.IsApplied(symbol) && !IsBelow(symbol, cofactor));

    public IEnumerable<Product[]> Others(Block numerator, Product cofactor)
    {
        var polynomial = numerator.Polynomial;
        if (cofactor.HasDenominator)
        {
            yield return Collect(numerator, symbol => !IsBelow(symbol, cofactor));
        }

        foreach (var (pivot, power) in cofactor.Factors.Where(factor => factor.Power < 0).Select(factor => ((Block)factor.Part, -factor.Power)))
        {
            foreach (var expansion in pivot.IsSymbol ? [] : InPowersOf(pivot, numerator))
            {
                yield return Join(expansion, pivot, power);
                if (power > 1 && expansion.Length > 2)
                {
                    yield return Join(expansion, pivot, 1);
                }
            }
        }

        foreach (var (symbol, degree) in polynomial.Bounds)
        {
            yield return _bySymbol.TryGetValue((numerator, symbol), out var known) ? known : _bySymbol[(numerator, symbol)] = Collect(numerator, own => own == symbol);
            if (degree > 1 && degree < HighestDegree)
            {
                yield return Join([.. polynomial.Split(symbol, budget).Select(part => (part.Power, part.Coefficient, Rational.One))], parts.Symbol(symbol), 1);
            }

            // A chance p brings 1 − p with it, even where no denominator shows it.
            if (!cofactor.HasDenominator && !alphabet.IsApplied(symbol) && Complement(symbol) is var complement)
            {
                foreach (var expansion in InPowersOf(complement, numerator))
                {
                    yield return Join(expansion, complement, int.MaxValue);
                }
            }
        }
    }

    public Block Complement(int symbol) => (Block)parts.Of(Polynomial.One.Minus(Polynomial.Of(symbol), budget)).Factors[0].Part;

    private static bool IsBelow(int symbol, Product product) => Array.Exists(product.Factors, factor => factor.Power < 0 && ((Block)factor.Part).Polynomial.Contains(symbol));

    private Product[] Collect(Block numerator, Func<int, bool> chosen) => !numerator.Polynomial.Symbols.Any(chosen) ? [] :
        [.. numerator.Polynomial.Collect(chosen, budget).Select(group =>
            group.Monomial.Aggregate(parts.Of(group.Coefficient), (product, own) => product * Product.Of(parts.Symbol(own.Symbol), own.Power)))];

    /// <summary>N = Σ nⱼ·fʲ, once for each term of f that the nⱼ can be freed of. Over a power of f, these are partial fractions.</summary>
    private List<(int Power, Polynomial Coefficient, Rational Scale)[]> InPowersOf(Block pivot, Block numerator)
    {
        if (!_byPivot.TryGetValue((pivot, numerator), out var expansions))
        {
            bool MayGo(int symbol) => Array.Find(numerator.Polynomial.Bounds, bound => bound.Symbol == symbol).Power is > 0 and < HighestDegree;
            var rules = pivot.Polynomial.Count > LargestPivot ? [] : Reduction.Of(pivot.Polynomial.Minus(Polynomial.Of(Alphabet.Placeholder), budget), MayGo);
            _byPivot[(pivot, numerator)] = expansions = [.. rules.Select(rule => rule.Apply(numerator.Polynomial, budget)).Select(reduced =>
                reduced.Remainder.Split(Alphabet.Placeholder, budget).Select(part => (part.Power, part.Coefficient, new Rational(1, reduced.Divisor))).ToArray())];
        }

        return expansions;
    }

    /// <summary>The terms of an expansion below a power one by one, and the rest as one polynomial.</summary>
    private Product[] Join((int Power, Polynomial Coefficient, Rational Scale)[] expansion, Block pivot, int apart)
    {
        var terms = expansion.Where(part => part.Power < apart).Select(part => parts.Of(part.Coefficient) * Product.Of(pivot, part.Power) * part.Scale).ToList();
        if (expansion[0].Power >= apart)
        {
            var rest = Polynomial.Zero;
            for (var power = expansion[0].Power; power >= apart; power--)
            {
                var coefficient = Array.Find(expansion, part => part.Power == power).Coefficient ?? Polynomial.Zero;
                rest = Multiplication.Sum([new(1, rest, pivot.Polynomial), new(1, coefficient, Polynomial.One)], budget);
            }

            terms.Add(parts.Of(rest) * Product.Of(pivot, apart) * expansion[0].Scale);
        }

        return [.. terms];
    }
}
