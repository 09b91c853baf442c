using System.Numerics;

namespace Pgf.Numerics.Markov;

/// <summary>
/// The stationary law of a finite Markov chain, by the elimination of Grassmann, Taksar and Heyman. Nothing is subtracted, so every
/// probability keeps its relative accuracy. States go in the order of their numbers, and only rates that are not zero are
/// stored: a band of width b stays one and costs n·b², and a better order costs less.
/// </summary>
internal sealed class StateReduction<T>
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
{
    private const int None = -1;

    private readonly PositiveArithmetic<T> _arithmetic;
    private readonly Budget _budget;
    private readonly Row[] _rows;

    // For each state, the list of later states whose earliest target it is.
    private readonly int[] _firstSource;
    private readonly int[] _nextSource;

    // For each state k, from _inflowStart[k] on: the rate into k from each later state, over the rate out of k.
    private readonly List<(int From, T Ratio)> _inflows = [];
    private readonly int[] _inflowStart;

    private readonly (int To, T Rate)[] _merged;
    private double _roundings;

    private StateReduction(int states, PositiveArithmetic<T> arithmetic, Budget budget)
    {
        (_arithmetic, _budget) = (arithmetic, budget);
        budget.Reserve(400.0 * states);
        (_rows, _firstSource, _nextSource, _inflowStart, _merged) = (new Row[states], new int[states], new int[states], new int[states], new (int, T)[states]);
        Array.Fill(_firstSource, None);
    }

    /// <summary>The probabilities, each within <c>Roundings</c> roundoffs of the truth, relatively. Every state must be able to reach the last.</summary>
    /// <param name="states">Their number.</param>
    /// <param name="transitions">Adds a state's positive rates, or its one-step probabilities, to a list, each target once.</param>
    /// <param name="arithmetic">The numbers to work in. A rate may be off by one roundoff.</param>
    /// <param name="budget">The job's limits.</param>
    public static (T[] Probabilities, double Roundings) Solve(int states, Action<int, List<(int To, T Rate)>> transitions, PositiveArithmetic<T> arithmetic, Budget budget)
    {
        var reduction = new StateReduction<T>(states, arithmetic, budget);
        var moves = new List<(int To, T Rate)>();
        for (var state = 0; state < states; state++)
        {
            moves.Clear();
            transitions(state, moves);
            reduction.Enter(state, moves);
        }

        for (var state = 0; state < states - 1; state++)
        {
            reduction.Eliminate(state);
        }

        return reduction.Restore();
    }

    private void Enter(int state, List<(int To, T Rate)> moves)
    {
        _budget.Spend(10 + moves.Count);
        var (entries, count) = (new (int To, T Rate)[moves.Count], 0);
        moves.Sort(static (a, b) => b.To - a.To);
        foreach (var move in moves)
        {
            if (move.To != state)
            {
                entries[count++] = move;
            }
        }

        _rows[state] = new(entries, count);
        _roundings += 2;
        Enlist(state);
    }

    private void Enlist(int state)
    {
        if (_rows[state] is { Count: > 0 } row && row.Entries[row.Count - 1].To is var earliest && earliest < state)
        {
            (_nextSource[state], _firstSource[earliest]) = (_firstSource[earliest], state);
        }
    }

    /// <summary>Watches the chain only outside state k: q(r, c) grows by q(r, k)·q(k, c)/Σq(k, ·).</summary>
    private void Eliminate(int state)
    {
        var exits = _rows[state].Entries.AsSpan(0, _rows[state].Count);
        var total = exits.Length > 0 ? exits[0].Rate : throw new DomainException("the chain has a state from which its last state cannot be reached");
        foreach (var exit in exits[1..])
        {
            total += exit.Rate;
        }

        for (var source = _firstSource[state]; source != None;)
        {
            var (row, next) = (_rows[source], _nextSource[source]);
            var ratio = row.Entries[row.Count - 1].Rate / total;
            _budget.Spend((row.Count + exits.Length) * _arithmetic.Cost);
            _inflows.Add((source, ratio));
            var count = Merge(row.Entries.AsSpan(0, row.Count - 1), exits, ratio, source);
            _rows[source] = row = new(count <= row.Entries.Length ? row.Entries : new (int, T)[2 * count], count);
            Array.Copy(_merged, row.Entries, count);
            Enlist(source);
            source = next;

            // A relative change of ε in one row moves no ratio of probabilities by more than 2ε (O'Cinneide).
            _roundings += (2 * (exits.Length + 2)) + 1;
        }

        _roundings += exits.Length + 2;
        (_rows[state], _inflowStart[state + 1]) = (default, _inflows.Count);
    }

    private int Merge(ReadOnlySpan<(int To, T Rate)> own, ReadOnlySpan<(int To, T Rate)> exits, T ratio, int self)
    {
        var (count, next) = (0, 0);
        foreach (ref readonly var exit in exits)
        {
            while (next < own.Length && own[next].To > exit.To)
            {
                _merged[count++] = own[next++];
            }

            if (exit.To != self)
            {
                var rate = ratio * exit.Rate;
                _merged[count++] = (exit.To, next < own.Length && own[next].To == exit.To ? own[next++].Rate + rate : rate);
            }
        }

        own[next..].CopyTo(_merged.AsSpan(count));
        return count + own.Length - next;
    }

    /// <summary>The flow out of state k equals the flow into it from the states that outlasted it.</summary>
    private (T[], double) Restore()
    {
        var weights = new T[_rows.Length];
        var total = weights[^1] = _arithmetic.From(1);
        for (var state = weights.Length - 2; state >= 0; state--)
        {
            _budget.Spend((2 + _inflowStart[state + 1] - _inflowStart[state]) * _arithmetic.Cost);
            for (var k = _inflowStart[state]; k < _inflowStart[state + 1]; k++)
            {
                weights[state] += weights[_inflows[k].From] * _inflows[k].Ratio;
            }

            total += weights[state];
        }

        for (var state = 0; state < weights.Length; state++)
        {
            _budget.Spend(_arithmetic.Cost);
            weights[state] /= total;
        }

        return (weights, (2 * _roundings) + weights.Length + 1);
    }

    /// <summary>A state's rates, with the latest target first.</summary>
    private readonly record struct Row((int To, T Rate)[] Entries, int Count);
}
