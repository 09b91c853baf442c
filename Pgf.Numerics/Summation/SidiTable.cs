namespace Pgf.Numerics.Summation;

/// <summary>
/// The limit S of sums Sₖ = S + ωₖ·(a series in x), as a quotient of divided differences of Sₖ/ωₖ and 1/ωₖ
/// (the W-algorithm: Sidi, "Practical Extrapolation Methods").
/// </summary>
internal sealed class SidiTable<T>
    where T : struct, IBall<T>
{
    /// <summary>An estimate is trusted as far as it agrees with this many before it.</summary>
    private const int Witnesses = 3;

    private readonly List<Row> _rows = [];

    /// <summary>Adds a sum. Of the estimates from each first node to this one, gives the narrowest, with their spread in its radius.</summary>
    public (T Value, bool IsAtRounding)? Add(T x, T sum, T scale)
    {
        _rows.Add(new(x) { Top = sum / scale, Bottom = scale / (scale * scale) });
        (T Value, bool IsAtRounding)? best = null;
        for (var i = _rows.Count - 2; i >= 0; i--)
        {
            var row = _rows[i];
            (row.Top, row.Bottom) = ((_rows[i + 1].Top - row.Top) / (x - row.X), (_rows[i + 1].Bottom - row.Bottom) / (x - row.X));
            var estimate = row.Top / row.Bottom;
            if (row.Estimates.Count > Witnesses && row.Estimates[^Witnesses..].TrueForAll(earlier => earlier.IsFinite))
            {
                var spread = row.Estimates[^Witnesses..].Max(earlier => (earlier - estimate).Log2Size);
                var candidate = estimate.Widen(spread + 2);
                best = best?.Value.Log2Radius <= candidate.Log2Radius ? best : (candidate, spread <= estimate.Log2Radius + 4);
            }

            row.Estimates.Add(estimate);
        }

        return best;
    }

    private sealed record Row(T X)
    {
        public T Top { get; set; }

        public T Bottom { get; set; }

        public List<T> Estimates { get; } = [];
    }
}
