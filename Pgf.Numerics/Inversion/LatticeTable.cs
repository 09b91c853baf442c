namespace Pgf.Numerics.Inversion;

/// <summary>Fills in the probabilities of a lattice law in blocks, each as long as one circle can serve with relative accuracy.</summary>
internal sealed class LatticeTable<T>(LatticeInversion inversion, IBallField<T> field, T[] points, int digits)
    where T : struct, IBall<T>
{
    private MomentFunction Function => inversion.Function;

    /// <summary>Improves every point that lacks its digits. If some look like 0, <paramref name="findZeros"/> may settle them first.</summary>
    public void Fill(Action<int> findZeros)
    {
        List<(int First, int Last, double Depth)> blocks = [];
        for (var (first, width) = (0, 64L); first < points.Length; first++)
        {
            if (Accuracy.Meets(points[first], digits))
            {
                continue;
            }

            var last = (int)Math.Min(points.Length - 1, first + Math.Min(4 * width, (3L * first) + 256));
            var depth = Deepening.FirstDepth(last, digits);
            last = Cover(first, last, depth, optional: false);
            blocks.Add((first, last, depth));
            (first, width) = (last, last - first + 1);
        }

        if (Array.FindLastIndex(points, point => point.ContainsZero && !Accuracy.Meets(point, digits)) is >= 0 and var zero)
        {
            findZeros(zero);
        }

        blocks.ForEach(block => Deepen(block.First, block.Last, block.Depth));
        if (points.Any(point => !point.IsFinite))
        {
            throw Accuracy.Inaccurate(Function.Source.Name);
        }
    }

    private void Deepen(int first, int last, double depth)
    {
        for (var round = 0; round < Deepening.Rounds; round++)
        {
            int[] poor = [.. Enumerable.Range(first, last - first + 1).Where(k => !Accuracy.Meets(points[k], digits))];
            if (poor.Length == 0)
            {
                return;
            }

            int[] visible = [.. poor.Where(k => !points[k].ContainsZero)];
            depth = visible.Length > 0
                ? depth + 2 + (visible.Max(k => points[k].Log2Radius - points[k].Log2Size) * Accuracy.Ln2) + (digits * Accuracy.Ln10)
                : Deepening.NextDepth(depth, round, new ChernoffProfile(Function, Quantity.Point, poor[0], depth).Log2Bound, null, digits);
            var range = visible.Length > 0 ? visible : poor;
            for (var from = range[0]; from <= range[^1]; from++)
            {
                from = Accuracy.Meets(points[from], digits) ? from : Cover(from, range[^1], depth, optional: visible.Length == 0);
            }
        }
    }

    /// <summary>Covers as much of the range as one circle can, from its start, and gives the last point covered.</summary>
    private int Cover(int first, int last, double depth, bool optional)
    {
        var start = new ChernoffProfile(Function, Quantity.Point, first, depth);
        if (start.Vanishes)
        {
            return Vanish(first, start, depth);
        }

        // A table asks for fewer digits than doubles hold, and spends the rest on longer blocks.
        var loss = Deepening.Loss(depth, digits) + 1;
        for (; ; last = first + ((last - first) * 2 / 3))
        {
            var end = last == first ? start : new(Function, Quantity.Point, last, depth);
            if (!end.Vanishes && start.Plan(end, last == first ? depth : loss, powerOfTwo: true) is { } contour)
            {
                var terms = inversion.Smoothness.Terms(contour, last, digits);
                if (!optional || Deepening.IsAffordable(contour.Period.ToDouble(), depth))
                {
                    Transform(new(Function, contour), terms, first, last - first + 1);
                }

                return last;
            }

            if (last == first)
            {
                throw Accuracy.Inaccurate(Function.Source.Name);
            }
        }
    }

    /// <summary>Sets to 0 the whole run of points, before or after the support, that begins here.</summary>
    private int Vanish(int first, ChernoffProfile start, double depth)
    {
        var (last, bound) = (start.Saddle > 0 ? points.Length - 1 : first, start.Log2Bound);
        for (var beyond = points.Length; beyond - last > 1;)
        {
            var middle = (last + beyond) / 2;
            var profile = new ChernoffProfile(Function, Quantity.Point, middle, depth);
            (last, beyond, bound) = profile.Vanishes && profile.Saddle < 0 ? (middle, beyond, profile.Log2Bound) : (last, middle, bound);
        }

        var zero = field.Zero.Widen(Math.Max(bound, Accuracy.Negligible - 30));
        for (var k = first; k <= last; k++)
        {
            Store(k, zero);
        }

        return last;
    }

    private void Transform(Spectrum spectrum, double terms, int first, int count)
    {
        var (contour, scale) = (spectrum.Contour, spectrum.Scale.Log2Size);
        for (; ; terms *= 1.5)
        {
            var window = spectrum.WindowOf(terms);
            var block = new FourierBlock(spectrum, window, window.IsWholeCircle ? window : spectrum.WindowOf(Smoothness.Narrower * terms), count, Function.Source.Budget);
            var (sums, change) = block.Fast();

            // The least sum sets the error to aim for.
            var (least, shortfall) = Survey(sums);
            var target = Math.Max(contour.Log2Tolerance - scale, least - (digits * Accuracy.BitsPerDigit) - 0.5);
            var isFast = Math.Log2(block.FastFloor()) < target - 1;
            if (change > target - 1 && !window.IsWholeCircle)
            {
                continue;
            }

            if (shortfall > 0)
            {
                spectrum.Refine(window, target + scale - 1, isFast ? least + scale + 2 : double.PositiveInfinity);
                isFast = Math.Log2(block.FastFloor()) < target - 1;
                (sums, change) = isFast ? block.Fast() : (sums, change);
            }

            var (fine, fineChange) = isFast || shortfall <= 0 ? (null, change) : block.Fine();
            if (fineChange > target - 1 && !window.IsWholeCircle)
            {
                continue;
            }

            if (fine is null)
            {
                Untilt(FastBallField.Instance, spectrum, sums, first);
            }
            else
            {
                Untilt(spectrum.Field, spectrum, fine, first);
            }

            return;
        }
    }

    /// <summary>log₂ of the least sum, which is −∞ if any looks like 0, and by how many bits any falls short.</summary>
    private (double Least, double Shortfall) Survey(FastBall[] sums)
    {
        double least = double.PositiveInfinity, worst = 0;
        foreach (var sum in sums)
        {
            var size = Math.Max(0, Math.Abs(sum.Re) - sum.Radius);
            least = Math.Min(least, Magnitude.Shift(size, sum.Exponent));
            worst = Math.Max(worst, sum.Radius / size);
        }

        return (Math.Log2(least), Math.Log2(worst) + (digits * Accuracy.BitsPerDigit) + 0.1);
    }

    private void Untilt<TSum>(IBallField<TSum> arithmetic, Spectrum spectrum, TSum[] sums, int first)
        where TSum : struct, IBall<TSum>
    {
        var scale = arithmetic.Convert(spectrum.Scale);
        var aliasing = arithmetic.Zero.Widen(spectrum.Contour.Log2Aliasing - spectrum.Scale.Log2Size);
        var tilt = arithmetic.FromComplex(-spectrum.Contour.Tilt);
        var (step, factor) = (arithmetic.Exp(tilt), scale);
        for (var k = 0; k < sums.Length; k++)
        {
            // A fresh exponential now and then keeps rounding from building up.
            factor = k % 64 == 0 ? scale * arithmetic.Exp(tilt * arithmetic.From(k)) : factor * step;
            Store(first + k, field.Convert(Accuracy.Settle((sums[k] + aliasing) * factor, Function.Source.Name)));
        }
    }

    private void Store(int index, T value)
    {
        Function.Source.Budget.Spend(5);
        points[index] = points[index].IsFinite && points[index].Log2Radius <= value.Log2Radius ? points[index] : value;
    }
}
