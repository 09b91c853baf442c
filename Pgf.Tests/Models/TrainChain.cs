namespace Pgf.Tests.Models;

/// <summary>The train queue as a truncated Markov chain on the last slot's arrivals and the contents, for light loads and at most one start a class.</summary>
internal static class TrainChain
{
    private const int MostArrivals = 6;
    private const int MostPackets = 30;
    private const int Slots = 130;
    private const double Negligible = 1e-17;

    /// <summary>The law of (a₁, a₂, u₁, u₂). <paramref name="starts"/> holds the chances of i starts of class 1 and j of class 2.</summary>
    public static double[,,,] Solve(double[,] starts, double sigma1, double sigma2)
    {
        var law = Empty();
        law[0, 0, 0, 0] = 1;
        for (var slot = 0; slot < Slots; slot++)
        {
            law = Step(law, (next, a1, a2, u1, u2, mass) => Thin(a1, sigma1, (kept, chance) => next[kept, a2, Math.Max(u1 - 1, 0), u1 > 0 ? u2 : Math.Max(u2 - 1, 0)] += mass * chance));
            law = Step(law, (next, a1, a2, u1, u2, mass) => Thin(a2, sigma2, (kept, chance) => next[a1, kept, u1, u2] += mass * chance));
            law = Step(law, (next, a1, a2, u1, u2, mass) =>
            {
                foreach (var (i, j) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
                {
                    var (b1, b2) = (Math.Min(a1 + i, MostArrivals), Math.Min(a2 + j, MostArrivals));
                    next[b1, b2, Math.Min(u1 + b1, MostPackets), Math.Min(u2 + b2, MostPackets)] += mass * starts[i, j];
                }
            });
        }

        return law;
    }

    public static double Mean(double[,,,] law, Func<int, int, double> value) => Sum(law, (_, u1, u2) => value(u1, u2));

    public static double Variance(double[,,,] law, Func<int, int, double> value) => Mean(law, (u1, u2) => Math.Pow(value(u1, u2), 2)) - Math.Pow(Mean(law, value), 2);

    /// <summary>The share of class-2 departures that arrived a slot before: those served while all class-2 packets present are new.</summary>
    public static double PromptShare(double[,,,] law) =>
        Sum(law, (a2, u1, u2) => u1 == 0 && u2 > 0 && u2 == a2 ? 1 : 0) / Sum(law, (_, u1, u2) => u1 == 0 && u2 > 0 ? 1 : 0);

    private static double Sum(double[,,,] law, Func<int, int, int, double> value)
    {
        var sum = 0.0;
        Step(law, (_, _, a2, u1, u2, mass) => sum += mass * value(a2, u1, u2));
        return sum;
    }

    private static double[,,,] Empty() => new double[MostArrivals + 1, MostArrivals + 1, MostPackets + 1, MostPackets + 1];

    private static void Thin(int count, double keeps, Action<int, double> add)
    {
        for (var (kept, ways) = (0, 1.0); kept <= count; ways = ways * (count - kept) / ++kept)
        {
            add(kept, ways * Math.Pow(keeps, kept) * Math.Pow(1 - keeps, count - kept));
        }
    }

    private static double[,,,] Step(double[,,,] law, Action<double[,,,], int, int, int, int, double> move)
    {
        const int Sizes = MostPackets + 1, Counts = MostArrivals + 1;
        var next = Empty();
        for (var state = 0; state < law.Length; state++)
        {
            var (a1, a2, u1, u2) = (state / (Counts * Sizes * Sizes), state / (Sizes * Sizes) % Counts, state / Sizes % Sizes, state % Sizes);
            if (law[a1, a2, u1, u2] > Negligible)
            {
                move(next, a1, a2, u1, u2, law[a1, a2, u1, u2]);
            }
        }

        return next;
    }
}
