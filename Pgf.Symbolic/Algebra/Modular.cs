using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>
/// Integers modulo the prime 2⁶¹ − 1. A value that is not zero here is not zero at all, which settles most
/// questions of divisibility and identity without any polynomial arithmetic.
/// </summary>
internal static class Modular
{
    public const ulong Prime = (1UL << 61) - 1;

    public static ulong Add(ulong a, ulong b) => a + b >= Prime ? a + b - Prime : a + b;

    public static ulong Subtract(ulong a, ulong b) => a >= b ? a - b : a + Prime - b;

    public static ulong Multiply(ulong a, ulong b)
    {
        var high = Math.BigMul(a, b, out var low);
        return Add((high << 3) | (low >> 61), low & Prime) % Prime;
    }

    /// <summary>A negative exponent inverts, by Fermat's theorem. The inverse of 0 is 0.</summary>
    public static ulong Power(ulong value, long exponent)
    {
        var result = 1UL;
        for (var rest = (ulong)(exponent < 0 ? exponent + (long)Prime - 1 : exponent); rest > 0; rest >>= 1)
        {
            result = (rest & 1) == 1 ? Multiply(result, value) : result;
            value = rest > 1 ? Multiply(value, value) : value;
        }

        return result;
    }

    public static ulong Reduce<T>(T value)
        where T : IBinaryInteger<T>
    {
        var remainder = long.CreateTruncating(value % T.CreateTruncating(Prime));
        return (ulong)(remainder < 0 ? remainder + (long)Prime : remainder);
    }

    public static ulong Reduce(Rational value) =>
        value.IsInteger ? Reduce(value.Numerator) : Multiply(Reduce(value.Numerator), Power(Reduce(value.Denominator), -1));

    /// <summary>A fixed, well-scattered residue for each seed: the finaliser of SplitMix64.</summary>
    public static ulong Scatter(long seed)
    {
        var x = ((ulong)seed + 1) * 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return (x ^ (x >> 31)) % Prime;
    }

    /// <summary>The remainder of one polynomial in one variable by another. Coefficients rise from degree 0, and the last is not 0.</summary>
    public static ulong[] Remainder(ulong[] dividend, ulong[] divisor, Budget budget)
    {
        budget.Spend((long)dividend.Length * divisor.Length / 4);
        var rest = (ulong[])dividend.Clone();
        var inverse = Power(divisor[^1], -1);
        for (var shift = rest.Length - divisor.Length; shift >= 0; shift--)
        {
            var quotient = Multiply(rest[shift + divisor.Length - 1], inverse);
            for (var i = 0; i < divisor.Length && quotient != 0; i++)
            {
                rest[shift + i] = Subtract(rest[shift + i], Multiply(quotient, divisor[i]));
            }
        }

        return Trim(rest);
    }

    public static int GcdDegree(ulong[] a, ulong[] b, Budget budget)
    {
        while (b.Length > 0)
        {
            (a, b) = (b, Remainder(a, b, budget));
        }

        return a.Length - 1;
    }

    public static ulong[] Trim(ulong[] coefficients) => coefficients[..(coefficients.AsSpan().LastIndexOfAnyExcept(0UL) + 1)];
}
