using System.Numerics;

namespace Pgf.Numerics;

internal static class SimplestFraction
{
    /// <summary>A fraction with the least denominator from one to another, by following their continued fractions until they part.</summary>
    public static Rational Between(Rational low, Rational high)
    {
        (BigInteger Top, BigInteger Bottom) last = (1, 0), before = (0, 1);
        while (true)
        {
            var whole = low.Ceiling();
            if (whole <= high)
            {
                return new((whole * last.Top) + before.Top, (whole * last.Bottom) + before.Bottom);
            }

            whole--;
            (last, before) = (((whole * last.Top) + before.Top, (whole * last.Bottom) + before.Bottom), last);
            (low, high) = ((high - whole).Reciprocal(), (low - whole).Reciprocal());
        }
    }
}
