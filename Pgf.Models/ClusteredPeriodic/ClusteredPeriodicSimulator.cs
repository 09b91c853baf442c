using Pgf.Models.Simulating;
using Pgf.Numerics;

namespace Pgf.Models;

/// <summary>
/// Draws the phases, and serves the cells for two periods, by when the queue repeats. Times are whole numbers of very short
/// ticks, so that a sojourn time which is whole comes out so.
/// </summary>
internal sealed class ClusteredPeriodicSimulator
{
    private const int TickBits = 52;

    private readonly int _cells;
    private readonly long _unit;
    private readonly long _period;
    private readonly long[] _phases;
    private readonly long[] _times;
    private readonly int[] _labels;
    private readonly long[] _ownSojourns;

    private ClusteredPeriodicSimulator(int sources, int cells, Rational period, Budget budget)
    {
        budget.Require(Limit.Terms, (double)sources * cells, "the number of cells in a period");
        var spare = TickBits - (int)period.Ceiling().GetBitLength();
        _unit = spare >= 16 ? 1L << spare : throw new PgfException("a simulation needs T below 2^36");
        (_cells, _period) = (cells, (long)(period * _unit).Floor());
        (_phases, _times, _labels, _ownSojourns) = (new long[sources], new long[sources * cells], new int[sources * cells], new long[cells]);
    }

    public static IEnumerable<(string Result, Interval Interval)> Run(Simulation run)
    {
        var (inputs, tallies) = (run.Inputs, new Dictionary<string, Tally>());
        var (others, last) = (inputs.Whole("K"), inputs.Whole("M"));
        var queue = new ClusteredPeriodicSimulator(others + 1, last + 1, inputs.Rational("T"), inputs.Budget);
        int? cell = inputs.Has("i") ? inputs.Whole("i") : null;
        double? level = inputs.Has("v") ? Math.Floor((inputs.Rational("v") * queue._unit).ToDouble()) : null;
        Tally Of(string label) => tallies.TryGetValue(label, out var tally) ? tally : tallies[label] = run.NewTally();
        while (run.Next())
        {
            inputs.Budget.Spend(20L * queue._times.Length);
            for (var source = 1; source <= others; source++)
            {
                queue._phases[source] = (long)(run.Uniform() * queue._period);
            }

            Of("overall_wait_dispersed").Add(queue.Serve(0, queue._period / queue._cells).MeanWait);
            Of("overall_wait_batch").Add(queue.Serve(0, 0).MeanWait);
            if (level is { } bound)
            {
                Of("work_cdf").Add(queue.Serve(1, queue._unit).WorkAtEnd <= bound);
            }

            Of("overall_wait").Add(queue.Serve(0, queue._unit).MeanWait);
            Of("mean_message_delay").Add(last + ((double)queue._ownSojourns[last] / queue._unit));
            if (cell is not { } own)
            {
                continue;
            }

            var ticks = queue._ownSojourns[own];
            Of("mean_sojourn").Add((double)ticks / queue._unit);
            Of("mean_wait").Add((double)(ticks - queue._unit) / queue._unit);
            if (level is { } v)
            {
                Of("sojourn_cdf").Add(ticks <= v);
                Of("sojourn_tail").Add(ticks > v);
                Of("sojourn_atom").Add(ticks == v);
            }
        }

        return tallies.Select(entry => (entry.Key, entry.Value.Mean));
    }

    /// <summary>Serves the sources from the one given on, each with its cells so far apart. Source 0 has the phase 0.</summary>
    private (double MeanWait, long WorkAtEnd) Serve(int firstSource, long spacing)
    {
        var count = 0;
        for (var label = firstSource * _cells; label < _times.Length; label++, count++)
        {
            (_times[count], _labels[count]) = ((_phases[label / _cells] + (label % _cells * spacing)) % _period, label);
        }

        Array.Sort(_times, _labels, 0, count);
        var (free, waits) = (0L, 0.0);
        for (var n = 0; n < count; n++)
        {
            free = Math.Max(free, _times[n]) + _unit;
        }

        free -= _period;
        for (var n = 0; n < count; n++)
        {
            waits += Math.Max(free - _times[n], 0);
            free = Math.Max(free, _times[n]) + _unit;
            if (_labels[n] < _cells)
            {
                _ownSojourns[_labels[n]] = free - _times[n];
            }
        }

        return (waits / _unit / count, Math.Max(free - _period, 0));
    }
}
