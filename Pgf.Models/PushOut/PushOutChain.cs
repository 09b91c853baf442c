using System.Numerics;
using Pgf.Numerics;
using Pgf.Numerics.Markov;

namespace Pgf.Models;

/// <summary>The push-out queue in its steady state, at one precision.</summary>
internal interface IPushOutChain
{
    Ball Idle { get; }

    /// <summary>P(i, j), for a state that the buffer holds.</summary>
    Ball Probability(int i, int j);

    /// <summary>The law of the number of one type waiting, with idle time counted as 0.</summary>
    Ball[] Marginal(int type);

    /// <summary>E[waitᵐ/m!; served] of an arriving type 2, for m from 0 to at least <paramref name="order"/>.</summary>
    Ball[] ServedMoments(int order, Budget budget);

    /// <summary>α(i, j, k) for the order 0, and W(i, j, k) for the order 1.</summary>
    Ball Tagged(int order, int i, int j, int k, Budget budget);
}

/// <summary>The chain of the rules, solved without a subtraction.</summary>
internal sealed class PushOutChain<T> : IPushOutChain
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
{
    private const int IdleState = 0;

    private readonly PushOutQueue _queue;
    private readonly PositiveArithmetic<T> _arithmetic;
    private readonly (T Lambda1, T Lambda2, T Mu) _rates;
    private readonly int[][] _numbers;
    private readonly T[] _probabilities;
    private readonly double _roundings;
    private Ball[] _moments = [];
    private Dictionary<(int J, int K), T[][]>? _tagged;

    public PushOutChain(PushOutQueue queue, PositiveArithmetic<T> arithmetic, Budget budget)
    {
        budget.Require(Limit.Terms, queue.States, "the number of states");
        budget.Reserve(32 * queue.States);
        (_queue, _arithmetic) = (queue, arithmetic with { Log2Roundoff = Math.Max(arithmetic.Log2Roundoff, queue.Log2RateError) + 1 });
        _rates = (arithmetic.From(queue.Lambda1), arithmetic.From(queue.Lambda2), arithmetic.From(queue.Mu));
        _numbers = [.. Enumerable.Range(0, queue.D + 1).Select(j => new int[queue.B - j + 1])];
        List<(int I, int J)> states = [default];
        foreach (var (i, j) in EliminationOrder(queue))
        {
            _numbers[j][i] = states.Count;
            states.Add((i, j));
        }

        (_probabilities, _roundings) = StateReduction<T>.Solve(states.Count, Transitions, arithmetic, budget);

        void Transitions(int state, List<(int To, T Rate)> moves)
        {
            if (state == IdleState)
            {
                moves.Add((_numbers[0][0], arithmetic.From(queue.Lambda1 + queue.Lambda2)));
                return;
            }

            var (i, j) = states[state];
            moves.Add((j > 0 && i < queue.Threshold ? _numbers[j - 1][i] : i > 0 ? _numbers[j][i - 1] : IdleState, _rates.Mu));
            moves.Add((queue.Holds(i + 1, j) ? _numbers[j][i + 1] : j > 0 ? _numbers[j - 1][i + 1] : state, _rates.Lambda1));
            moves.Add((queue.Holds(i, j + 1) ? _numbers[j + 1][i] : state, _rates.Lambda2));
        }
    }

    public T IdleValue => _probabilities[IdleState];

    public Ball Idle => _arithmetic.Enclose(IdleValue, _roundings);

    public T Value(int i, int j) => _probabilities[_numbers[j][i]];

    public Ball Probability(int i, int j) => _arithmetic.Enclose(Value(i, j), _roundings);

    public T[] MarginalValues(int type)
    {
        var sums = new T[(type == 1 ? _queue.B : _queue.D) + 1];
        sums[0] = IdleValue;
        for (var j = 0; j <= _queue.D; j++)
        {
            for (var i = 0; i <= _queue.B - j; i++)
            {
                sums[type == 1 ? i : j] += Value(i, j);
            }
        }

        return sums;
    }

    public Ball[] Marginal(int type) => Array.ConvertAll(MarginalValues(type), sum => _arithmetic.Enclose(sum, _roundings + _queue.B + 2));

    public Ball[] ServedMoments(int order, Budget budget) => order < _moments.Length ? _moments
        : _moments = Array.ConvertAll(Customer(budget).OnArrival(IdleValue, Value, order), sum => _arithmetic.Enclose(sum, _roundings + _queue.States + TaggedRoundings(order)));

    public T TaggedValue(int order, int i, int j, int k, Budget budget)
    {
        if (_tagged is null)
        {
            var table = new Dictionary<(int, int), T[][]>();
            Customer(budget).Solve(1, (place, behind, values) => table[(place, behind)] = Array.ConvertAll(values, row => row.ToArray()));
            _tagged = table;
        }

        return _tagged[(j, k)][order][i];
    }

    public Ball Tagged(int order, int i, int j, int k, Budget budget) => _arithmetic.Enclose(TaggedValue(order, i, j, k, budget), TaggedRoundings(order));

    /// <summary>
    /// Below the threshold a level is entered from above only at j = 0, and above it j never falls but at a full buffer. So with
    /// the level T − 1 and the full states kept to the end, each other state has few sources when its turn comes. Taking every
    /// second i first keeps them to about log B. The cost is near B·D², where a band by i would cost B·D³.
    /// </summary>
    private static IEnumerable<(int I, int J)> EliminationOrder(PushOutQueue queue)
    {
        var last = queue.Threshold - 1;
        for (var i = 0; i < last; i++)
        {
            for (var j = queue.D; j >= 0; j--)
            {
                yield return (i, j);
            }
        }

        for (var j = queue.D; j >= 0; j--)
        {
            for (var stride = 1; last + stride < queue.B - j; stride *= 2)
            {
                for (var i = last + stride; i < queue.B - j; i += 2 * stride)
                {
                    yield return (i, j);
                }
            }
        }

        for (var j = queue.D; j >= 0; j--)
        {
            if (queue.B - j > last)
            {
                yield return (queue.B - j, j);
            }

            yield return (last, j);
        }
    }

    /// <summary>A pivot has some roundings for each row above it, a solution has a pivot from each row, and solutions rest on one another 2D + m deep.</summary>
    private double TaggedRoundings(int order) => 32 * Math.Pow(_queue.B + 2, 2) * ((2.0 * _queue.D) + order + 1);

    private TaggedCustomer<T> Customer(Budget budget) => new(_queue, _rates, default, _arithmetic.From(1), (leave, rise) => leave / (leave + rise), _arithmetic.Cost, budget);
}
