namespace Pgf.Models;

/// <summary>The parameters of <see cref="TimeLimited"/>. Each law is a formula, or a named law such as <c>Geometric(0.5)</c>.</summary>
/// <param name="Arrivals">Λ(z), the PGF of the customers that arrive in a slot, in z.</param>
/// <param name="Service">B(u), the PGF of a service time of at least one slot, in u.</param>
/// <param name="Vacation">V(u), the PGF of a vacation of at least one slot, in u.</param>
/// <param name="Limit">M, the most service slots in a visit, or null for exhaustive service.</param>
public sealed record TimeLimitedParameters(string Arrivals, string Service, string Vacation, int? Limit = null);

/// <summary>The results of <see cref="TimeLimited"/>. Times and work are in slots, and the state is read just after a slot boundary.</summary>
/// <typeparam name="T"><see cref="Estimate"/> from the analysis, or <see cref="Interval"/> from a simulation.</typeparam>
/// <param name="MeanResponse">The mean time from the end of a customer's arrival slot to its departure.</param>
/// <param name="MeanWait">The same, less the service time.</param>
/// <param name="MeanNumber">The mean number of customers present.</param>
/// <param name="MeanWork">The mean unfinished work.</param>
/// <param name="ProbEmpty">The chance that the system is empty.</param>
public sealed record TimeLimitedResults<T>(T MeanResponse, T MeanWait, T MeanNumber, T MeanWork, T ProbEmpty);

/// <summary>A slotted queue with time-limited service and multiple vacations. Bad parameters throw <see cref="PgfException"/>.</summary>
public static class TimeLimited
{
    /// <summary>The model with these parameters set, for any further question, such as the law of the work <c>U</c> or of the queue size <c>L</c>.</summary>
    public static Model Model(TimeLimitedParameters parameters, CancellationToken cancellation = default) => With(parameters, 0, cancellation);

    /// <summary>The results, from the zeros of the kernel, or from the closed forms if there is no limit.</summary>
    public static TimeLimitedResults<Estimate> Solve(TimeLimitedParameters parameters, CancellationToken cancellation = default) =>
        Solve(Model(parameters, cancellation), cancellation);

    /// <summary>The results, by the paper's DFT iteration. The error of each covers the early stop and the aliasing.</summary>
    /// <param name="parameters">The laws and the limit.</param>
    /// <param name="tolerance">How closely the iteration must enclose its unknown probabilities: above 0 and below 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static TimeLimitedResults<Estimate> Iterate(TimeLimitedParameters parameters, double tolerance = 1e-10, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);
        return Solve(With(parameters, tolerance, cancellation), cancellation);
    }

    /// <summary>The results, from a seeded simulation of the rules.</summary>
    public static TimeLimitedResults<Interval> Simulate(TimeLimitedParameters parameters, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        var intervals = new TimeLimitedEntry().Simulate(Model(parameters, cancellation), options, cancellation);
        return Gather(name => intervals[name]);
    }

    private static Model With(TimeLimitedParameters parameters, double tolerance, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return new TimeLimitedEntry().With(
            [
                ("Lambda(z)", parameters.Arrivals), ("B(u)", parameters.Service), ("V(u)", parameters.Vacation),
                ("M", Pgf.Model.Figure(parameters.Limit ?? double.PositiveInfinity)), ("tolerance", Pgf.Model.Figure(tolerance)),
            ],
            cancellation);
    }

    private static TimeLimitedResults<Estimate> Solve(Model model, CancellationToken cancellation)
    {
        var results = CatalogueEntry.Solve(model, cancellation);
        return Gather(name => results.GetValueOrDefault(name) ?? throw new PgfException($"{name} has no finite value with these laws"));
    }

    private static TimeLimitedResults<T> Gather<T>(Func<string, T> result) =>
        new(result("mean_response"), result("mean_wait"), result("mean_number"), result("mean_work"), result("prob_empty"));
}
