using MathNet.Numerics.RootFinding;

namespace Pgf.Numerics.Roots;

/// <summary>
/// The real roots that a change of sign shows, on a grid that is fine near 0 and 1 and geometric elsewhere.
/// Brent's method finds each in doubles, and the secant method then gives it the full precision.
/// </summary>
internal static class RealRoots
{
    private const int Octaves = 40;
    private const int SecantSteps = 40;

    public static List<Ball> Of(BallField field, Func<Ball, Ball> function)
    {
        Ball At(Ball x)
        {
            try
            {
                return function(x);
            }
            catch (DomainException)
            {
                return Ball.NotFinite(field.Bits);
            }
        }

        double[] steps = [.. Enumerable.Range(-2 * Octaves, 4 * Octaves).Select(k => Math.Pow(2, (k + 0.3) / 2))];
        var grid = steps.SelectMany(step => new[] { -step, step, 1 - (Math.Min(step, 1) / 2), 1 + step }).Concat(Enumerable.Range(0, 64).Select(k => (k + 0.3) / 64));
        var samples = grid.Distinct().Order().Select(x => (X: x, At(field.FromComplex(x)).Sign)).Where(sample => sample.Sign != 0).ToList();
        List<Ball> roots = [];
        foreach (var (low, high) in samples.Zip(samples.Skip(1)).Where(pair => pair.First.Sign != pair.Second.Sign))
        {
            var width = high.X - low.X;
            var start = Brent.TryFindRoot(x => At(field.FromComplex(x)).ToComplex().Real, low.X, high.X, 1e-6 * width, 100, out var root) ? root : low.X + (width / 2);

            // A change of sign may also be a pole, from which the secant method runs away.
            if (Refine(field, At, field.FromComplex(start), field.FromComplex(start + (1e-3 * width))) is { } refined && Math.Abs(refined.ToComplex().Real - start) <= width)
            {
                roots.Add(refined);
            }
        }

        return roots;
    }

    /// <summary>A ball at whose two ends the function has opposite signs, or null.</summary>
    private static Ball? Refine(BallField field, Func<Ball, Ball> function, Ball x, Ball before)
    {
        var (valueBefore, slope) = (function(before), default(Ball));
        for (var i = 0; i < SecantSteps; i++)
        {
            var value = function(x);
            slope = (value - valueBefore) / (x - before) is { ContainsZero: false } secant ? secant : slope;
            var step = value / slope;
            if (!step.IsFinite)
            {
                break;
            }

            var noise = Math.Max(step.Log2Radius, x.Log2Size - field.Bits);
            if (step.Log2Size <= noise + 2 || step.Log2Size < -4 * field.Bits)
            {
                var radius = (long)Math.Max(noise, -4 * field.Bits) + 8;
                return function(x - field.One.ScaleB(radius)).Sign * function(x + field.One.ScaleB(radius)).Sign < 0 ? x.Widen(radius) : null;
            }

            (before, valueBefore, x) = (x, value, (x - step).Midpoint);
        }

        return null;
    }
}
