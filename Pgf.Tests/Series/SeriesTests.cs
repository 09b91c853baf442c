using Pgf.Numerics;
using Pgf.Symbolic.Algebra;
using Pgf.Symbolic.Series;

namespace Pgf.Tests.Series;

public class SeriesTests
{
    private const int Degrees = 6;

    private readonly FractionField _field = new(new Budget(Limits.Default));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Log_undoes_exp_and_a_cube_undoes_a_cube_root(int variables)
    {
        var f = Draw(variables, seed: 1, constant: 0);
        AssertEqual(f, f.Exp().Log());
        AssertEqual(f.Exp(), f.Exp().Power(_field.From(new Rational(1, 3))).WholePower(3));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Exact_division_undoes_a_product_that_vanishes_at_the_point(int variables)
    {
        var f = Draw(variables, seed: 2, constant: 5);
        var divisor = Draw(f.Ring, seed: 3, constant: 0).WholePower(2);
        AssertEqual(f, f.Times(divisor).Over(divisor, divisor.Valuation().Value, remainder => Assert.True(remainder.IsZero)));
    }

    [Fact]
    public void Composing_with_the_germ_of_exp_of_a_sum_is_exp()
    {
        var u = Draw(2, seed: 4, constant: 0);
        var v = Draw(u.Ring, seed: 5, constant: 0);
        var germ = u.Ring.FromCoefficients(e => _field.From(Rational.One / (Rational.Factorial(e[0]) * Rational.Factorial(e[1]))));
        AssertEqual(u.Plus(v).Exp(), germ.Compose(u.Ring, [u, v]));
    }

    [Fact]
    public void A_monomial_stands_at_its_rank() =>
        Assert.Equal(Enumerable.Range(0, 56), Monomials.OfDegree(4, 5).Select(exponents => Monomials.Rank(exponents)));

    private static void AssertEqual(Series<Fraction> expected, Series<Fraction> actual) =>
        Assert.All(Enumerable.Range(0, Degrees), degree => Assert.Equal(expected[degree], actual[degree]));

    private Series<Fraction> Draw(int variables, int seed, int constant) => Draw(new SeriesRing<Fraction>(_field, variables, _field.Budget), seed, constant);

    private Series<Fraction> Draw(SeriesRing<Fraction> ring, int seed, int constant)
    {
        var random = new Random(seed);
        return ring.FromCoefficients(exponents => _field.From(exponents.Sum() == 0 ? constant : random.Next(1, 9)));
    }
}
