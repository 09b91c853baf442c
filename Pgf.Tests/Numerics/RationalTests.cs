using Pgf.Numerics;

namespace Pgf.Tests.Numerics;

public class RationalTests
{
    [Theory]
    [InlineData("0.1", 1, 10)]
    [InlineData("-2.50e-1", -1, 4)]
    [InlineData("2E2", 200, 1)]
    public void A_decimal_is_read_exactly(string text, int numerator, int denominator) =>
        Assert.Equal(new Rational(numerator, denominator), Rational.ParseDecimal(text));

    [Theory]
    [InlineData("0.1", 0.1)]
    [InlineData("1e-300", 1e-300)]
    [InlineData("9007199254740993.0000001", 9007199254740994.0)]
    public void A_fraction_rounds_once_to_the_nearest_double(string text, double nearest) =>
        Assert.Equal(nearest, Rational.ParseDecimal(text).ToDouble());
}
