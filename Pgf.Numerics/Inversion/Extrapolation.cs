namespace Pgf.Numerics.Inversion;

/// <summary>Richardson's extrapolation of sums of m terms to m = ∞.</summary>
internal static class Extrapolation
{
    /// <summary>
    /// The limit of values whose error is a series in the odd powers of 1/m, or in the even ones. Of all orders it takes
    /// the one that changes least on dropping the last value or the first, and that change is its error.
    /// </summary>
    public static Ball Limit(IBallField<Ball> field, IReadOnlyList<(int Terms, Ball Value)> sums, bool oddPowers)
    {
        // With g = m for odd powers and 1 for even ones, g·(value − limit) is a polynomial in 1/m² that a divided difference removes.
        var recent = sums.TakeLast(16).ToArray();
        var nodes = Array.ConvertAll(recent, sum => field.From(new(1, (long)sum.Terms * sum.Terms)));
        var bottom = Array.ConvertAll(recent, sum => field.From(oddPowers ? sum.Terms : (long)sum.Terms * sum.Terms));
        var top = recent.Select((sum, i) => sum.Value * bottom[i]).ToArray();
        var best = Ball.NotFinite(field.Bits);
        for (var order = 1; order < recent.Length - 1; order++)
        {
            var lower = top[^1] / bottom[^1];
            for (var i = recent.Length - 1; i >= order; i--)
            {
                var gap = nodes[i] - nodes[i - order];
                (top[i], bottom[i]) = (field.Divide(top[i] - top[i - 1], gap), field.Divide(bottom[i] - bottom[i - 1], gap));
            }

            var limit = top[^1] / bottom[^1];
            var estimate = limit.Widen((limit - (top[^2] / bottom[^2])).Log2Size + 1).Widen((limit - lower).Log2Size);
            best = estimate.Log2Radius < best.Log2Radius ? estimate : best;
        }

        return best;
    }
}
