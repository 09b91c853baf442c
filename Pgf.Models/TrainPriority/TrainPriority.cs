namespace Pgf.Models;

/// <summary>The parameters of <see cref="TrainPriority"/>.</summary>
/// <param name="Starts">B(x, y), the joint PGF of the messages that start in a slot, as a formula in x and y.</param>
/// <param name="Sigma1">The chance that a class-1 message goes on after a packet, in [0, 1).</param>
/// <param name="Sigma2">The same for class 2.</param>
public sealed record TrainPriorityParameters(string Starts, double Sigma1, double Sigma2);

/// <summary>The results of <see cref="TrainPriority"/>. Contents are in packets at the start of a slot, and delays in slots.</summary>
/// <typeparam name="T"><see cref="Estimate"/> from the analysis, or <see cref="Interval"/> from a simulation.</typeparam>
/// <param name="MeanContent1">The mean content of class 1.</param>
/// <param name="MeanContent2">The mean content of class 2.</param>
/// <param name="MeanContentTotal">The mean content of both classes together.</param>
/// <param name="VarContent1">The variance of the class-1 content.</param>
/// <param name="VarContent2">The variance of the class-2 content.</param>
/// <param name="VarContentTotal">The variance of the total content.</param>
/// <param name="MeanDelay1">The mean delay of a class-1 packet.</param>
/// <param name="MeanDelay2">The mean delay of a class-2 packet.</param>
/// <param name="VarDelay1">The variance of the class-1 delay.</param>
/// <param name="VarDelay2">The variance of the class-2 delay.</param>
public sealed record TrainPriorityResults<T>(
    T MeanContent1, T MeanContent2, T MeanContentTotal, T VarContent1, T VarContent2, T VarContentTotal, T MeanDelay1, T MeanDelay2, T VarDelay1, T VarDelay2);

/// <summary>A slotted priority queue whose messages arrive as trains, a packet in each slot. Bad parameters throw <see cref="PgfException"/>.</summary>
public static class TrainPriority
{
    /// <summary>The model with these parameters set, for any further question.</summary>
    public static Model Model(TrainPriorityParameters parameters, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return new TrainPriorityEntry().With(
            [("B(x, y)", parameters.Starts), ("sigma_1", Pgf.Model.Figure(parameters.Sigma1)), ("sigma_2", Pgf.Model.Figure(parameters.Sigma2))], cancellation);
    }

    /// <summary>The results, derived from the model's equations.</summary>
    public static TrainPriorityResults<Estimate> Solve(TrainPriorityParameters parameters, CancellationToken cancellation = default) =>
        Gather<Estimate>(CatalogueEntry.Solve(Model(parameters, cancellation), cancellation)!);

    /// <summary>The results, from a seeded simulation of the rules.</summary>
    public static TrainPriorityResults<Interval> Simulate(TrainPriorityParameters parameters, SimulationOptions? options = null, CancellationToken cancellation = default) =>
        Gather(new TrainPriorityEntry().Simulate(Model(parameters, cancellation), options, cancellation));

    private static TrainPriorityResults<T> Gather<T>(Dictionary<string, T> results) => new(
        results["mean_content_1"], results["mean_content_2"], results["mean_content_total"],
        results["var_content_1"], results["var_content_2"], results["var_content_total"],
        results["mean_delay_1"], results["mean_delay_2"], results["var_delay_1"], results["var_delay_2"]);
}
