namespace Pgf.Models;

/// <summary>The parameters of <see cref="ClusteredPeriodic"/>.</summary>
/// <param name="K">The sources other than the one observed, at least 0.</param>
/// <param name="M">The cells in a message less one, at least 0.</param>
/// <param name="T">The period, at least (K + 1)(M + 1).</param>
/// <param name="Cell">The cell observed, from 0 to M.</param>
/// <param name="V">Where the distribution functions are taken, at least 0.</param>
public sealed record ClusteredPeriodicParameters(int K, int M, double T, int Cell, double V);

/// <summary>The results of <see cref="ClusteredPeriodic"/>, in service times of a cell.</summary>
/// <typeparam name="T"><see cref="Estimate"/> from the analysis, or <see cref="Interval"/> from a simulation.</typeparam>
/// <param name="SojournCdf">The chance that the cell's sojourn time is at most V.</param>
/// <param name="SojournTail">The chance that it is above V.</param>
/// <param name="SojournAtom">The chance that it is exactly V.</param>
/// <param name="WorkCdf">The chance of at most V of work at a random instant, with K sources.</param>
/// <param name="MeanWait">The cell's mean wait.</param>
/// <param name="MeanSojourn">Its mean sojourn time.</param>
/// <param name="MeanMessageDelay">The mean time from a message's start until its last cell leaves.</param>
/// <param name="OverallWait">The mean wait over all cells.</param>
/// <param name="OverallWaitDispersed">The same if each source's cells were spread evenly over the period.</param>
/// <param name="OverallWaitBatch">The same if they came all at once.</param>
public sealed record ClusteredPeriodicResults<T>(
    T SojournCdf, T SojournTail, T SojournAtom, T WorkCdf, T MeanWait, T MeanSojourn, T MeanMessageDelay, T OverallWait, T OverallWaitDispersed, T OverallWaitBatch);

/// <summary>A queue of periodic sources whose messages arrive as clusters of cells. Bad parameters throw <see cref="PgfException"/>.</summary>
public static class ClusteredPeriodic
{
    /// <summary>The model with these parameters set, for any further question, such as <c>limit_wait</c> or the law of <c>S</c>.</summary>
    public static Model Model(ClusteredPeriodicParameters parameters, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        (string Name, double Value)[] settings = [("K", parameters.K), ("M", parameters.M), ("T", parameters.T), ("i", parameters.Cell), ("v", parameters.V)];
        return new ClusteredPeriodicEntry().With(settings.Select(setting => (setting.Name, (string?)Pgf.Model.Figure(setting.Value))), cancellation);
    }

    /// <summary>The results. A tail keeps its relative accuracy however small it is.</summary>
    public static ClusteredPeriodicResults<Estimate> Solve(ClusteredPeriodicParameters parameters, CancellationToken cancellation = default) =>
        Gather<Estimate>(CatalogueEntry.Solve(Model(parameters, cancellation), cancellation)!);

    /// <summary>The results, from a seeded simulation of the rules.</summary>
    public static ClusteredPeriodicResults<Interval> Simulate(ClusteredPeriodicParameters parameters, SimulationOptions? options = null, CancellationToken cancellation = default) =>
        Gather(new ClusteredPeriodicEntry().Simulate(Model(parameters, cancellation), options, cancellation));

    private static ClusteredPeriodicResults<T> Gather<T>(Dictionary<string, T> results) => new(
        results["sojourn_cdf"], results["sojourn_tail"], results["sojourn_atom"], results["work_cdf"], results["mean_wait"], results["mean_sojourn"],
        results["mean_message_delay"], results["overall_wait"], results["overall_wait_dispersed"], results["overall_wait_batch"]);
}
