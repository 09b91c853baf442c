using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Pgf.Plots;
using Pgf.Symbolic.Printing;

namespace Pgf.Interactive;

/// <summary>Curves over labelled axes, which a notebook shows as a picture. It is immutable.</summary>
public sealed partial class Plot
{
    private readonly Chart _chart;

    /// <summary>Empty axes with these labels.</summary>
    public Plot(string xLabel, string yLabel)
        : this(new Chart(xLabel ?? throw new ArgumentNullException(nameof(xLabel)), [new(yLabel ?? throw new ArgumentNullException(nameof(yLabel)), [])]))
    {
    }

    internal Plot(Chart chart) => _chart = chart;

    /// <summary>A panel for each result. The first varied name runs along the axis, and each setting of the others is a curve.</summary>
    public static Plot Of(Sweep sweep) => new(Charts.Of(sweep ?? throw new ArgumentNullException(nameof(sweep)), isLogarithmic: false));

    /// <summary>A law and its tail, from 0 to <paramref name="last"/>.</summary>
    public static Plot Of(Distribution law, double last) => new(Charts.Of(LawGrid.Of(law ?? throw new ArgumentNullException(nameof(law)), last), isLogarithmic: false));

    /// <summary>The plot with one more curve in its first panel. A value that is not finite leaves a gap.</summary>
    public Plot With(string label, IEnumerable<(double X, double Y)> points)
    {
        var first = _chart.Panels[0];
        Curve curve = new(label ?? throw new ArgumentNullException(nameof(label)), [.. points]);
        return new(_chart with { Panels = [first with { Curves = [.. first.Curves, curve] }, .. _chart.Panels.Skip(1)] });
    }

    /// <summary>The plot with other labels: one for the horizontal axis, and one for each panel from the top.</summary>
    public Plot Labelled(string xLabel, params IReadOnlyList<string> yLabels) => new(_chart with
    {
        XLabel = xLabel ?? throw new ArgumentNullException(nameof(xLabel)),
        Panels = [.. _chart.Panels.Select((panel, i) => i < yLabels.Count ? panel with { YLabel = yLabels[i] } : panel)],
    });

    /// <summary>The plot with a logarithmic horizontal axis.</summary>
    public Plot LogX() => new(_chart with { IsLogarithmicInX = true });

    /// <summary>The plot with logarithmic vertical axes.</summary>
    public Plot LogY() => new(_chart with { IsLogarithmic = true });

    /// <summary>The picture, as the text of an SVG file.</summary>
    public string ToSvg()
    {
        // Tenths of a pixel keep the file small and free of rounding noise. Only tags change, so labels stay as they are.
        var whole = SvgPlot.Render(_chart).ReplaceLineEndings("\n");
        return Tag().Replace(whole[whole.IndexOf("<svg", StringComparison.Ordinal)..], tag => LongDecimal().Replace(
            tag.Value, number => Math.Round(decimal.Parse(number.Value, CultureInfo.InvariantCulture), 1).ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>What is plotted against what.</summary>
    public override string ToString() => $"Plot of {string.Join(" and ", _chart.Panels.Select(panel => panel.YLabel))} against {_chart.XLabel}";

    /// <summary>An image element, since some viewers strip the shapes from an SVG that stands in the page itself.</summary>
    internal string ToHtml() => $"<img alt=\"{Escapes.Html(ToString())}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(ToSvg()))}\">";

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"[0-9]+\.[0-9]{2,}")]
    private static partial Regex LongDecimal();
}
