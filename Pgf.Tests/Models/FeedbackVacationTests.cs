using System.Globalization;
using Pgf.Models;
using Pgf.Tests.Cli;

namespace Pgf.Tests.Models;

public class FeedbackVacationTests
{
    private const string Name = "feedback-vacation";
    private const string PapersArrivals = "0.9 + 0.02 (z + z^2 + z^3 + z^4 + z^5)";

    private static readonly FeedbackVacationParameters Unequal = new("0.9 + 0.07 z + 0.03 z^2", "0.88 + 0.12 z", 0.1, 0.4, "0.3 + 0.7 z^2", "0.2 + 0.4 z + 0.4 z^4");

    private static readonly Lazy<Report> ClosedForms = new(() => Catalogue.Load(Name).DeriveAll());

    [Fact]
    public void Unequal_classes_and_random_vacations_agree_with_the_chain_of_the_rules()
    {
        var report = FeedbackVacation.Model(Unequal).DeriveAll();
        var chain = new FeedbackVacationChain([0.9, 0.07, 0.03], [0.88, 0.12], 0.1, 0.4, [0.3, 0, 0.7], [0.2, 0.4, 0, 0, 0.4]).Solve();
        Assert.All(chain, pair => Assert.Equal(pair.Value, report[pair.Key].Value!.Value, 1e-9));
    }

    [Theory]
    [InlineData("Poisson(0.15)", "Poisson(0.25)", 0.25, 0.1, "Geometric(0.3)", "Poisson(4)")]
    [InlineData("Geometric0(0.8)", "0.85 + 0.1 z + 0.05 z^2", 0, 0.4, "1", "0.5 z + 0.5 z^12")]
    public void Every_result_agrees_with_the_simulation(string arrivalsH, string arrivalsN, double alphaH, double alphaN, string closeTime, string vacation)
    {
        var parameters = new FeedbackVacationParameters(arrivalsH, arrivalsN, alphaH, alphaN, closeTime, vacation);
        var (derived, simulated) = (FeedbackVacation.Solve(parameters), FeedbackVacation.Simulate(parameters, new(Length: 1_000_000)));
        Assert.All(typeof(FeedbackVacationResults<Estimate>).GetProperties(), result =>
        {
            var value = ((Estimate)result.GetValue(derived)!).Value;
            var interval = (Interval)simulated.GetType().GetProperty(result.Name)!.GetValue(simulated)!;
            if (value != 0 || interval.Value != 0)
            {
                Assert.InRange(interval.HalfWidth, 0, 0.12 * value);
                Assert.InRange(value, interval.Value - (1.5 * interval.HalfWidth), interval.Value + (1.5 * interval.HalfWidth));
            }
        });
    }

    [Fact]
    public Task The_closed_forms_hold_for_unspecified_laws() =>
        Verify(ClosedForms.Value.ToString()).UseDirectory("Snapshots").UseFileName("FeedbackVacation.ClosedForms");

    [Fact]
    public void The_closed_forms_as_printed_give_the_numbers_of_the_equations()
    {
        var shows = ClosedForms.Value.Results.Select(result => $"show printed_{result.Name}: {result.Formula}");
        var report = Catalogue.Parse($"import \"{Name}\"\n{string.Join('\n', shows)}")
            .With("A_H(z)", Unequal.ArrivalsH).With("A_N(z)", "0.9 + 0.1 z^3").With("alpha_H", 0.1).With("alpha_N", 0.4)
            .With("C(z)", Unequal.CloseTime).With("V(z)", Unequal.Vacation).DeriveAll();
        Assert.All(ClosedForms.Value.Results, result => Assert.Equal(report[result.Name].ToString(), report[$"printed_{result.Name}"].ToString()));
    }

    [Fact]
    public Task The_mean_waits_of_figures_6_and_7_fall_to_those_without_vacations()
    {
        var rows = new List<string> { "C V mean_wait_H mean_wait_N" };
        foreach (var (closeTime, vacation) in new[] { (1, 1), (1, 10), (10, 5), (1000, 10) })
        {
            var results = FeedbackVacation.Solve(new(PapersArrivals, PapersArrivals, 0.25, 0.25, $"z^{closeTime}", $"z^{vacation}"));

            // The vacation that is left when a message arrives delays it as work ahead of it would. The loads are 0.4 each.
            var left = results.ProbVacation.Value * (vacation - 1) / 2;
            Assert.Equal((86.0 / 27) + (left / 0.6), results.MeanWaitH.Value, 1e-12);
            Assert.Equal((520.0 / 27) + (left / 0.12), results.MeanWaitN.Value, 1e-12);
            rows.Add(string.Create(CultureInfo.InvariantCulture, $"{closeTime} {vacation} {results.MeanWaitH.Value:f6} {results.MeanWaitN.Value:f6}"));
        }

        return Verify(string.Join('\n', rows)).UseDirectory("Snapshots").UseFileName("FeedbackVacation.Figures");
    }

    [Fact]
    public void Poisson_arrivals_with_the_feedback_left_open_give_a_formula_with_the_same_values()
    {
        var model = Catalogue.Load(Name).With("A_H(z)", "Poisson(0.2)").With("A_N(z)", "Poisson(0.3)").With("C(z)", "z^10").With("V(z)", "z^5").With("alpha_N", 0.1);
        Assert.Equal(model.With("alpha_H", 0.25).Derive("var_wait_N").Value!.Value, model.Derive("var_wait_N").Evaluate(("alpha_H", 0.25)), 1e-11);
    }

    [Fact]
    public void The_misprints_are_refuted_and_every_other_claim_is_proved()
    {
        var claims = Catalogue.Load(Name).Check().Claims;
        Assert.Equal(3, claims.Count(claim => claim.Verdict == Verdict.Refuted));
        Assert.All(claims, claim => Assert.Equal(claim.Label.Contains("as printed", StringComparison.Ordinal) ? Verdict.Refuted : Verdict.Proved, claim.Verdict));
    }

    [Theory]
    [InlineData("alpha_N=0.9", "ρ < 1")]
    [InlineData("alpha_N=1", "α_N < 1")]
    [InlineData("V(z)=1", "V(0) < 1")]
    [InlineData("A_H(z)=1", "λ_H > 0")]
    public void An_inadmissible_setting_is_refused_with_the_broken_condition(string setting, string condition)
    {
        string[] settings = ["A_H(z)=0.9+0.1z", "A_N(z)=0.8+0.2z", "alpha_H=0", "alpha_N=0", "C(z)=z", "V(z)=z^2"];
        var ran = Shell.Pgf(["model", Name, .. settings.Where(other => other.Split('=')[0] != setting.Split('=')[0]).Append(setting).SelectMany(each => new[] { "--set", each })]);
        Assert.Equal(2, ran.Exit);
        Assert.Contains(condition, ran.Error.Split('\n')[0], StringComparison.Ordinal);
    }
}
