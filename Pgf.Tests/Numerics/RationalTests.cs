using CsCheck;
using Pgf.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Tests.Numerics;

public class RationalTests
{
    [Fact]
    public void Rationals_obey_the_field_laws_and_their_residues_follow_them()
    {
        var random = new PCG(3, 5);
        Rational Draw() => new((long)random.Next64() | 1, 1 + random.Next(360));
        for (var round = 0; round < 500; round++)
        {
            var (a, b, c) = (Draw(), Draw(), Draw());
            Assert.Equal(a * (b + c), (a * b) + (a * c));
            Assert.Equal(a, ((a + b) * c / c) - b);
            Assert.Equal(
                Modular.Reduce((a * b) - (a / c)),
                Modular.Multiply(Modular.Reduce(a), Modular.Subtract(Modular.Reduce(b), Modular.Power(Modular.Reduce(c), -1))));
        }
    }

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
