namespace Pgf.Tests.Printing;

public class RenamingTests
{
    private const string Vacations = """
        param λ, a
        pgf C(z), V(z)
        P = C(a) V'(1)/((1 - C(a))(1 - V(a)) + C(a) V'(1))
        """;

    [Fact]
    public void An_abbreviation_takes_the_place_of_all_the_symbols_that_enter_through_it_alone() =>
        Assert.Equal("P²/(1 − λ)", Model.Parse(Vacations).Derive("P^2/(1 - λ)").ToString());

    [Fact]
    public void A_formula_in_new_variables_reads_back_as_the_same_value()
    {
        var model = Model.Parse(Vacations);
        const string Query = "(P + λ V''(1))^3/(1 - λ P) + V'(1) P";
        var written = model.Derive(Query).ToString();
        Assert.DoesNotContain("C(", written, StringComparison.Ordinal);
        Assert.Equal("0", model.Derive($"{Query} - ({written})").ToString());
    }

    [Fact]
    public void A_value_that_the_model_solves_for_is_not_written_as_its_own_name() =>
        Assert.Equal("1/(1 − α)", Model.Parse("Θ(z) = z (1 - α + α Θ); θ = E[Θ]").Derive("θ").ToString());
}
