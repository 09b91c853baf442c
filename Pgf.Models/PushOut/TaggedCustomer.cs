using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Models;

/// <summary>
/// Equations (3.4) to (3.9) for a type 2 in place j, with i of type 1 waiting and k of type 2 behind. It finds
/// yₘ = E[waitᵐ·exp(−s·wait)/m!; served], which solves the equations of β* with yₘ₋₁ added on the right.
/// For fixed j and k they are tridiagonal in i, with pivots that depend on j + k alone.
/// </summary>
/// <param name="queue">The buffer.</param>
/// <param name="rates">The rates as these numbers.</param>
/// <param name="s">The transform's argument.</param>
/// <param name="one">The number 1.</param>
/// <param name="share">a/(a + b) of a and b, in the form that is accurate for these numbers. Each a + b is a pivot.</param>
/// <param name="cost">The work of a product and a sum.</param>
/// <param name="budget">The job's limits.</param>
internal sealed class TaggedCustomer<T>(PushOutQueue queue, (T Lambda1, T Lambda2, T Mu) rates, T s, T one, Func<T, T, T> share, long cost, Budget budget)
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
{
    /// <summary>Each yₘ for a customer who arrives to see the stationary law: the sums (3.10) and (3.11).</summary>
    public T[] OnArrival(T idle, Func<int, int, T> probability, int order)
    {
        var sums = new T[order + 1];
        sums[0] = idle;
        Solve(order, (j, k, values) =>
        {
            for (var i = 0; k == 0 && i <= queue.B - j; i++)
            {
                var seen = probability(i, j - 1);
                for (var m = 0; m <= order; m++)
                {
                    sums[m] += seen * values[m][i];
                }
            }
        });
        return sums;
    }

    /// <summary>Hands over j, k and the values by m and i, for every j from 1. The arrays are used again afterwards.</summary>
    public void Solve(int order, Action<int, int, T[][]> visit)
    {
        budget.Reserve(32 * queue.States * (order + 3.0));
        var pivots = Enumerable.Range(1, queue.D).Select(Pivots).ToArray();
        var places = Enumerable.Range(0, queue.D + 1).Select(j => Enumerable.Range(0, order + 1).Select(_ => new T[queue.B - j + 1]).ToArray()).ToArray();
        Array.Fill(places[0][0], one);
        for (var k = queue.D - 1; k >= 0; k--)
        {
            for (var j = 1; j + k <= queue.D; j++)
            {
                for (var m = 0; m <= order; m++)
                {
                    Advance(places[j][m], places[j - 1][m], m > 0 ? places[j][m - 1] : null, pivots[j + k - 1], isOldest: j == 1, admits: j + k < queue.D);
                }

                visit(j, k, places[j]);
            }
        }
    }

    /// <summary>For each i, with so many of type 2 waiting: one over the pivot, and the chance of reaching i + 1 before their number changes.</summary>
    private (T Inverse, T Rise)[] Pivots(int waiting)
    {
        var (full, escape) = (queue.B - waiting, one);
        var pivots = new (T, T)[full + 1];
        for (var i = 0; i <= full; i++)
        {
            budget.Spend(6 * cost);
            var leave = s + (i < queue.Threshold ? rates.Mu : rates.Mu * escape) + (i == full ? rates.Lambda1 : waiting < queue.D ? rates.Lambda2 : default);
            var rise = i < full ? rates.Lambda1 : default;
            escape = share(leave, rise);
            var inverse = one / (leave + rise);
            pivots[i] = (inverse, rise * inverse);
        }

        return pivots;
    }

    /// <summary>Turns the values for (j, k + 1) into those for (j, k), given those for (j − 1, k) and of the order below.</summary>
    private void Advance(T[] values, T[] ahead, T[]? lower, (T Inverse, T Rise)[] pivots, bool isOldest, bool admits)
    {
        var (full, threshold) = (pivots.Length - 1, queue.Threshold);
        budget.Spend(4 * cost * pivots.Length);
        for (var i = 0; i <= full; i++)
        {
            var inflow = rates.Mu * (i < threshold ? ahead[i] : values[i - 1]);
            if (i < full ? admits : !isOldest)
            {
                inflow += i < full ? rates.Lambda2 * values[i] : rates.Lambda1 * ahead[i + 1];
            }

            values[i] = (lower is null ? inflow : inflow + lower[i]) * pivots[i].Inverse;
        }

        for (var i = full - 1; i >= 0; i--)
        {
            values[i] += pivots[i].Rise * values[i + 1];
        }
    }
}
