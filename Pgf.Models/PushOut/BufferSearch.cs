using System.Runtime.ExceptionServices;
using Pgf.Numerics;
using Pgf.Numerics.Markov;

namespace Pgf.Models;

/// <summary>
/// The least B at which some T and D meet the targets. No result is taken to be monotone in B, T or D: every setting is solved,
/// unless a comparison with the M/M/1 queue rules it out. A value that cannot be told from its target meets it.
/// </summary>
internal sealed class BufferSearch(PushOutQueue rates, PushOutTargets targets, Budget budget)
{
    private const int Bits = 128;

    private readonly Ball _lambda1 = Ball.From(rates.Lambda1, Bits);
    private readonly Ball _lambda2 = Ball.From(rates.Lambda2, Bits);
    private readonly Ball _mu = Ball.From(rates.Mu, Bits);
    private readonly Ball _one = Ball.From(1, Bits);
    private readonly Ball? _loss1 = Target(targets.Loss1, "loss_1");
    private readonly Ball? _loss2 = Target(targets.Loss2, "loss_2");
    private readonly Ball? _wait1 = Target(targets.MeanWait1, "mean_wait_1");
    private readonly Ball? _wait2 = Target(targets.MeanWait2, "mean_wait_2");
    private readonly Ball? _ratio = Target(targets.WaitRatio, "the ratio of the waits");

    public PushOutQueue[] Run(IProgress<double>? progress)
    {
        if ((_loss1 ?? _loss2 ?? _wait1 ?? _wait2 ?? _ratio) is null)
        {
            throw new PgfException("the search needs at least one target for a loss or a wait");
        }

        // On the same arrivals and services, each type alone loses no more and waits no longer, and nor do both with no cap.
        Lone first = new(_lambda1 / _mu), second = new(_lambda2 / _mu), both = new((_lambda1 + _lambda2) / _mu);
        var leastCap = 1;
        for (var places = 1; places <= targets.MaxBuffer; places++)
        {
            budget.Spend(2000);
            (first, second, both) = (first.Larger(), second.Larger(), both.Larger());
            leastCap = Meets(second.Loss, _loss2) ? leastCap : places + 1;
            if (!Meets(first.Queue / (_lambda1 * (_one - first.Loss)), _wait1))
            {
                break;
            }

            if (Meets(first.Loss, _loss1) && Meets((_lambda1 + _lambda2) * both.Loss, (_lambda1 * (_loss1 ?? _one)) + (_lambda2 * (_loss2 ?? _one)))
                && Feasible(places, leastCap) is [_, ..] found)
            {
                return found;
            }

            progress?.Report((double)places / targets.MaxBuffer);
        }

        return [];
    }

    private static Ball? Target(double? value, string name) => value is not { } bound ? null
        : bound > 0 && double.IsFinite(bound) ? Ball.From(Rational.FromShortestDecimal(bound), Bits)
        : throw new PgfException($"the target for {name} must be a positive number");

    private static bool Meets(Ball value, Ball? most) => most is not { } bound || (value - bound).Sign <= 0;

    private static Ball Sum(int from, int to, Func<int, Ball> term) => Enumerable.Range(from, to - from + 1).Aggregate(default(Ball), (sum, n) => sum + term(n));

    private PushOutQueue[] Feasible(int places, int leastCap)
    {
        var caps = places - leastCap + 1;
        budget.Require(Limit.Terms, (double)caps * caps / 2, "the number of settings to try");

        // T = 0 acts as T = 1, so it counts only where D leaves no room for that.
        PushOutQueue[] settings = [.. Enumerable.Range(leastCap, caps).SelectMany(cap =>
            Enumerable.Range(Math.Min(1, places - cap), Math.Max(1, places - cap)).Select(threshold => rates with { B = places, T = threshold, D = cap }))];
        var meets = new bool[settings.Length];
        try
        {
            Parallel.For(0, settings.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, n => meets[n] = MeetsTargets(settings[n], budget.Fork()));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return [.. settings.Where((_, n) => meets[n])];
    }

    private bool MeetsTargets(PushOutQueue queue, Budget own)
    {
        var chain = new PushOutChain<DoubleWord>(queue, PositiveArithmetic.Fast, own);
        if (!Meets(chain.Probability(queue.B, 0), _loss1))
        {
            return false;
        }

        var full = Sum(1, queue.D, j => chain.Probability(queue.B - j, j));
        var blocked = chain.Probability(queue.B, 0) + full + Sum(0, queue.B - queue.D - 1, i => chain.Probability(i, queue.D));
        if (!Meets(blocked + (full * _lambda1 / _lambda2), _loss2))
        {
            return false;
        }

        var waiting = chain.Marginal(1);
        var wait1 = Sum(1, queue.B, i => Ball.From(i, Bits) * waiting[i]) / (_lambda1 * Sum(0, queue.B - 1, i => waiting[i]));
        if (!Meets(wait1, _wait1))
        {
            return false;
        }

        return (_wait2 ?? _ratio) is null
            || (chain.ServedMoments(1, own) is var moments && moments[1] / moments[0] is var wait2 && Meets(wait2, _wait2) && Meets(wait2 * (_ratio ?? default), wait1));
    }

    /// <summary>The M/M/1 queue with some waiting places, at first none, as sums of its weights ρⁿ.</summary>
    private readonly record struct Lone(Ball Load, int Places, Ball Last, Ball Total, Ball Waiting)
    {
        public Lone(Ball load)
            : this(load, 0, load, Ball.From(1, Bits) + load, default)
        {
        }

        public Ball Loss => Last / Total;

        public Ball Queue => Waiting / Total;

        public Lone Larger() => new(Load, Places + 1, Last * Load, Total + (Last * Load), Waiting + (Ball.From(Places + 1, Bits) * Last * Load));
    }
}
