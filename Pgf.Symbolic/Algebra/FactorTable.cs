using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>
/// Splits polynomials into factors, and remembers them. Denominators here are products of a few small pivots, so
/// it tries the known factors, contents, repeated factors and factors linear in a symbol, and no more.
/// </summary>
internal sealed class FactorTable
{
    // Past this many candidates for a root, the search would cost more than a factor could save.
    private const int MostDivisors = 256;

    // Only factors as small as pivots are tried on every new polynomial.
    private const int LargestTriedFactor = 16;

    private readonly Dictionary<int, Factor> _symbols = [];
    private readonly Dictionary<ulong, List<Factor>> _byResidue = [];
    private readonly List<Factor> _small = [];
    private int _count;

    public Factor Of(int symbol, Budget budget)
    {
        if (!_symbols.TryGetValue(symbol, out var factor))
        {
            _symbols[symbol] = factor = new(_count++, Polynomial.Of(symbol), isIrreducible: true, budget);
        }

        return factor;
    }

    /// <summary>A polynomial that is not zero, as an integer times powers of factors, in the order of their numbers.</summary>
    public (BigInteger Unit, FactorPower[] Factors) Factorise(Polynomial polynomial, Budget budget)
    {
        var (unit, rest) = polynomial.SplitContent();
        var found = new List<FactorPower>();
        foreach (var symbol in polynomial.Symbols)
        {
            if (rest.LowestPowerOf(symbol) is > 0 and var power)
            {
                found.Add(new(Of(symbol, budget), power));
                rest = rest.Lowered(symbol, power);
            }
        }

        for (var pending = new Stack<Polynomial>([rest]); pending.TryPop(out var part);)
        {
            for (var i = 0; i < _small.Count && !part.IsConstant; i++)
            {
                while (_small[i].DivideInto(part, budget) is { } quotient)
                {
                    found.Add(new(_small[i], 1));
                    part = quotient;
                }
            }

            if (part.IsConstant)
            {
                unit *= part.Coefficients[0];
            }
            else if (ProperDivisor(part, budget) is { } divisor)
            {
                pending.Push(part.DividedBy(divisor, budget)!);
                pending.Push(divisor);
            }
            else
            {
                var sign = LowestTermSign(part);
                unit *= sign;
                found.Add(new(Intern(part.Times(sign, budget), budget), 1));
            }
        }

        return (unit, Fraction.Merge(found));
    }

    /// <summary>The sign of the term of lowest degree, and among those of the one with the earliest symbols.</summary>
    private static int LowestTermSign(Polynomial polynomial) => polynomial.Terms.Aggregate((best, term) =>
    {
        var order = term.Degree.CompareTo(best.Degree);
        for (var i = 0; order == 0; i++)
        {
            order = (term.Exponents[i].Symbol, -term.Exponents[i].Power).CompareTo((best.Exponents[i].Symbol, -best.Exponents[i].Power));
        }

        return order < 0 ? term : best;
    }).Coefficient.Sign;

    private Factor Intern(Polynomial polynomial, Budget budget)
    {
        var residue = polynomial.Residue(symbol => Modular.Scatter(symbol), budget);
        _byResidue.TryAdd(residue, []);
        if (_byResidue[residue].Find(known => known.Polynomial.Minus(polynomial, budget).IsZero) is not { } factor)
        {
            factor = new(_count++, polynomial, polynomial.Symbols.Min(polynomial.DegreeIn) == 1, budget);
            _byResidue[residue].Add(factor);
            if (polynomial.Count <= LargestTriedFactor)
            {
                _small.Add(factor);
            }
        }

        return factor;
    }

    /// <summary>For a primitive polynomial that no symbol divides. One that is linear and has no content is irreducible.</summary>
    private Polynomial? ProperDivisor(Polynomial polynomial, Budget budget)
    {
        budget.Descend();
        var symbols = polynomial.Symbols.Select(symbol => (Symbol: symbol, Degree: polynomial.DegreeIn(symbol))).OrderBy(pair => pair.Degree).ToArray();
        var (main, degree) = symbols[0];
        foreach (var (symbol, _) in degree == 1 ? symbols[..1] : symbols)
        {
            if (polynomial.ContentIn(symbol, budget) is { IsConstant: false } content)
            {
                return content;
            }
        }

        return degree == 1 ? null
            : LinearDivisor(polynomial, main, budget)
                ?? (Divisibility.Gcd(polynomial, polynomial.Derivative(main, budget), budget) is { IsConstant: false } repeated ? repeated : null);
    }

    /// <summary>A divisor v·x ± u, where v divides the leading coefficient and u the last (the rational root theorem).</summary>
    private Polynomial? LinearDivisor(Polynomial polynomial, int symbol, Budget budget)
    {
        var parts = polynomial.Split(symbol, budget);
        var image = polynomial.ImageIn(symbol, budget);
        var lasts = Divisors(parts[^1].Coefficient, budget);
        foreach (var lead in Divisors(parts[0].Coefficient, budget))
        {
            var inverse = Modular.Power(lead.Residue, -1);
            foreach (var (last, sign) in lasts.SelectMany(last => new[] { (last, 1), (last, -1) }))
            {
                budget.Spend(image.Length);
                var root = Modular.Multiply(Modular.Multiply(last.Residue, inverse), sign > 0 ? Modular.Prime - 1 : 1);
                if (Enumerable.Reverse(image).Aggregate(0UL, (sum, c) => Modular.Add(Modular.Multiply(sum, root), c)) == 0)
                {
                    var candidate = Multiplication.Sum([new(1, lead.Build(), Polynomial.Of(symbol)), new(sign, last.Build(), Polynomial.One)], budget);
                    if (polynomial.DividedBy(candidate, budget) is not null)
                    {
                        return candidate;
                    }
                }
            }
        }

        return null;
    }

    private List<(ulong Residue, Func<Polynomial> Build)> Divisors(Polynomial polynomial, Budget budget)
    {
        var (unit, factors) = Factorise(polynomial, budget);
        var primes = Primes.Factorise(BigInteger.Abs(unit)).Select(prime => (Polynomial: Polynomial.Monomial(prime.Prime, []), prime.Power));
        List<(ulong Residue, Func<Polynomial> Build)> divisors = [(1, () => Polynomial.One)];
        foreach (var (prime, power) in factors.Select(factor => (factor.Factor.Polynomial, factor.Power)).Concat(primes))
        {
            var (residue, before) = (prime.Residue(symbol => Modular.Scatter(symbol), budget), divisors.Count);
            for (var i = 0; i < (long)before * power && divisors.Count < MostDivisors; i++)
            {
                var smaller = divisors[i];
                divisors.Add((Modular.Multiply(smaller.Residue, residue), () => smaller.Build().Times(prime, budget)));
            }
        }

        return divisors;
    }
}
