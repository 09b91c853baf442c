using Pgf.Numerics;

namespace Pgf.Tests.Models;

/// <summary>Steps 1 to 15 of Lee and Kim, with the misprints mended, in exact arithmetic. It needs T ≥ 2 and D ≥ 2.</summary>
internal static class PushOutRecursion
{
    public static Dictionary<(int I, int J), Rational> Solve(Rational lambda1, Rational lambda2, Rational mu, int b, int t, int d)
    {
        var total = lambda1 + lambda2 + mu;
        Rational[] Coefficients(Rational first, Rational rate, Rational arrival) =>
            [.. Enumerable.Range(0, b).Aggregate(new List<Rational> { 1 / first }, (list, _) => [.. list, 1 / (rate - (mu * arrival * list[^1]))])];
        var (alongJ, alongI, atCap) = (Coefficients(lambda1 + mu, total, lambda2), Coefficients(total, total, lambda1), Coefficients(lambda1 + mu, lambda1 + mu, lambda1));
        Rational Run(Rational[] c, int from, int to) => c[from..(to + 1)].Aggregate(Rational.Pow(mu, to - from), (product, factor) => product * factor);
        Linear Sum(int last, Func<int, Linear> term) => Enumerable.Range(0, last + 1).Aggregate(default(Linear), (sum, n) => sum + term(n));

        var p = new Dictionary<(int I, int J), Linear> { [(0, 0)] = new(1, 0), [(b, 0)] = new(0, 1) };
        Linear P(int i, int j) => i < 0 || j < 0 ? default : p[(i, j)];
        for (var i = 0; i <= t - 2; i++)
        {
            for (var j = 1; j <= d; j++)
            {
                p[(i, j)] = (lambda2 * alongJ[d - j] * P(i, j - 1)) + (lambda1 * Sum(d - j, n => Run(alongJ, n, d - j) * P(i - 1, d - n)));   // (2.19), (2.24)
            }

            p[(i + 1, 0)] = lambda1 / mu * Sum(d, j => P(i, j));   // (2.25), (2.28)
        }

        for (var j = 0; j <= d; j++)
        {
            if (j > 0)
            {
                p[(t - 1, j)] = 1 / mu * ((total * P(t - 1, j - 1)) - (lambda1 * P(t - 2, j - 1)) - (lambda2 * P(t - 1, j - 2)) - (mu * P(t, j - 1)));   // (2.33), (2.35), (2.38)
            }

            if (j > 0 && j < d)
            {
                p[(b - j, j)] = ((j == 1 ? mu : lambda1 + mu) / lambda1 * P(b - j + 1, j - 1)) - P(b - j, j - 1) - (lambda2 / lambda1 * P(b - j + 1, j - 2));   // (2.32a), (2.36)
            }

            var (c, top) = j < d ? (alongI, b - j - 1) : (atCap, b - d);
            for (var i = t; i <= top; i++)
            {
                // (2.27), (2.34), (2.37), (2.39)
                p[(i, j)] = (lambda1 * c[top - i] * P(i - 1, j)) + (lambda2 * Sum(top - i, n => Run(c, n, top - i) * P(top - n, j - 1))) + (j < d ? mu * Run(c, 0, top - i) * P(b - j, j) : default);
            }
        }

        var balance = ((lambda1 + mu) * P(t - 1, d)) - (lambda2 * P(t - 1, d - 1)) - (lambda1 * P(t - 2, d)) - (mu * P(t, d));
        var weights = p.ToDictionary(entry => entry.Key, entry => entry.Value.X - (entry.Value.Z * balance.X / balance.Z));   // (2.40)
        var mass = weights.Values.Aggregate(mu / (lambda1 + lambda2), (sum, weight) => sum + weight);
        return weights.ToDictionary(entry => entry.Key, entry => entry.Value / mass);
    }

    /// <summary>X·P(0, 0) + Z·P(B, 0).</summary>
    private readonly record struct Linear(Rational X, Rational Z)
    {
        public static Linear operator +(Linear a, Linear b) => new(a.X + b.X, a.Z + b.Z);

        public static Linear operator -(Linear a, Linear b) => new(a.X - b.X, a.Z - b.Z);

        public static Linear operator *(Rational factor, Linear a) => new(factor * a.X, factor * a.Z);
    }
}
