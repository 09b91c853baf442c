using System.Xml.Linq;
using Pgf.Plots;

namespace Pgf.Tests.Plots;

public class SvgPlotTests
{
    [Fact]
    public void Labels_stay_text()
    {
        const string Label = "</text><b>&x_{1}";
        var texts = Texts(new Chart(Label, [new Panel("y", [new Curve("\u0001" + Label, [(0, 1), (1, 2)])])]));
        Assert.Equal(2, texts.Count(text => text.Replace("\u200B", "").Trim() == Label));
    }

    [Fact]
    public void A_logarithmic_axis_reaches_the_far_tail()
    {
        var tail = new Curve("", [.. Enumerable.Range(0, 301).Select(n => ((double)n, Math.Pow(10, -n)))]);
        var texts = Texts(new Chart("n", [new Panel("tail", [tail])]) { IsLogarithmic = true });
        Assert.Contains("10⁻³⁰⁰", texts);
        Assert.Contains("10⁻¹⁰⁰", texts);
    }

    [Fact]
    public void A_missing_value_breaks_the_line()
    {
        var svg = XDocument.Parse(SvgPlot.Render(new Chart("x", [new Panel("y", [new Curve("", [(0, 1), (1, 2), (2, double.NaN), (3, 1), (4, 2)])])])));
        Assert.Equal(2, svg.Descendants().Count(element => element.Name.LocalName == "polyline" && element.Attribute("style").Value.Contains("rgb(0,114,178)")));
    }

    [Fact]
    public void A_long_curve_is_thinned_but_keeps_a_lone_spike()
    {
        var svg = SvgPlot.Render(new Chart("x", [new Panel("y", [new Curve("", [.. Enumerable.Range(0, 200_000).Select(i => (i / 1e6, i == 77_777 ? 800.0 : 1))])])]));
        Assert.InRange(svg.Length, 0, 100_000);
        Assert.Contains(">800<", svg);
    }

    private static List<string> Texts(Chart chart) =>
        [.. XDocument.Parse(SvgPlot.Render(chart)).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}
