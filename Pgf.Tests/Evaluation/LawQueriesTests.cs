using Pgf.Numerics;
using Pgf.Symbolic.Solving;

namespace Pgf.Tests.Evaluation;

public class LawQueriesTests
{
    [Theory]
    [InlineData("Pr[G = 40]", 41)]
    [InlineData("Pr[G > 40.5]", 41)]
    [InlineData("Pr[G >= 900]", 900)]
    [InlineData("Pr[G > 100]/Pr[G > 99]", 1)]
    [InlineData("Pr[G < 1]", 1)]
    [InlineData("DecayRate[G]", 1)]
    public void A_geometric_law_gives_powers_of_a_half(string query, int power) => Numbers.AssertClose(Math.Pow(0.5, power), Numbers.Of($"G(z) = 1/(2 - z); show {query}", 10), 1e-10);

    [Fact]
    public void A_threshold_that_is_only_rounded_still_meets_its_atom() =>
        Numbers.AssertClose(2 * Math.Exp(-2) * 2 / 3, Numbers.Of("lst S(s) = exp(2 (exp(-0.1 s) - 1)); show Pr[S = 3*0.1]", 10), 1e-10);

    [Fact]
    public void A_compound_of_entire_functions_has_no_decay_rate_but_zero() => Assert.True(Numbers.Of("G(z) = exp(2 (exp(z - 1) - 1)); show DecayRate[G]", 10).IsZero);

    [Fact]
    public void A_level_above_the_mass_of_a_defective_law_has_an_infinite_quantile() =>
        Assert.Throws<InfiniteException>(() => Numbers.Of("T(z) = z exp(2 (T - 1)); show Quantile[T, 0.5]", 10));

    [Fact]
    public void A_fixed_point_gives_fifty_digits_of_its_decay_rate() =>
        Assert.Equal("0.8888888888888888888888888888888888888888888888889", DecimalText.Format(Numbers.Of("T(z) = 2z/(3 - T); show DecayRate[T]", 50), 49));
}
