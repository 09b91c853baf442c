namespace Pgf.Models;

/// <summary>The parameters of <see cref="FeedbackVacation"/>. Each law is a PGF: a formula in z, or a named law such as <c>Poisson(0.2)</c>.</summary>
/// <param name="ArrivalsH">A_H, the new class-H messages in a slot.</param>
/// <param name="ArrivalsN">A_N, the new class-N messages in a slot.</param>
/// <param name="AlphaH">The chance that a served H message rejoins its queue, in [0, 1).</param>
/// <param name="AlphaN">The same for class N.</param>
/// <param name="CloseTime">C, the slots in a close time.</param>
/// <param name="Vacation">V, the slots in one vacation.</param>
public sealed record FeedbackVacationParameters(string ArrivalsH, string ArrivalsN, double AlphaH, double AlphaN, string CloseTime, string Vacation);

/// <summary>The results of <see cref="FeedbackVacation"/>. Times are in slots.</summary>
/// <typeparam name="T"><see cref="Estimate"/> from the analysis, or <see cref="Interval"/> from a simulation.</typeparam>
/// <param name="MeanWaitH">The mean number of slots in which an H message is present and not served.</param>
/// <param name="MeanWaitN">The same for class N.</param>
/// <param name="VarWaitH">The variance of an H message's wait.</param>
/// <param name="VarWaitN">The variance of an N message's wait.</param>
/// <param name="MeanSojournH">The mean time from the end of an H message's arrival slot to the end of its last service.</param>
/// <param name="MeanSojournN">The same for class N.</param>
/// <param name="MeanQueueH">The mean number of H messages present at the start of a slot.</param>
/// <param name="MeanQueueN">The same for class N.</param>
/// <param name="ProbClose">The fraction of slots in a close time.</param>
/// <param name="ProbVacation">The fraction of slots on vacation.</param>
/// <param name="ProbFB">The fraction that serve H before their busy period has served N.</param>
/// <param name="ProbBN">The fraction that serve N.</param>
/// <param name="ProbBH">The fraction that serve H after their busy period has served N.</param>
/// <param name="MeanBusy">The mean length of an unbroken run of service slots.</param>
/// <param name="VarBusy">Its variance.</param>
/// <param name="MeanCycle">The mean time from the end of one busy period to the end of the next.</param>
public sealed record FeedbackVacationResults<T>(
    T MeanWaitH, T MeanWaitN, T VarWaitH, T VarWaitN, T MeanSojournH, T MeanSojournN, T MeanQueueH, T MeanQueueN,
    T ProbClose, T ProbVacation, T ProbFB, T ProbBN, T ProbBH, T MeanBusy, T VarBusy, T MeanCycle);

/// <summary>
/// A slotted two-class priority queue with feedback, random order of service, a close time and vacations. Bad
/// parameters throw <see cref="PgfException"/>.
/// </summary>
public static class FeedbackVacation
{
    /// <summary>The model with these parameters set, for any further question.</summary>
    public static Model Model(FeedbackVacationParameters parameters, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return new FeedbackVacationEntry().With(
            [
                ("A_H(z)", parameters.ArrivalsH), ("A_N(z)", parameters.ArrivalsN),
                ("alpha_H", Pgf.Model.Figure(parameters.AlphaH)), ("alpha_N", Pgf.Model.Figure(parameters.AlphaN)),
                ("C(z)", parameters.CloseTime), ("V(z)", parameters.Vacation),
            ],
            cancellation);
    }

    /// <summary>The results, derived from the model's equations.</summary>
    public static FeedbackVacationResults<Estimate> Solve(FeedbackVacationParameters parameters, CancellationToken cancellation = default) =>
        Gather<Estimate>(CatalogueEntry.Solve(Model(parameters, cancellation), cancellation)!);

    /// <summary>The results, from a seeded simulation of the rules.</summary>
    public static FeedbackVacationResults<Interval> Simulate(FeedbackVacationParameters parameters, SimulationOptions? options = null, CancellationToken cancellation = default) =>
        Gather(new FeedbackVacationEntry().Simulate(Model(parameters, cancellation), options, cancellation));

    private static FeedbackVacationResults<T> Gather<T>(Dictionary<string, T> results) => new(
        results["mean_wait_H"], results["mean_wait_N"], results["var_wait_H"], results["var_wait_N"],
        results["mean_sojourn_H"], results["mean_sojourn_N"], results["mean_queue_H"], results["mean_queue_N"],
        results["prob_close"], results["prob_vacation"], results["prob_fb"], results["prob_bn"], results["prob_bh"],
        results["mean_busy"], results["var_busy"], results["mean_cycle"]);
}
