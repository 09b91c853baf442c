using Pgf.Numerics;

namespace Pgf.Tests.Models;

/// <summary>
/// Every way that the other sources' phases can lie: each in a half of a time unit, and in each order within those halves. All
/// are equally likely. Within one, no arrival or departure passes another or a multiple of 1/2, and times are linear in the
/// phases. So its centre gives probabilities at such multiples, and means, exactly.
/// </summary>
internal sealed class PhaseEnumeration
{
    private readonly int _cells;
    private readonly int _period;
    private readonly List<int[]> _phases = [];

    public PhaseEnumeration(int others, int last, double period)
    {
        (Unit, _cells, _period) = (2 * (others + 1), last + 1, (int)(2 * period) * (others + 1));
        Place([0]);

        void Place(int[] placed)
        {
            if (placed.Length > others)
            {
                _phases.Add(placed);
                return;
            }

            // The sources are alike, so the n-th may be taken as the n-th in the order.
            for (var phase = placed.Length; phase < _period; phase += others + 1)
            {
                Place([.. placed, phase]);
            }
        }
    }

    /// <summary>The ticks in a time unit.</summary>
    public int Unit { get; }

    public static Rational Mean<T>(T[] outcomes, Func<T, Rational> value) => outcomes.Aggregate(Rational.Zero, (sum, outcome) => sum + value(outcome)) / outcomes.Length;

    /// <summary>For each way, the ticks that each cell of source 0 stays, if a source's cells come so many ticks apart.</summary>
    public int[][] Sojourns(int spacing) => [.. _phases.Select(phases =>
    {
        var (free, stays) = (0, new int[_cells]);
        foreach (var (time, source, cell) in Arrivals(phases, spacing))
        {
            free = Math.Max(free, time) + Unit;
            stays[cell] = source == 0 && time < 3 * _period ? free - time : stays[cell];
        }

        return stays;
    })];

    /// <summary>For each way, the ticks of work that the other sources leave at the end of a period.</summary>
    public int[] Work() => [.. _phases.Select(phases => Math.Max(
        0, Arrivals(phases, Unit).Where(arrival => arrival.Source > 0 && arrival.Time < 2 * _period).Aggregate(0, (free, arrival) => Math.Max(free, arrival.Time) + Unit) - (2 * _period)))];

    private IEnumerable<(int Time, int Source, int Cell)> Arrivals(int[] phases, int spacing) =>
        (from lap in Enumerable.Range(0, 3)
         from source in Enumerable.Range(0, phases.Length)
         from cell in Enumerable.Range(0, _cells)
         select ((lap * _period) + phases[source] + (cell * spacing), source, cell)).Order();
}
