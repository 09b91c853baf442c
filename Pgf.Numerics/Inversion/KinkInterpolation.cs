namespace Pgf.Numerics.Inversion;

/// <summary>
/// A probability at a point too near a kink or an atom for a Fourier series. Those tend to lie at short decimals and
/// fractions. On one side the law is smooth, so it is interpolated from the kink itself and from points further off.
/// </summary>
internal static class KinkInterpolation
{
    private const int Order = 6;
    private const int StepsInKink = 200;

    /// <summary>The short numbers, other than x itself, that lie within this share of it.</summary>
    public static IEnumerable<Rational> Candidates(Rational x, Rational share)
    {
        var unit = Rational.Pow(10, (int)Math.Floor(Math.Log10(x.ToDouble())) - 2);
        Rational[] near = [SimplestFraction.Between(x * (1 - share), x * (1 + share)), ((x / unit) + new Rational(1, 2)).Floor() * unit];
        return near.Distinct().Where(kink => kink != x && kink >= x * (1 - share) && kink <= x * (1 + share)
            && ((kink / unit).IsInteger || kink.Numerator * kink.Denominator < 400));
    }

    /// <summary>
    /// Newton's forward formula. The last difference is what the other points miss the kink's value by, so it covers a
    /// wrong guess at the kink as well as the rest of the formula.
    /// </summary>
    public static Ball At(BallField field, Rational x, Rational kink, Func<Rational, Ball> value)
    {
        var step = kink / (x > kink ? StepsInKink : -StepsInKink);
        var place = (x - kink) / step;
        Ball[] differences = [.. Enumerable.Range(0, Order + 1).Select(k => value(kink + (k * step)))];
        var (sum, binomial) = (differences[0], Rational.One);
        for (var k = 1; k <= Order; k++)
        {
            differences = [.. differences.Zip(differences.Skip(1), (a, b) => b - a)];
            binomial *= (place - k + 1) / k;
            sum += differences[0] * field.From(binomial);
        }

        return sum.Widen(differences[0].Log2Size + 1).Widen(differences[0].Log2Radius);
    }
}
