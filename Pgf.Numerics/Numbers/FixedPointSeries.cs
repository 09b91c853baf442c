using System.Numerics;

namespace Pgf.Numerics;

/// <summary>Elementary functions on integers that stand for multiples of 2^−scale.</summary>
internal static class FixedPointSeries
{
    /// <summary>π to within 2 units, by Machin's formula.</summary>
    public static BigInteger Pi(int scale, Budget budget) =>
        ((16 * InverseTangent(5, -1, scale + 32, budget)) - (4 * InverseTangent(239, -1, scale + 32, budget))) >> 32;

    /// <summary>ln 2 = 4·atanh(1/7) + 2·atanh(1/17), to within 2 units.</summary>
    public static BigInteger Ln2(int scale, Budget budget) =>
        ((4 * InverseTangent(7, 1, scale + 32, budget)) + (2 * InverseTangent(17, 1, scale + 32, budget))) >> 32;

    /// <summary>eˣ for |x| &lt; 1 to within 2 units, as (exp(x/2ʰ))^(2ʰ).</summary>
    public static BigInteger Exp(BigInteger x, int scale, Budget budget)
    {
        var (halvings, guard) = Reduction(scale);
        var fine = scale + guard;
        var sum = Sum(x << (guard - halvings), fine, k => k, budget);
        for (var i = 0; i < halvings; i++)
        {
            budget.Spend(Cost(fine));
            sum = (sum * sum) >> fine;
        }

        return sum >> guard;
    }

    /// <summary>cos x and sin x for |x| &lt; 1, each to within 2 units.</summary>
    public static (BigInteger Cos, BigInteger Sin) CosSin(BigInteger x, int scale, Budget budget)
    {
        var (halvings, guard) = Reduction(scale / 4);
        var fine = scale + guard;
        x <<= guard - halvings;
        var sin = (x * Sum(-((x * x) >> fine), fine, k => 2 * k * ((2 * k) + 1), budget)) >> fine;
        var cos = SquareRoot((BigInteger.One << (2 * fine)) - (sin * sin));
        for (var i = 0; i < halvings; i++)
        {
            budget.Spend(2 * Cost(fine));
            (cos, sin) = (((cos + sin) * (cos - sin)) >> fine, (cos * sin) >> (fine - 1));
        }

        return (cos >> guard, sin >> guard);
    }

    /// <summary>⌊√n⌋, by a Newton step from the root of the upper half.</summary>
    public static BigInteger SquareRoot(BigInteger n)
    {
        var length = (int)n.GetBitLength();
        if (length <= 52)
        {
            return (long)Math.Sqrt((long)n);
        }

        var shift = (length / 4) - 1;
        var root = (SquareRoot(n >> (2 * shift)) + 1) << shift;
        root = (root + (n / root)) >> 1;
        while (root * root > n)
        {
            root--;
        }

        return root;
    }

    /// <summary>The work of one product of this length.</summary>
    public static long Cost(int bits) => 15 + ((long)bits * bits / 10_000);

    private static (int Halvings, int Guard) Reduction(int scale)
    {
        var halvings = (int)Math.Sqrt(scale) + 1;
        return (halvings, halvings + 24);
    }

    /// <summary>1 + x/d(1) + x²/(d(1)·d(2)) + ⋯</summary>
    private static BigInteger Sum(BigInteger x, int scale, Func<long, long> divisor, Budget budget)
    {
        var sum = BigInteger.One << scale;
        var term = sum;
        for (var k = 1L; !term.IsZero; k++)
        {
            budget.Spend(Cost(scale));
            term = ((term * x) >> scale) / divisor(k);
            sum += term;
        }

        return sum;
    }

    /// <summary>atanh(1/n) for the sign 1, and atan(1/n) for −1.</summary>
    private static BigInteger InverseTangent(int n, int sign, int scale, Budget budget)
    {
        var sum = BigInteger.Zero;
        var power = (BigInteger.One << scale) / n;
        for (var k = 1; !power.IsZero; k += 2)
        {
            budget.Spend(15 + (scale / 50));
            sum += power / k;
            power /= sign * n * n;
        }

        return sum;
    }
}
