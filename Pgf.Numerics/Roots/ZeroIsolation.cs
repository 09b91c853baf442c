using System.Numerics;

namespace Pgf.Numerics.Roots;

/// <summary>
/// Separates the zeros in a disc about 0 by the argument principle. Cells are rectangles in the plane of w = log z, so
/// that none reaches outside the disc and zeros of any size are told apart. What doubles cannot separate is a cluster.
/// </summary>
internal sealed class ZeroIsolation(Func<Complex, LogSample?> probe, Budget budget)
{
    private const double ClusterSize = 1e-6;
    private const int NewtonSteps = 12;

    private readonly PhaseTracker _tracker = new(probe, budget);

    /// <summary>The number of zeros within the circle, or null if it meets a zero or a cut.</summary>
    public int? Count(double logRadius) => _tracker.Along(new(logRadius, 0), new(logRadius, Math.Tau))?.Count;

    /// <summary>The clusters within the circle, or null. With <paramref name="upperHalf"/>, most of those below the real axis are left out.</summary>
    public List<(Complex Point, int Count)>? Isolate(double logRadius, bool upperHalf)
    {
        var (inner, central) = Centre(logRadius);

        // The sides avoid the real axis and simple angles, where zeros like to lie.
        foreach (var margin in (ReadOnlySpan<double>)[0.0123, 0.0311, 0.0779])
        {
            var whole = new Cell(new(inner, -margin), new(logRadius, upperHalf ? Math.PI + (1.37 * margin) : Math.Tau - margin));
            List<(Complex, int)> found = central > 0 ? [(Complex.Zero, central)] : [];
            if (Around(whole) is { } contour && Search(whole, contour, found))
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>The greatest of a few circles that holds no more zeros than the least of them, and their number.</summary>
    private (double LogRadius, int Count) Centre(double logRadius)
    {
        var (inner, central) = (logRadius, Count(logRadius) ?? 0);
        for (var depth = 0.71; depth < 50 && central > 0; depth *= 2)
        {
            if (Count(logRadius - depth) is { } count && (count < central || inner == logRadius))
            {
                (inner, central) = (logRadius - depth, count);
            }
        }

        return (inner, central);
    }

    private PathIntegral? Around(Cell cell)
    {
        Complex right = new(cell.High.Real, cell.Low.Imaginary), left = new(cell.Low.Real, cell.High.Imaginary);
        return _tracker.Along(cell.Low, right) + _tracker.Along(right, cell.High) + _tracker.Along(cell.High, left) + _tracker.Along(left, cell.Low);
    }

    private bool Search(Cell cell, PathIntegral contour, List<(Complex, int)> found)
    {
        budget.Descend();
        if (contour.Count <= 0)
        {
            return contour.Count == 0;
        }

        var zero = Converge(cell, contour) ?? (cell.Size < ClusterSize && contour.Count > 1 ? contour.Centroid : null);
        if (zero is { } w)
        {
            found.Add((Complex.Exp(w), contour.Count));
            return true;
        }

        foreach (var share in (ReadOnlySpan<double>)[0.5, 0.43, 0.61, 0.29])
        {
            var (first, second) = cell.Split(share);
            if (cell.Size > 1e-11 && Around(first) is { } a && Around(second) is { } b && a.Count + b.Count == contour.Count)
            {
                return Search(first, a, found) && Search(second, b, found);
            }
        }

        return false;
    }

    /// <summary>Schröder's step −m·f/f′ from the centroid converges fast if all m zeros of the cell coincide.</summary>
    private Complex? Converge(Cell cell, PathIntegral contour)
    {
        var (w, last) = (contour.Centroid, double.PositiveInfinity);
        for (var i = 0; i < NewtonSteps && cell.Contains(w); i++)
        {
            var step = probe(w) is { } sample ? contour.Count / sample.Slope : 0;
            if (!(step.Magnitude < last))
            {
                return null;
            }

            (w, last) = (w - step, step.Magnitude);
            if (last < Math.Min(1e-7, 1e-4 * cell.Size))
            {
                var near = new Cell(w - new Complex(ClusterSize, ClusterSize), w + new Complex(ClusterSize, ClusterSize));
                var holdsAll = contour.Count == 1 || (cell.Contains(near.Low) && cell.Contains(near.High) && Around(near)?.Count == contour.Count);
                return cell.Contains(w) && holdsAll ? w : null;
            }
        }

        return null;
    }

    private readonly record struct Cell(Complex Low, Complex High)
    {
        public double Size => Math.Max(High.Real - Low.Real, High.Imaginary - Low.Imaginary);

        public bool Contains(Complex w) => w.Real >= Low.Real && w.Real <= High.Real && w.Imaginary >= Low.Imaginary && w.Imaginary <= High.Imaginary;

        /// <summary>Cuts the longer side. A cut in half falls on a point that the tracker has sampled.</summary>
        public (Cell, Cell) Split(double share)
        {
            var cut = share == 0.5 ? (Low + High) / 2 : Low + ((High - Low) * share);
            return High.Real - Low.Real == Size
                ? (new(Low, new(cut.Real, High.Imaginary)), new(new(cut.Real, Low.Imaginary), High))
                : (new(Low, new(High.Real, cut.Imaginary)), new(new(Low.Real, cut.Imaginary), High));
        }
    }
}
