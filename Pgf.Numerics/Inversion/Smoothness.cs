namespace Pgf.Numerics.Inversion;

/// <summary>
/// How much of the circle a lattice law needs far from 0. Where its probabilities vary smoothly, only an arc around the
/// real axis contributes. The arc is narrowed by induction: at each of 256, 1024, 4096, … the arc known to suffice is
/// compared with narrower ones, beginning with the whole circle.
/// </summary>
internal sealed class Smoothness(MomentFunction function)
{
    /// <summary>Each window is compared with one this much narrower.</summary>
    public const double Narrower = 0.8;

    private const int FirstLevel = 256;
    private const int DifferenceOrder = 16;

    private readonly Dictionary<int, List<double>> _arcs = [];

    /// <summary>The number of terms to begin with on a contour. Small circles are taken whole, which needs no assumption.</summary>
    public double Terms(Contour contour, long last, int digits)
    {
        var half = contour.Period.ToDouble() / 2;
        if (half <= (digits <= Accuracy.FastDigits ? 8192 : 2048))
        {
            return half;
        }

        var arc = Arc((long)contour.First.Numerator, Math.Max(digits, Accuracy.FastDigits));
        return arc > 0.5 || HasEcho(contour, last, arc) ? half : arc * half / Narrower;
    }

    /// <summary>The share of the circle that suffices from x on.</summary>
    private double Arc(long x, int digits)
    {
        var arcs = _arcs.TryGetValue(digits, out var known) ? known : _arcs[digits] = [1];
        var level = 0;
        for (long n = FirstLevel; n <= x; n *= 4)
        {
            if (++level == arcs.Count)
            {
                arcs.Add(Narrow(n, arcs[^1], digits));
            }
        }

        return arcs[level];
    }

    private double Narrow(long n, double arc, int digits)
    {
        var depth = Deepening.FirstDepth(n, digits);
        var profile = new ChernoffProfile(function, Quantity.Point, n, depth);
        if (profile.Vanishes || Deepening.Plan(profile, depth, digits) is not { } contour)
        {
            return arc;
        }

        // Roughness that is lost in the noise of doubles here has fallen much further by the next level.
        var spectrum = new Spectrum(function, contour);
        var half = contour.Period.ToDouble() / 2;
        var widest = spectrum.WindowOf(arc * half);
        var value = spectrum.AccurateSum(widest, digits > Accuracy.FastDigits ? digits : 6);
        var shift = new Shift((long)(half / 64) | 1, (long)contour.Period.Numerator);
        var shifted = spectrum.Sum(widest, shift);
        var target = contour.Target(value, digits);
        bool Agrees(Ball a, Ball b) => (a - b).Widen(target).ContainsZero;
        for (var terms = widest.Terms * Narrower; terms > 32 && !value.ContainsZero; terms *= Narrower)
        {
            var window = spectrum.WindowOf(terms);
            if (!Agrees(spectrum.Sum(window), value) || !Agrees(spectrum.Sum(window, shift), shifted))
            {
                break;
            }

            arc = window.Terms / half;
        }

        return arc;
    }

    /// <summary>
    /// Whether a part of the law that lies on a coarser lattice sets in near here, unseen by the levels before. It makes a
    /// narrow peak at 2π/p for a prime p, which a high difference picks out from the slow variation that small values cause.
    /// </summary>
    private bool HasEcho(Contour contour, long last, double arc)
    {
        var n = (long)contour.Period.Numerator;
        var stride = Math.Max(1, n / (2 * last));
        var line = function.Line(function.Source.Fast(), contour with { Quantity = Quantity.Point, First = 0 });
        var tolerance = contour.Log2Tolerance + (contour.Tilt * contour.First.ToDouble() / Accuracy.Ln2) + 16;
        var differences = new FastBall[DifferenceOrder + 1];
        foreach (var prime in Lattice.Primes)
        {
            if (n / prime < Math.Max(4 * DifferenceOrder * stride, arc * n / 4))
            {
                break;
            }

            for (var k = 0; k <= DifferenceOrder; k++)
            {
                differences[k] = line((n / prime) + ((k - (DifferenceOrder / 2)) * stride));
                for (var i = k - 1; i >= 0; i--)
                {
                    differences[i] = (differences[i + 1] - differences[i]).ScaleB(-1);
                }
            }

            if (!differences[0].Widen(tolerance).ContainsZero)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves the point of a sum along by some steps.</summary>
    private sealed class Shift(long steps, long period) : ISampleFactor
    {
        private readonly List<Ball> _powers = [];

        public FastBall Fast(int j) => FastBallField.Instance.RootOfUnity((long)(-(Int128)steps * j % period), period);

        public Ball Fine(BallField field, int j)
        {
            while (_powers.Count <= j)
            {
                _powers.Add(_powers.Count < 2 ? field.RootOfUnity(-steps * _powers.Count, period) : field.Multiply(_powers[^1], _powers[1]));
            }

            return _powers[j];
        }
    }
}
