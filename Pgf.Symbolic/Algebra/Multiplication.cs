using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>One summand c·a·b of a sum of products.</summary>
internal readonly record struct ScaledProduct(BigInteger Scale, Polynomial Left, Polynomial Right);

/// <summary>All polynomial arithmetic is one operation, Σ c·a·b, gathered in a hash table with no intermediate result.</summary>
internal static class Multiplication
{
    public static Polynomial Times(this Polynomial a, Polynomial b, Budget budget) =>
        ReferenceEquals(a, Polynomial.One) ? b : ReferenceEquals(b, Polynomial.One) ? a : Sum([new(1, a, b)], budget);

    public static Polynomial Times(this Polynomial a, BigInteger scale, Budget budget) => scale.IsOne ? a : Sum([new(scale, a, Polynomial.One)], budget);

    public static Polynomial Minus(this Polynomial a, Polynomial b, Budget budget) => Sum([new(1, a, Polynomial.One), new(-1, b, Polynomial.One)], budget);

    public static Polynomial Derivative(this Polynomial a, int symbol, Budget budget) => Sum(
        [.. a.Split(symbol, budget).Where(part => part.Power > 0).Select(part => new ScaledProduct(part.Power, part.Coefficient, Polynomial.Of(symbol, part.Power - 1)))],
        budget);

    public static Polynomial Sum(ScaledProduct[] products, Budget budget)
    {
        products = Array.FindAll(products, product => !product.Scale.IsZero && !product.Left.IsZero && !product.Right.IsZero);
        if (products.Length == 0)
        {
            return Polynomial.Zero;
        }

        if (products is [{ Scale.IsOne: true, Right.IsConstant: true } only] && only.Right.Coefficients[0].IsOne)
        {
            return only.Left;
        }

        // Each of the shorter operand's terms adds at most once to any one monomial.
        var (bits, additions) = (0L, 0L);
        foreach (var (scale, left, right) in products)
        {
            bits = Math.Max(bits, BigInteger.Abs(scale).GetBitLength() + left.Coefficients.Bits + right.Coefficients.Bits);
            additions += Math.Min(left.Count, right.Count);
        }

        bits += BitOperations.Log2((ulong)additions) + 1;
        budget.Require(Limit.Digits, bits * Math.Log10(2), "the length of a coefficient");
        var packing = PackingFor(products, budget);
        return bits < 64 ? Accumulate<long>(products, packing, 1, budget)
            : bits < 128 ? Accumulate<Int128>(products, packing, 1, budget)
            : Accumulate<BigInteger>(products, packing, 8 + (bits * bits / 50_000), budget);
    }

    private static Packing PackingFor(ScaledProduct[] products, Budget budget)
    {
        var bounds = new Dictionary<int, int>();
        foreach (var (_, left, right) in products)
        {
            budget.Spend(40);
            var (a, b) = (left.Bounds, right.Bounds);
            for (int i = 0, j = 0; i < a.Length || j < b.Length;)
            {
                var symbol = Math.Min(i < a.Length ? a[i].Symbol : int.MaxValue, j < b.Length ? b[j].Symbol : int.MaxValue);
                var bound = (i < a.Length && a[i].Symbol == symbol ? a[i++].Power : 0L) + (j < b.Length && b[j].Symbol == symbol ? b[j++].Power : 0);
                bounds[symbol] = bound < int.MaxValue
                    ? Math.Max(bounds.GetValueOrDefault(symbol), (int)bound)
                    : throw new LimitException(Limit.Terms, budget.Limits, "the degree of a polynomial is over a thousand million");
            }
        }

        var (symbols, greatest) = (bounds.Keys.ToArray(), bounds.Values.ToArray());
        Array.Sort(symbols, greatest);
        return new(symbols, greatest);
    }

    private static Polynomial Accumulate<T>(ScaledProduct[] products, Packing packing, long workPerTerm, Budget budget)
        where T : IBinaryInteger<T>
    {
        var words = packing.Words;
        var table = new MonomialTable(words, products.Max(product => Math.Max(product.Left.Count, product.Right.Count)));
        var sums = new T[table.Capacity];
        var monomial = new ulong[words];
        foreach (var (scale, left, right) in products)
        {
            var (few, many) = left.Count < right.Count ? (left, right) : (right, left);
            var (fewMonomials, manyMonomials) = (few.Packing.Repack(few.Monomials, packing), many.Packing.Repack(many.Monomials, packing));
            var (fewCoefficients, manyCoefficients, manyCount) = (few.Coefficients.As<T>(), many.Coefficients.As<T>(), many.Count);
            for (var i = 0; i < few.Count; i++)
            {
                budget.Spend(many.Count * (workPerTerm + (words / 8 * 8)));
                var factor = fewCoefficients[i] * T.CreateTruncating(scale);
                var shift = fewMonomials.AsSpan(i * words, monomial.Length);
                for (var j = 0; j < manyCount; j++)
                {
                    var other = manyMonomials.AsSpan(j * words, monomial.Length);
                    for (var word = 0; word < monomial.Length; word++)
                    {
                        monomial[word] = shift[word] + other[word];
                    }

                    var index = table.IndexOf(monomial, MonomialTable.Hash(monomial));
                    if (index == sums.Length)
                    {
                        budget.Require(Limit.Terms, index, "the number of terms in a polynomial");
                        budget.Reserve(table.Capacity * (56.0 + (24 * words)));
                        Array.Resize(ref sums, table.Capacity);
                    }

                    sums[index] += factor * manyCoefficients[j];
                }
            }
        }

        return WithoutZeros(table, sums, packing);
    }

    private static Polynomial WithoutZeros<T>(MonomialTable table, T[] sums, Packing packing)
        where T : IBinaryInteger<T>
    {
        var count = 0;
        for (var i = 0; i < table.Count; i++)
        {
            count += T.IsZero(sums[i]) ? 0 : 1;
        }

        var (monomials, coefficients) = (new ulong[count * packing.Words], new T[count]);
        for (int i = 0, kept = 0; kept < count; i++)
        {
            if (!T.IsZero(sums[i]))
            {
                table[i].CopyTo(monomials.AsSpan(kept * packing.Words));
                coefficients[kept++] = sums[i];
            }
        }

        return new(packing, monomials, Coefficients.Of(coefficients));
    }
}
