using System.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>A polynomial's integer coefficients, in 64 or 128 bits each for as long as they fit.</summary>
internal abstract class Coefficients
{
    /// <summary>The length of the largest magnitude.</summary>
    public abstract long Bits { get; }

    public abstract int Count { get; }

    public abstract BigInteger this[int index] { get; }

    public static Coefficients Of<T>(T[] values)
        where T : IBinaryInteger<T> => Of(values, values.Length);

    /// <summary>The first so many values, in the narrowest type that holds them all.</summary>
    public static Coefficients Of<T>(T[] values, int count)
        where T : IBinaryInteger<T>
    {
        var largest = T.Zero;
        foreach (var value in values.AsSpan(0, count))
        {
            largest = T.Max(largest, T.Abs(value));
        }

        var bits = BigInteger.CreateTruncating(largest).GetBitLength();
        return bits < 64 ? new Of<long>(Convert<T, long>(values, count), count, bits)
            : bits < 128 ? new Of<Int128>(Convert<T, Int128>(values, count), count, bits)
            : new Of<BigInteger>(Convert<T, BigInteger>(values, count), count, bits);
    }

    /// <summary>The values in a type that is wide enough. The array may be shared, and longer than <see cref="Count"/>.</summary>
    public abstract T[] As<T>()
        where T : IBinaryInteger<T>;

    public abstract Coefficients Pick(ReadOnlySpan<int> indices);

    /// <summary>The positive greatest common divisor, and the values divided by it.</summary>
    public abstract (BigInteger Content, Coefficients Primitive) SplitContent();

    public abstract ulong Residue(int index);

    /// <summary>A magnitude, roughly.</summary>
    public abstract double Size(int index);

    protected static TTo[] Convert<TFrom, TTo>(TFrom[] values, int count)
        where TFrom : IBinaryInteger<TFrom>
        where TTo : IBinaryInteger<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            return (TTo[])(object)values;
        }

        var converted = GC.AllocateUninitializedArray<TTo>(count);
        for (var i = 0; i < converted.Length; i++)
        {
            converted[i] = TTo.CreateTruncating(values[i]);
        }

        return converted;
    }
}

file sealed class Of<T>(T[] values, int count, long bits) : Coefficients
    where T : IBinaryInteger<T>
{
    public override long Bits => bits;

    public override int Count => count;

    public override BigInteger this[int index] => BigInteger.CreateTruncating(values[index]);

    public override TTo[] As<TTo>() => Convert<T, TTo>(values, count);

    public override Coefficients Pick(ReadOnlySpan<int> indices)
    {
        var picked = new T[indices.Length];
        for (var i = 0; i < picked.Length; i++)
        {
            picked[i] = values[indices[i]];
        }

        return Of(picked);
    }

    public override (BigInteger Content, Coefficients Primitive) SplitContent()
    {
        var content = T.Zero;
        for (var i = 0; i < count && content != T.One; i++)
        {
            content = Gcd(T.Abs(values[i]), content);
        }

        if (content <= T.One)
        {
            return (BigInteger.One, this);
        }

        var quotients = GC.AllocateUninitializedArray<T>(count);
        for (var i = 0; i < quotients.Length; i++)
        {
            quotients[i] = values[i] / content;
        }

        return (BigInteger.CreateTruncating(content), Of(quotients));
    }

    public override double Size(int index) => Math.Abs(double.CreateSaturating(values[index]));

    public override ulong Residue(int index) => Modular.Reduce(values[index]);

    private static T Gcd(T a, T b)
    {
        if (typeof(T) == typeof(BigInteger))
        {
            return T.CreateTruncating(BigInteger.GreatestCommonDivisor(BigInteger.CreateTruncating(a), BigInteger.CreateTruncating(b)));
        }

        while (!T.IsZero(b))
        {
            (a, b) = (b, a % b);
        }

        return a;
    }
}
