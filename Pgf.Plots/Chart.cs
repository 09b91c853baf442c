namespace Pgf.Plots;

/// <summary>What a plot shows: panels above one another, over one horizontal axis.</summary>
internal sealed record Chart(string XLabel, IReadOnlyList<Panel> Panels)
{
    /// <summary>Whether the vertical axes are logarithmic.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool IsLogarithmicInX { get; init; }

    /// <summary>Whether only whole numbers lie on the horizontal axis.</summary>
    public bool IsDiscrete { get; init; }
}

/// <summary>Curves that share a vertical axis. The n-th curves of all panels share a style and a line of the legend.</summary>
internal sealed record Panel(string YLabel, IReadOnlyList<Curve> Curves);

/// <summary>Points in rising order of x. A value that is not finite leaves a gap.</summary>
internal sealed record Curve(string Label, IReadOnlyList<(double X, double Y)> Points);
