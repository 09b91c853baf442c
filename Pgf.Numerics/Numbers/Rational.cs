using System.Globalization;
using System.Numerics;

namespace Pgf.Numerics;

/// <summary>An exact fraction in lowest terms, with a positive denominator. The default value is 0.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>,
    IAdditionOperators<Rational, Rational, Rational>, IMultiplyOperators<Rational, Rational, Rational>, IDivisionOperators<Rational, Rational, Rational>
{
    // Zero stands for 1, which makes the default value valid.
    private readonly BigInteger _denominator;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        this = common.IsOne ? Reduced(numerator, denominator) : Reduced(numerator / common, denominator / common);
    }

    private Rational(BigInteger numerator, BigInteger denominator, bool isInteger)
    {
        Numerator = numerator;
        _denominator = isInteger ? default : denominator;
    }

    public static Rational Zero => default;

    public static Rational One => 1;

    public BigInteger Numerator { get; }

    public BigInteger Denominator => IsInteger ? BigInteger.One : _denominator;

    public bool IsInteger => _denominator.IsZero;

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => IsInteger && Numerator.IsOne;

    public int Sign => Numerator.Sign;

    /// <summary>The length of the longer of the numerator and the denominator.</summary>
    public long Bits => Math.Max(Numerator.GetBitLength(), _denominator.GetBitLength());

    public static implicit operator Rational(BigInteger value) => new(value, default, isInteger: true);

    public static implicit operator Rational(long value) => new(value, default, isInteger: true);

    public static Rational operator -(Rational a) => new(-a.Numerator, a._denominator, a.IsInteger);

    public static Rational operator +(Rational a, Rational b)
    {
        if (a.IsInteger || b.IsInteger)
        {
            return Reduced((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);
        }

        // Only a factor that the two denominators share can cancel (Henrici).
        var shared = BigInteger.GreatestCommonDivisor(a._denominator, b._denominator);
        var rest = a._denominator / shared;
        var sum = (a.Numerator * (b._denominator / shared)) + (b.Numerator * rest);
        var common = BigInteger.GreatestCommonDivisor(sum, shared);
        return sum.IsZero ? Zero : Reduced(sum / common, rest * (b._denominator / common));
    }

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b)
    {
        if (a.IsInteger && b.IsInteger)
        {
            return a.Numerator * b.Numerator;
        }

        var first = BigInteger.GreatestCommonDivisor(a.Numerator, b.Denominator);
        var second = BigInteger.GreatestCommonDivisor(b.Numerator, a.Denominator);
        return Reduced(a.Numerator / first * (b.Numerator / second), a.Denominator / second * (b.Denominator / first));
    }

    public static Rational operator /(Rational a, Rational b) => a * b.Reciprocal();

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The exact value of a finite double.</summary>
    public static Rational FromDouble(double value)
    {
        if (value == 0)
        {
            return Zero;
        }

        var exponent = Math.ILogB(value) - 52;
        return new BigInteger(Math.ScaleB(value, -exponent)) * Pow(2, exponent);
    }

    /// <summary>The shortest decimal that reads back as this finite double, so that 0.1 is 1/10.</summary>
    public static Rational FromShortestDecimal(double value) => ParseDecimal(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Reads digits with an optional sign, point and exponent. The caller bounds the exponent.</summary>
    public static Rational ParseDecimal(string text)
    {
        var mark = text.AsSpan().IndexOfAny('e', 'E');
        var digits = mark < 0 ? text : text[..mark];
        var exponent = mark < 0 ? 0 : int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture);
        var point = digits.IndexOf('.', StringComparison.Ordinal);
        if (point >= 0)
        {
            exponent -= digits.Length - point - 1;
            digits = digits.Remove(point, 1);
        }

        return BigInteger.Parse(digits, CultureInfo.InvariantCulture) * Pow(10, exponent);
    }

    public static Rational Pow(Rational value, int exponent) => exponent < 0
        ? Pow(value.Reciprocal(), -exponent)
        : Reduced(BigInteger.Pow(value.Numerator, exponent), BigInteger.Pow(value.Denominator, exponent));

    /// <summary>The greatest rational of which both are integer multiples.</summary>
    public static Rational Gcd(Rational a, Rational b) => Reduced(
        BigInteger.GreatestCommonDivisor(a.Numerator, b.Numerator),
        a.Denominator / BigInteger.GreatestCommonDivisor(a.Denominator, b.Denominator) * b.Denominator);

    public static BigInteger Factorial(int n) => RangeProduct(1, n);

    /// <summary>from · (from + 1) ⋯ to, by halves so that the factors stay balanced.</summary>
    public static BigInteger RangeProduct(int from, int to)
    {
        var middle = from + ((to - from) / 2);
        return from > to ? BigInteger.One : from == to ? from : RangeProduct(from, middle) * RangeProduct(middle + 1, to);
    }

    public static BigInteger Binomial(int n, int k)
    {
        var fewer = Math.Min(k, n - k);
        return fewer < 0 ? BigInteger.Zero : RangeProduct(n - fewer + 1, n) / Factorial(fewer);
    }

    public Rational Reciprocal() => IsZero ? throw new DivideByZeroException() : Reduced(Denominator * Sign, BigInteger.Abs(Numerator));

    public Rational Abs() => Sign < 0 ? -this : this;

    public BigInteger Floor() => IsInteger ? Numerator : (Numerator / _denominator) - (Sign < 0 ? 1 : 0);

    public BigInteger Ceiling() => -(-this).Floor();

    /// <summary>The value as an int, if it is a whole number in that range.</summary>
    public int? AsInt() => IsInteger && Numerator.GetBitLength() < 31 ? (int)Numerator : null;

    /// <summary>The nearest double, rounded once unless it is subnormal.</summary>
    public double ToDouble()
    {
        if (IsZero)
        {
            return 0;
        }

        var size = BigInteger.Abs(Numerator);
        var shift = (int)(62 - size.GetBitLength() + Denominator.GetBitLength());
        var (quotient, remainder) = shift >= 0
            ? BigInteger.DivRem(size << shift, Denominator)
            : BigInteger.DivRem(size, Denominator << -shift);

        // The lowest bit records an inexact quotient, so that the conversion breaks ties rightly.
        return Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), -shift);
    }

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) => Numerator == other.Numerator && _denominator == other._denominator;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Numerator, _denominator);

    public override string ToString() => IsInteger
        ? Numerator.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{_denominator}");

    private static Rational Reduced(BigInteger numerator, BigInteger denominator) => new(numerator, denominator, denominator.IsOne);
}
