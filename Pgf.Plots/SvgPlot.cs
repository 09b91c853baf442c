using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Pgf.Symbolic.Printing;

namespace Pgf.Plots;

/// <summary>Draws a <see cref="Chart"/> for print: its curves differ in colour, dash and marker, so that they survive greyscale.</summary>
internal static class SvgPlot
{
    private const int MostMarkers = 41;
    private const int Stretches = 1000;

    // Okabe and Ito's colours, which people with any common colour blindness can tell apart.
    private static readonly uint[] Colours = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF000000];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.LongDash];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    public static string Render(Chart chart)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Padding = new OxyThickness(10, 14, 16, 8),
        };
        plot.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendSymbolLength = 32, LegendLineSpacing = 4 });
        plot.Axes.Add(Styled(
            new LinearAxis { Position = AxisPosition.Bottom, MinimumMajorStep = chart.IsDiscrete || chart.IsLogarithmicInX ? 1 : 0, LabelFormatter = chart.IsLogarithmicInX ? PowerOfTen : Tick },
            chart.XLabel));
        for (var i = 0; i < chart.Panels.Count; i++)
        {
            AddPanel(plot, chart, i);
        }

        var exporter = new SvgExporter
        {
            Width = 760,
            Height = Math.Max(Math.Max(440, 240 * chart.Panels.Count), 60 + (24 * chart.Panels.Max(panel => panel.Curves.Count))),
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new GenerousMeasurer(),
        };
        return exporter.ExportToString(plot);
    }

    private static void AddPanel(PlotModel plot, Chart chart, int index)
    {
        var (panel, count, key) = (chart.Panels[index], chart.Panels.Count, index.ToString(CultureInfo.InvariantCulture));
        var curves = panel.Curves.Select(curve => Thinned([.. curve.Points.Select(point => Placed(point, chart))])).ToList();
        var axis = Styled(VerticalAxis([.. curves.SelectMany(points => points).Select(point => point.Y).Where(double.IsFinite)], chart.IsLogarithmic), panel.YLabel);
        var gap = 0.06 / count;
        (axis.Key, axis.Position) = (key, AxisPosition.Left);
        axis.StartPosition = ((count - index - 1.0) / count) + (index < count - 1 ? gap : 0);
        axis.EndPosition = ((count - index + 0.0) / count) - (index > 0 ? gap : 0);
        plot.Axes.Add(axis);
        for (var i = 0; i < curves.Count; i++)
        {
            var colour = OxyColor.FromUInt32(Colours[i % Colours.Length]);
            var series = new LineSeries
            {
                Title = index == 0 && panel.Curves[i].Label.Length > 0 ? Literal(panel.Curves[i].Label) : null,
                YAxisKey = key,
                Color = colour,
                StrokeThickness = 1.6,
                LineStyle = Dashes[i % Dashes.Length],
                MarkerType = curves[i].Count <= MostMarkers ? Markers[i % Markers.Length] : MarkerType.None,
                MarkerFill = colour,
                MarkerSize = 2.8,
            };
            series.Points.AddRange(curves[i]);
            plot.Series.Add(series);
        }
    }

    // A logarithmic axis is a linear one over log₁₀ y: its ticks then stay evenly spaced over three hundred decades.
    private static DataPoint Placed((double X, double Y) point, Chart chart)
    {
        var (x, y) = (chart.IsLogarithmicInX ? Math.Log10(point.X) : point.X, chart.IsLogarithmic ? Math.Log10(point.Y) : point.Y);
        return double.IsFinite(x) && double.IsFinite(y) ? new DataPoint(x, y) : DataPoint.Undefined;
    }

    private static LinearAxis VerticalAxis(List<double> heights, bool isLogarithmic)
    {
        var (least, most) = heights.Count == 0 ? (0, 1) : (heights.Min(), heights.Max());
        if (!isLogarithmic)
        {
            return new LinearAxis { LabelFormatter = Tick, MinimumPadding = 0.04, MaximumPadding = 0.04, Minimum = least >= 0 && least < most / 2 ? 0 : double.NaN };
        }

        // A probability of 1 that is rounded upwards must not add a decade.
        var (bottom, top) = (Math.Floor(Math.Round(least, 6)), Math.Ceiling(Math.Round(most, 6)));
        return new LinearAxis { Minimum = bottom, Maximum = Math.Max(top, bottom + 1), MinimumMajorStep = 1, LabelFormatter = PowerOfTen };
    }

    private static Axis Styled(Axis axis, string title)
    {
        (axis.Title, axis.TitleFontSize, axis.AxisTitleDistance, axis.ClipTitle) = (Literal(title), 15, 12, false);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228), 0);
        return axis;
    }

    private static string Tick(double value) => value.ToString("G12", CultureInfo.InvariantCulture).Replace('-', '−').Replace('E', 'e');

    private static string PowerOfTen(double exponent) =>
        exponent == 0 ? "1" : (exponent < 0 ? "10⁻" : "10") + Spelling.Superscript(Math.Abs(exponent).ToString("F0", CultureInfo.InvariantCulture));

    // OxyPlot reads _{ and ^{ as markup, and XML has no place for some characters.
    private static string Literal(string label) =>
        string.Concat(Escapes.OneLine(label).EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)))
            .Replace("_{", "_\u200B{", StringComparison.Ordinal).Replace("^{", "^\u200B{", StringComparison.Ordinal);

    /// <summary>The ends, the extremes and the first gap of each stretch, which is all that a line of this width can show.</summary>
    private static List<DataPoint> Thinned(List<DataPoint> points) => points.Count <= 4 * Stretches
        ? points
        : [.. points.Chunk(points.Count / Stretches).SelectMany(stretch =>
        {
            var heights = Array.ConvertAll(stretch, point => point.Y);
            var drawn = heights.Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToList();
            int[] kept = [0, stretch.Length - 1, Array.IndexOf(heights, drawn.Min()), Array.IndexOf(heights, drawn.Max()), Array.IndexOf(heights, double.NaN)];
            return kept.Where(i => i >= 0).Distinct().Order().Select(i => stretch[i]);
        })];

    /// <summary>OxyPlot measures text in Helvetica, and a viewer may use a wider font.</summary>
    private sealed class GenerousMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(string.Concat(text.Select(c => char.IsAscii(c) ? c : 'n')), fontFamily, fontSize, fontWeight);
            return new OxySize(size.Width * 1.5, size.Height * 1.2);
        }
    }
}
