using CsCheck;
using Pgf.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Tests.Algebra;

public class FractionTests
{
    private readonly FractionField _field = new(new Budget(Limits.Default));

    private Fraction X => Name("x");

    private Fraction Y => Name("y");

    private Fraction One => _field.One;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fractions_obey_the_field_laws_and_agree_with_their_values_at_a_point(bool defersPivots)
    {
        _field.DefersPivots = defersPivots;
        var random = new PCG(1, 2);
        for (var round = 0; round < 150; round++)
        {
            var (a, b, c) = (Draw(random), Draw(random), Draw(random));
            Assert.Equal(a * (b + c), (a * b) + (a * c));
            Assert.Equal(a + b + c, c + b + a);
            Assert.Equal(a, (a + b) * c / c - b);
            Assert.Equal((ValueOf(a) * ValueOf(b)) + (ValueOf(b) / ValueOf(c)), ValueOf((a * b) + (b / c)));
        }
    }

    [Fact]
    public void A_product_is_split_back_into_its_factors()
    {
        var product = _field.Expanded((One - (X * X * Y * Y)) * (X - Y) * (X - Y) * (One + X + (X * X)) * Y);
        var factors = _field.Factorise(product).Factors;
        Assert.Equal([1, 1, 1, 1, 2], factors.Select(factor => factor.Power).Order());
        Assert.Equal(product, _field.Factorise(product));
    }

    [Fact]
    public void A_true_gcd_cancels_part_of_a_factor_that_was_not_split()
    {
        var (first, second) = (One + (X * X) + (Y * Y), One + X + (X * X * Y * Y));
        var reduced = _field.InLowestTerms(first / (first * second));
        Assert.True(reduced.Body.IsConstant);
        Assert.Equal(One / second, reduced);
    }

    [Fact]
    public void Coefficients_past_128_bits_stay_exact()
    {
        var power = _field.Numerator(_field.WholePower(One + X, 200));
        Assert.Equal(Rational.Binomial(200, 100), power.Terms.Single(term => term.Degree == 100).Coefficient);
    }

    [Fact]
    public void Exponentials_and_roots_keep_their_identities()
    {
        var half = _field.From(new Rational(1, 2));
        Assert.True(_field.Vanishes(_field.Exp(X + Y) - (_field.Exp(half * X) * _field.Exp(half * X) / _field.Exp(-Y))));
        Assert.True(_field.Vanishes((_field.Power(One + X, half) * _field.Power(One + X, half)) - One - X));
        Assert.Equal(_field.From(new Rational(3, 5)), _field.Power(_field.From(new Rational(9, 25)), half));
        Assert.False(_field.Vanishes(_field.Exp(X) - _field.Exp(Y)));
    }

    private Fraction Name(string name) => _field.From(Atom.Named(AtomKind.Parameter, name));

    private Fraction Draw(PCG random)
    {
        Fraction Linear() => _field.From(1 + random.Next(3)) + _field.Scale(X, (int)random.Next(5) - 2) + _field.Scale(Y * Name($"z{random.Next(3)}"), random.Next(3));
        return Linear() * Linear() / (Linear() * Linear());
    }

    private Rational ValueOf(Fraction value) => _field.Evaluate(value, _field, (symbol, _) => _field.From(new Rational(7 + symbol, 101))).Scale;
}
