using System.Numerics;

namespace Pgf.Numerics;

/// <summary>A non-negative double with an exponent of its own, for sizes and radii. Sums and products round up.</summary>
internal readonly struct Magnitude
{
    /// <summary>Exponents stay within this, so that they add without overflow and are exact in a double.</summary>
    public const long ExponentLimit = 1L << 52;

    private const double Up = 1 + 5e-16;

    // The mantissa is 0, infinite, or in [1, 2).
    private readonly double _mantissa;
    private readonly long _exponent;

    public Magnitude(double value, long exponent = 0)
    {
        if (value == 0)
        {
            return;
        }

        var shift = double.IsFinite(value) ? Math.ILogB(value) : 0;
        _exponent = Math.Clamp(exponent + shift, -ExponentLimit, ExponentLimit);
        _mantissa = double.IsFinite(value) && _exponent < ExponentLimit ? Math.ScaleB(value, -shift) : double.PositiveInfinity;
    }

    public static Magnitude Infinity => new(double.PositiveInfinity);

    public bool IsZero => _mantissa == 0;

    public bool IsFinite => double.IsFinite(_mantissa);

    public double Log2 => Math.Log2(_mantissa) + _exponent;

    public long Exponent => _exponent;

    public static Magnitude operator +(Magnitude a, Magnitude b) => a.IsZero ? b : b.IsZero ? a : a._exponent >= b._exponent
        ? new((a._mantissa + b.Over(a._exponent)) * Up, a._exponent)
        : new((b._mantissa + a.Over(b._exponent)) * Up, b._exponent);

    /// <summary>The difference rounded down, or 0 if it is negative.</summary>
    public static Magnitude operator -(Magnitude a, Magnitude b) => new(Math.Max(0, (a._mantissa / (Up * Up)) - b.Over(a._exponent)), a._exponent);

    public static Magnitude operator *(Magnitude a, Magnitude b) => a.IsZero || b.IsZero ? default : new(a._mantissa * b._mantissa * Up, a._exponent + b._exponent);

    public static Magnitude operator /(Magnitude a, Magnitude b) => new(a._mantissa / b._mantissa * Up, a._exponent - b._exponent);

    public static Magnitude FromLog2(double log2)
    {
        if (!(log2 < ExponentLimit))
        {
            return Infinity;
        }

        var whole = Math.Floor(Math.Max(log2, -ExponentLimit));
        return double.IsNegativeInfinity(log2) ? default : new(double.Exp2(Math.Max(0, log2 - whole)) * Up, (long)whole);
    }

    /// <summary>|re + i·im| · 2^exponent.</summary>
    public static Magnitude Of(BigInteger re, BigInteger im, long exponent)
    {
        var shift = (int)Math.Max(re.GetBitLength(), im.GetBitLength());
        shift = shift < 500 ? 0 : shift - 64;
        double x = (double)(re >> shift), y = (double)(im >> shift);
        return new((im.IsZero ? Math.Abs(x) : Math.Sqrt((x * x) + (y * y))) * Up, exponent + shift);
    }

    /// <summary>value · 2^exponent for any exponent.</summary>
    public static double Shift(double value, long exponent) => exponent == 0 ? value : Math.ScaleB(value, (int)Math.Clamp(exponent, -4000, 4000));

    public Magnitude ScaleB(long exponent) => new(_mantissa, _exponent + exponent);

    /// <summary>The value divided by 2^exponent, as a double.</summary>
    public double Over(long exponent) => Shift(_mantissa, _exponent - exponent);
}
