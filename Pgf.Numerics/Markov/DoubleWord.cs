using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pgf.Numerics.Markov;

/// <summary>
/// A number (high + low)·2^(512·page) that is not negative, with about 31 digits and no underflow. The operations are those of
/// Joldes, Muller and Popescu, "Tight and rigorous error bounds for basic building blocks of double-word arithmetic".
/// </summary>
internal readonly struct DoubleWord :
    IAdditionOperators<DoubleWord, DoubleWord, DoubleWord>, IMultiplyOperators<DoubleWord, DoubleWord, DoubleWord>, IDivisionOperators<DoubleWord, DoubleWord, DoubleWord>
{
    /// <summary>The worst operation, a quotient, errs by under 16·2⁻¹⁰⁶.</summary>
    public const double Log2Roundoff = -101;

    private const int PageBits = 512;
    private const int BallBits = 128;

    // 2²⁵⁶, which bounds the high word, and 2⁵¹².
    private const double Largest = 1.157920892373162e77;
    private const double Page = Largest * Largest;

    private readonly double _high;
    private readonly double _low;
    private readonly long _page;

    /// <summary>Takes a low part that is the smaller of the two, and a sum within a page of the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DoubleWord(double high, double low, long page)
    {
        _high = high + low;
        (_low, _page) = (low - (_high - high), page);
        if (_high >= Largest)
        {
            (_high, _low, _page) = (_high / Page, _low / Page, page + 1);
        }
        else if (_high < 1 / Largest)
        {
            (_high, _low, _page) = (_high * Page, _low * Page, _high == 0 ? 0 : page - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleWord operator +(DoubleWord a, DoubleWord b) => a._page == b._page ? Sum(a, b._high, b._low) : SumAcrossPages(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleWord operator *(DoubleWord a, DoubleWord b)
    {
        var high = a._high * b._high;
        return new(high, Math.FusedMultiplyAdd(a._high, b._high, -high) + ((a._high * b._low) + (a._low * b._high)), a._page + b._page);
    }

    public static DoubleWord operator /(DoubleWord a, DoubleWord b)
    {
        var high = a._high / b._high;
        return new(high, (Math.FusedMultiplyAdd(-high, b._high, a._high) + a._low - (high * b._low)) / b._high, a._page - b._page);
    }

    public static DoubleWord From(Rational value)
    {
        var ball = Ball.From(value, BallBits);
        var page = (ball.Size.Exponent + (PageBits / 2)) >> BitOperations.Log2(PageBits);
        var (high, shift) = ((double)ball.Re, (int)(ball.Exponent - (page * PageBits)));
        return new(Math.ScaleB(high, shift), Math.ScaleB((double)(ball.Re - new BigInteger(high)), shift), page);
    }

    public Ball ToBall() => (Ball.From(new FastBall(_high), BallBits) + Ball.From(new FastBall(_low), BallBits)).ScaleB(_page * PageBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleWord Sum(DoubleWord a, double high, double low)
    {
        var sum = a._high + high;
        var part = sum - a._high;
        return new(sum, a._high - (sum - part) + (high - part) + (a._low + low), a._page);
    }

    private static DoubleWord SumAcrossPages(DoubleWord a, DoubleWord b) =>
        a._high == 0 ? b
        : b._high == 0 || a._page > b._page + 1 ? a
        : a._page > b._page ? Sum(a, b._high / Page, b._low / Page)
        : SumAcrossPages(b, a);
}
