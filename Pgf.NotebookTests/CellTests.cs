using System.Xml.Linq;
using Microsoft.DotNet.Interactive.Events;
using Pgf.Interactive;

namespace Pgf.NotebookTests;

public sealed class CellTests
{
    private const string Borel = "#!pgf\nT(z) = z exp(λ (T - 1))";

    [Fact]
    public async Task A_cell_is_typeset_in_three_media_and_shares_its_model()
    {
        using var session = await Session.Start();
        var shown = await session.Shown(Borel);
        Assert.Contains("<mfrac>", shown["text/html"]);
        Assert.Contains(@"\frac{1}{1 - \lambda}", shown["text/latex"]);
        Assert.DoesNotContain("document", shown["text/latex"]);
        Assert.Contains("1/(1 − λ)", shown["text/plain"]);
        Assert.Equal("4", (await session.Shown("model.With(\"λ\", 0.5).Variance(\"T\")"))["text/plain"]);

        await session.Run("#!pgf\nT(z) = z^3");
        Assert.Equal("3", (await session.Shown("model.Mean(\"T\")"))["text/plain"]);
    }

    [Fact]
    public async Task An_error_points_at_its_line_in_the_cell()
    {
        using var session = await Session.Start();
        var events = await session.Send("#!pgf\n\n# a comment\nT(z) = z A(T)\nshow Var[T] + 1/2z");
        var message = Assert.Single(events.OfType<CommandFailed>()).Message;
        Assert.Contains("--> cell:5:", message);
        Assert.Contains("5 | show Var[T] + 1/2z", message);
        Assert.DoesNotContain(" at Pgf.", message);
        Assert.Equal(4, Assert.Single(events.OfType<DiagnosticsProduced>().SelectMany(found => found.Diagnostics)).LinePositionSpan.Start.Line);
    }

    [Fact]
    public async Task A_cell_shows_only_what_it_asks_for_and_its_labels_stay_text()
    {
        using var session = await Session.Start();
        var verdict = await session.Shown($"{Borel}\nclaim \"<b>mean</b> & 50%\" E[T] = 1/(1 + λ)");
        Assert.Contains("refuted", verdict["text/plain"]);
        Assert.Contains("&lt;b&gt;mean&lt;/b&gt; &amp; 50%", verdict["text/html"]);
        Assert.Contains(@"\& 50\%", verdict["text/latex"]);

        var imported = await session.Shown("#!pgf\nimport \"train-priority\"\nshow E[V]");
        Assert.StartsWith("E[V] = 1/(1 − ρ₁)", imported["text/plain"]);
        Assert.DoesNotContain("mean_delay", imported["text/plain"]);
    }

    [Fact]
    public async Task Laws_and_sweeps_show_as_a_plot_and_a_table()
    {
        using var session = await Session.Start();
        await session.Run(Borel);

        // Borel's law has Pr[T = 1] = exp(−λ), and the variance λ/(1 − λ)³.
        var law = await session.Shown("model.With(\"λ\", 0.5).Distribution(\"T\")");
        Assert.Contains("<img ", law["text/html"]);
        Assert.Contains("<td>1</td><td>0.6065307</td><td>0.3934693</td>", law["text/html"]);
        var sweep = await session.Shown("model.Sweep([\"Var[T]\"], (\"λ\", [0.5, 0.8]))");
        Assert.Contains("<img ", sweep["text/html"]);
        Assert.Contains("<tr><td>0.8</td><td>100</td></tr>", sweep["text/html"]);

        Assert.StartsWith("error: the law of T needs a value for λ", (await session.Shown("model.Distribution(\"T\")"))["text/plain"]);
        Assert.Contains("<math", (await session.Shown("model.DeriveAll(steps: true).Steps"))["text/html"]);
        Assert.Contains("<th>&lt;i&gt;</th>", (await session.Shown("new Table(\"<i>\", \"n\").With(\"<td>\", 1)"))["text/html"]);
    }

    [Fact]
    public void A_sweep_has_the_chosen_results_in_their_order()
    {
        var model = Model.Parse("Θ(z) = z exp(λ (Θ - 1)); show mean: E[Θ]; show Var[Θ]; show Moment[Θ, 3]");
        var sweep = model.Sweep(["Var[Θ]", "twice: 2 mean", "mean"], ("λ", Notebook.Range(0.1, 0.5, 0.2)));
        Assert.Equal(["Var[Theta]", "twice", "mean"], sweep.Results);
        Assert.Equal([4.0, 4, 2], Enumerable.Range(0, 3).Select(result => Math.Round(sweep.Value(2, result)!.Value, 9)));
    }

    [Fact]
    public void A_range_ends_on_its_last_value_and_a_bad_one_is_refused()
    {
        Assert.Equal([0.1, 0.2, 0.3], Notebook.Range(0.1, 0.3, 0.1));
        Assert.Throws<PgfException>(() => Notebook.Range(0, 1, 0));
        Assert.Equal(Limit.Terms, Assert.Throws<PgfException>(() => Notebook.Range(0, 1, 1e-300)).Limit);
    }

    [Fact]
    public void A_plot_keeps_its_labels_as_written()
    {
        const string Label = "<a x=\"0.125\">";
        var svg = new Plot("x", Label).With("σ = 0.99", [(1, 1), (1000, 2)]).LogX().ToSvg();
        var texts = XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value).ToList();
        Assert.Contains(Label, texts);
        Assert.Contains("σ = 0.99", texts);
        Assert.Contains("10³", texts);
    }
}
