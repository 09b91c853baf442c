using System.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>Small prime factors and exact roots of positive integers.</summary>
internal static class Primes
{
    private const int LargestTrialDivisor = 1000;

    /// <summary>The small primes, and then whatever is left, as if it were one.</summary>
    public static IEnumerable<(BigInteger Prime, int Power)> Factorise(BigInteger value)
    {
        for (var prime = 2; prime <= LargestTrialDivisor && prime * prime <= value; prime++)
        {
            var power = 0;
            for (; (value % prime).IsZero; value /= prime)
            {
                power++;
            }

            if (power > 0)
            {
                yield return (prime, power);
            }
        }

        if (!value.IsOne)
        {
            yield return (value, 1);
        }
    }

    /// <summary>Writes a value as outsideⁿ·inside, with as much outside as is easily found.</summary>
    public static (BigInteger Outside, BigInteger Inside) Root(BigInteger value, int n)
    {
        var (outside, inside) = (BigInteger.One, BigInteger.One);
        foreach (var (prime, power) in Factorise(value))
        {
            var root = FloorRoot(prime, n);
            var isPerfect = BigInteger.Pow(root, n) == prime;
            outside *= isPerfect ? BigInteger.Pow(root, power) : BigInteger.Pow(prime, power / n);
            inside *= isPerfect ? 1 : BigInteger.Pow(prime, power % n);
        }

        return (outside, inside);
    }

    /// <summary>Newton's iteration from above.</summary>
    private static BigInteger FloorRoot(BigInteger value, int n)
    {
        var root = BigInteger.One << (int)((value.GetBitLength() + n - 1) / n);
        while ((((n - 1) * root) + (value / BigInteger.Pow(root, n - 1))) / n is var next && next < root)
        {
            root = next;
        }

        return root;
    }
}
