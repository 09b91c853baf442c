namespace Pgf.Tests.Sweeping;

public class SweepTests
{
    private static readonly Model Queue = Model.Parse("param λ, μ; ρ = λ/μ; assume ρ < 1; N(z) = (1 - ρ)/(1 - ρ z); show E[N]");

    [Fact]
    public void Every_point_has_its_value_or_the_assumption_that_it_violates()
    {
        var sweep = Queue.Sweep([("λ", Enumerable.Range(1, 300).Select(i => i / 100.0)), ("mu", [1, 2])]);
        Assert.Equal(600, sweep.Count);
        for (var point = 0; point < sweep.Count; point++)
        {
            var (lambda, mu) = (sweep.Setting(point, 0), sweep.Setting(point, 1));
            Assert.Equal(lambda < mu ? null : "the assumption ρ < 1 is violated", sweep.Reason(point));
            Assert.Equal(lambda < mu ? lambda / (mu - lambda) : -1, sweep.Value(point, 0) ?? -1, 1e-9);
        }
    }

    [Fact]
    public void A_point_where_doubles_cancel_is_done_again() =>
        Assert.Equal(999999999999, Queue.With("μ", 1).Sweep([("λ", [0.999999999999])]).Value(0, 0));

    [Fact]
    public void An_abbreviation_can_be_varied() => Assert.Equal(3, Queue.Sweep([("ρ", [0.75])]).Value(0, 0).Value, 1e-12);

    [Fact]
    public void A_supercritical_point_gets_a_derivation_of_its_own()
    {
        var sweep = Model.Parse("T(z) = z (1 - p + p T^2); show T(1); show E[T]").Sweep([("p", [0.25, 0.75])]);
        Assert.Equal([1, 2, 1 / 3.0, double.PositiveInfinity], [sweep.Value(0, 0), sweep.Value(0, 1), sweep.Value(1, 0), sweep.Value(1, 1)]);
    }

    [Fact]
    public void A_negative_probability_empties_the_cell()
    {
        var sweep = Model.Parse("F(z) = 1 - p + p z").Sweep([("p", [1, 1.5])]);
        Assert.Equal([1, 0, null], [sweep.Value(0, 0), sweep.Value(0, 1), sweep.Value(1, 0)]);
        Assert.Contains("negative", sweep.Reason(1), StringComparison.Ordinal);
    }

    [Fact]
    public void A_result_with_no_closed_form_is_derived_at_each_point()
    {
        var sweep = Model.Parse("G(z) = (1 - a)/(1 - a z); show Quantile[G, 0.99]").Sweep([("a", [0.5, 0.9])]);
        Assert.Equal([6, 43], [sweep.Value(0, 0), sweep.Value(1, 0)]);
    }
}
