using Pgf.Numerics;
using Pgf.Numerics.Inversion;

namespace Pgf.Models;

/// <summary>The transform of the wait of a type 2 that gets served: β* averaged over what an arrival sees, over its value at 0.</summary>
internal sealed class ServedWaitTransform(PushOutAnalysis analysis) : ITransform
{
    // The mean and the variance come from one pass.
    private const int LeastOrder = 2;

    public string Name => "W_2";

    public Func<T, T> Sampler<T>(IBallField<T> field, Budget budget)
        where T : struct, IBall<T>
    {
        var moments = Tilted(field, budget);
        return s => moments(s, 0)[0];
    }

    public T[] Taylor<T>(IBallField<T> field, T point, int order, Budget budget)
        where T : struct, IBall<T>
    {
        var moments = field.IsZero(point) ? AtOrigin(field, order, budget) : Tilted(field, budget)(point, order);
        return [.. moments.Take(order + 1).Select((moment, m) => m % 2 == 0 ? moment : -moment)];
    }

    /// <summary>None, since the transform refuses every real point past its first pole.</summary>
    public T[] Guards<T>(IBallField<T> field, T point, Budget budget)
        where T : struct, IBall<T> => [];

    private T[] AtOrigin<T>(IBallField<T> field, int order, Budget budget)
        where T : struct, IBall<T>
    {
        var moments = analysis.At(field.Bits, budget, chain => chain.ServedMoments(Math.Max(order, LeastOrder), budget));
        return [field.One, .. moments.Skip(1).Select(moment => field.Convert(moment / moments[0]))];
    }

    /// <summary>E[waitᵐ·exp(−s·wait)/m!] for m up to an order, as a function of s and that order.</summary>
    private Func<T, int, T[]> Tilted<T>(IBallField<T> field, Budget budget)
        where T : struct, IBall<T>
    {
        var queue = analysis.Queue;
        var (idle, seen) = analysis.At(field.Bits, budget, chain =>
        {
            var served = chain.ServedMoments(0, budget)[0];
            T[] Row(int j)
            {
                budget.Spend(100L * queue.B);
                return [.. Enumerable.Range(0, queue.B - j).Select(i => field.Convert(chain.Probability(i, j) / served))];
            }

            return (field.Convert(chain.Idle / served), Enumerable.Range(0, queue.D).Select(Row).ToArray());
        });
        T Rate(Rational value) => field.From(value) is var rate && double.IsFinite(queue.Log2RateError) ? rate.Widen(rate.Log2Size + queue.Log2RateError) : rate;
        var rates = (Rate(queue.Lambda1), Rate(queue.Lambda2), Rate(queue.Mu));
        var cost = field.Bits <= 53 ? 2 : 20 + (2 * FixedPointSeries.Cost(field.Bits));
        return (s, order) =>
        {
            // On the real axis the expectation is finite just while every pivot is positive.
            var isReal = field.IsZero(s.Midpoint.Imaginary);
            T Share(T leave, T rise) => leave + rise is var pivot && isReal && (pivot.Sign < 0 || field.IsZero(pivot))
                ? throw new DomainException($"{Name} has no value at or past its first pole")
                : field.One - (rise / pivot);
            return new TaggedCustomer<T>(queue, rates, s, field.One, Share, cost, budget).OnArrival(idle, (i, j) => seen[j][i], order);
        };
    }
}
