using System.Globalization;
using System.Numerics;

namespace Pgf.Numerics;

/// <summary>
/// Real numbers in JSON's syntax, the same in every culture: to at most the digits asked for, never to more than a
/// ball has, and without trailing zeros. A ball around zero is 0. A ball that is not finite has no text.
/// </summary>
internal static class DecimalText
{
    /// <summary>Room for any text that the span overloads write.</summary>
    public const int FastLength = 48;

    private const double Log10Of2 = 0.3010299956639812;
    private const double Log10Of2Rest = -2.8037281277851704e-18;

    // A power of ten taken in doubles is good to this many digits.
    private const int ScaledDigits = 13;

    public static string Format(Rational value, int digits)
    {
        if (value.IsZero)
        {
            return "0";
        }

        var size = BigInteger.Abs(value.Numerator);
        var exponent = (int)Math.Floor(BigInteger.Log10(size) - BigInteger.Log10(value.Denominator) - 1e-9);
        while (true)
        {
            var power = BigInteger.Pow(10, Math.Abs(digits - 1 - exponent));
            var (top, bottom) = exponent < digits ? (size * power, value.Denominator) : (size, value.Denominator * power);
            var figures = (((2 * top) + bottom) / (2 * bottom)).ToString(CultureInfo.InvariantCulture);
            if (figures.Length <= digits)
            {
                return Layout(value.Sign < 0, figures, exponent);
            }

            exponent++;
        }
    }

    public static string Format(Ball value, int digits)
    {
        value = value.Real;
        digits = Math.Min(digits, Reliable(value));
        if (value.ContainsZero || Math.Abs(value.Log2Size) < 4096 + (4.0 * digits))
        {
            return Format(value.ContainsZero ? default : value.ToRational(), digits);
        }

        var exponent = (long)Math.Floor(value.Log2Size * Log10Of2);
        var field = new BallField((4 * digits) + 128, new(Limits.Default.With(Limit.Digits, double.MaxValue)));
        var scaled = (value * field.Pow(field.From(10), -exponent - 20)).ToRational();

        // Scaled to about 10⁻²⁰, the value prints with an exponent, which is then put right.
        var text = Format(scaled, digits);
        var mark = text.IndexOf('e', StringComparison.Ordinal) + 1;
        return string.Create(CultureInfo.InvariantCulture, $"{text[..mark]}{long.Parse(text[mark..], CultureInfo.InvariantCulture) + exponent + 20}");
    }

    public static string Format(FastBall value, int digits)
    {
        Span<char> text = stackalloc char[FastLength];
        return new(text[..Write(value, digits, text)]);
    }

    /// <summary>Writes without allocating, and returns the length.</summary>
    public static int Write(FastBall value, int digits, Span<char> text)
    {
        digits = Math.Min(Math.Min(digits, 17), Reliable(value));
        if (value.Sign == 0)
        {
            text[0] = '0';
            return 1;
        }

        if (digits <= ScaledDigits || Math.Abs(value.Exponent) > 512)
        {
            var (mantissa, exponent) = Decompose(Math.Abs(value.Re), value.Exponent);
            return WriteScaled(value.Re < 0, mantissa, exponent, Math.Min(digits, ScaledDigits), 0.5, text);
        }

        Span<char> plain = stackalloc char[FastLength];
        Math.Abs(value.ToComplex().Real).TryFormat(plain, out var length, ['E', '1', (char)('0' + digits - 11)], CultureInfo.InvariantCulture);
        plain[1] = plain[0];
        return Layout(value.Re < 0, plain.Slice(1, digits), int.Parse(plain[(digits + 2)..length], CultureInfo.InvariantCulture), text);
    }

    /// <summary>An error bound 2^log2, rounded up to two digits.</summary>
    public static string Bound(double log2)
    {
        Span<char> text = stackalloc char[FastLength];
        return new(text[..WriteBound(log2, text)]);
    }

    /// <summary>Writes <see cref="Bound"/> without allocating, and returns the length.</summary>
    public static int WriteBound(double log2, Span<char> text)
    {
        if (double.IsNegativeInfinity(log2))
        {
            text[0] = '0';
            return 1;
        }

        var exponent = Math.Floor(log2 * Log10Of2);
        return WriteScaled(false, Math.Exp(((log2 * Log10Of2) - exponent) * Math.Log(10)), (long)exponent, 2, 1 - 1e-9, text);
    }

    /// <summary>The significant digits whose last is uncertain by less than one unit; at least 1.</summary>
    public static int Reliable<T>(T value)
        where T : struct, IBall<T>
    {
        if (!value.IsFinite)
        {
            throw new UndeterminedException("a value could not be computed to any accuracy");
        }

        var radius = value.Log2Radius;
        return double.IsNegativeInfinity(radius)
            ? int.MaxValue
            : (int)Math.Clamp(Math.Floor(value.Real.Log2Size * Log10Of2) - Math.Ceiling((radius + 1) * Log10Of2) + 1, 1, 1e9);
    }

    /// <summary>Midpoint and radius, for a debugger or a failed test.</summary>
    public static string Describe<T>(T value)
        where T : struct, IBall<T>
    {
        var middle = FastBallField.Instance.Convert(value).Midpoint;
        return value.IsFinite ? $"({Format(middle.Real, 17)}, {Format(middle.Imaginary, 17)}) ± {Bound(value.Log2Radius)}" : "not finite";
    }

    /// <summary>size · 2^twos as a mantissa in [1, 10) and a power of ten.</summary>
    private static (double Mantissa, long Exponent) Decompose(double size, long twos)
    {
        var shift = Math.ILogB(size);
        twos += shift;
        var exponent = Math.Floor(twos * Log10Of2);
        var fraction = Math.FusedMultiplyAdd(twos, Log10Of2, -exponent) + (twos * Log10Of2Rest);
        var mantissa = Math.ScaleB(size, -shift) * Math.Exp(fraction * Math.Log(10));
        return mantissa >= 10 ? (mantissa / 10, (long)exponent + 1) : mantissa < 1 ? (mantissa * 10, (long)exponent - 1) : (mantissa, (long)exponent);
    }

    private static int WriteScaled(bool negative, double mantissa, long exponent, int digits, double rounding, Span<char> text)
    {
        ReadOnlySpan<double> tens = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
        Span<char> figures = stackalloc char[ScaledDigits + 1];
        ((long)((mantissa * tens[digits - 1]) + rounding)).TryFormat(figures, out var length, default, CultureInfo.InvariantCulture);
        return Layout(negative, figures[..digits], exponent + length - digits, text);
    }

    private static string Layout(bool negative, string figures, long exponent)
    {
        var text = new char[figures.Length + FastLength];
        return new(text, 0, Layout(negative, figures, exponent, text));
    }

    /// <summary>Lays out d.dd… × 10^exponent, plainly unless that needs a run of zeros or digits that are not known.</summary>
    private static int Layout(bool negative, ReadOnlySpan<char> figures, long exponent, Span<char> text)
    {
        var plain = exponent >= -5 && exponent < figures.Length;
        var whole = plain ? (int)Math.Max(exponent + 1, 0) : 1;
        var fraction = figures[whole..].TrimEnd('0');
        var length = 0;
        Append(negative ? "-" : "", text, ref length);
        Append(whole == 0 ? "0" : figures[..whole], text, ref length);
        if (!fraction.IsEmpty)
        {
            Append(".0000".AsSpan(0, whole == 0 ? (int)-exponent : 1), text, ref length);
            Append(fraction, text, ref length);
        }

        if (plain)
        {
            return length;
        }

        Append(exponent < 0 ? "e-" : "e", text, ref length);
        Math.Abs(exponent).TryFormat(text[length..], out var written, default, CultureInfo.InvariantCulture);
        return length + written;

        static void Append(ReadOnlySpan<char> part, Span<char> text, ref int length)
        {
            part.CopyTo(text[length..]);
            length += part.Length;
        }
    }
}
