namespace Pgf.Tests.Examples;

/// <summary>Laws as plain tables of probabilities, and chains run until they settle. It shares nothing with the engine.</summary>
internal static class Enumeration
{
    public static double Mean(this double[] law) => law.Select((p, n) => p * n).Sum();

    public static double Variance(this double[] law) => law.Select((p, n) => p * n * n).Sum() - Math.Pow(law.Mean(), 2);

    public static double FactorialMoment(this double[] law, int order) => law.Select((p, n) => p * Falling(n, order)).Sum();

    public static double Falling(int n, int order) => Enumerable.Range(0, order).Aggregate(1.0, (product, i) => product * (n - i));

    public static double[] Poisson(double mean, int length = 40) =>
        [.. Enumerable.Range(0, length).Select(n => Math.Exp(-mean) * Math.Pow(mean, n) / Falling(n, n))];

    public static double[] Plus(this double[] a, double[] b, int length = 400)
    {
        var sum = new double[Math.Min(a.Length + b.Length - 1, length)];
        for (var i = 0; i < a.Length; i++)
        {
            for (var j = 0; j < b.Length && i + j < sum.Length; j++)
            {
                sum[i + j] += a[i] * b[j];
            }
        }

        return sum;
    }

    public static double[] Copies(this double[] law, int count) => Enumerable.Range(0, count).Aggregate(new[] { 1.0 }, (sum, _) => sum.Plus(law));

    /// <summary>The sum of a random number of terms.</summary>
    public static double[] Compound(double[] count, double[] term)
    {
        var (total, copies) = (new double[400], new[] { 1.0 });
        foreach (var chance in count[..(Array.FindLastIndex(count, p => p > 1e-18) + 1)])
        {
            for (var n = 0; n < copies.Length; n++)
            {
                total[n] += chance * copies[n];
            }

            copies = copies.Plus(term);
        }

        return total;
    }

    /// <summary>The steps until a count that starts at 1, and loses 1 and gains a draw in each step, reaches 0.</summary>
    public static double[] TimeToEmpty(double[] gain)
    {
        var (times, present) = (new List<double> { 0 }, new[] { 0.0, 1 });
        while (present.Sum() > 1e-17)
        {
            present = present[1..].Plus(gain, 120);
            times.Add(present[0]);
            present[0] = 0;
        }

        return [.. times];
    }

    public static Dictionary<T, double> Stationary<T>(T start, Func<T, IEnumerable<(T Next, double Chance)>> step)
    {
        var moves = new Dictionary<T, (T Next, double Chance)[]>();
        var law = new Dictionary<T, double> { [start] = 1 };
        for (var change = 1.0; change > 1e-14;)
        {
            var next = new Dictionary<T, double>();
            foreach (var (state, chance) in law.Where(pair => pair.Value > 1e-18))
            {
                foreach (var move in moves.TryGetValue(state, out var known) ? known : moves[state] = [.. step(state)])
                {
                    next[move.Next] = next.GetValueOrDefault(move.Next) + (chance * move.Chance);
                }
            }

            (law, change) = (next, next.Max(pair => Math.Abs(pair.Value - law.GetValueOrDefault(pair.Key))));
        }

        return law;
    }

    public static IEnumerable<(int Value, double Chance)> Draws(this double[] law) => law.Select((p, n) => (n, p));

    public static double[] Marginal<T>(this Dictionary<T, double> law, Func<T, int> part) =>
        [.. Enumerable.Range(0, law.Keys.Max(part) + 1).Select(n => law.Where(pair => part(pair.Key) == n).Sum(pair => pair.Value))];
}
