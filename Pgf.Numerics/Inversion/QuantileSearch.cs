using System.Numerics;

namespace Pgf.Numerics.Inversion;

/// <summary>No finite value reaches the level of a quantile.</summary>
internal sealed class UnboundedQuantileException(string message) : DomainException(message);

/// <summary>A probability of one side of x, to some digits.</summary>
internal delegate Ball SideProbability(Rational x, bool above, bool inclusive, int digits);

/// <summary>
/// The least x with Pr[X ≤ x] ≥ p, by the secant method within a bracket, on the logarithm of the smaller side.
/// A probability that cannot be told from p with two more digits than were asked for (on a lattice, over twice as many) is taken to equal it.
/// </summary>
internal sealed class QuantileSearch(IInversion inversion, SideProbability side, Rational p, int digits)
{
    private readonly BallField _field = new(Accuracy.BitsFor((2 * digits) + 20), inversion.Function.Source.Budget);
    private readonly Lattice? _lattice = inversion.Lattice;
    private readonly bool _above = 2 * p > 1;
    private int _working = 6;

    private string Name => inversion.Function.Source.Name;

    public Ball Find()
    {
        if (p.IsOne)
        {
            return UpperEnd();
        }

        var low = Try(0);
        if (low.IsReached)
        {
            return Place(0);
        }

        // On a lattice the search runs over the index of the point.
        var high = Try(Start());
        for (var growth = 1; !high.IsReached; growth = Math.Min(growth + 1, 16))
        {
            (low, high) = (high, Try(high.X * Rational.Pow(2, (growth + 1) / 2)));
        }

        return BeginsGap(high) ? Around(high.X) : Narrow(low, high);
    }

    private Ball Narrow(Trial low, Trial high)
    {
        var (previous, latest, slow, unclear) = (low, high, 0, 0);
        for (var step = 0; ; step++)
        {
            var width = high.X - low.X;
            var tolerance = _lattice is null ? high.X * Rational.Pow(10, -digits) : 1;
            if (high.IsAtom || width <= (_lattice is null ? tolerance * new Rational(19, 10) : 1))
            {
                return _lattice is not null || high.IsAtom ? Place(high.X) : Between(low.X, high.X);
            }

            var isFlat = _lattice is null && high.Gap.IsFinite && high.Gap.ContainsZero && previous.Gap.IsFinite && previous.Gap.ContainsZero;
            var x = slow < 2 && !isFlat && Secant(previous, latest) is { } secant && secant >= low.X && secant <= high.X ? Nudged(secant, low.X, high.X, tolerance) : Split(low.X, high.X, step);
            var trial = Try(x);
            if (trial.IsUnclear && trial.Gap.Log2Radius < -24 && x / 30_000_000 is var blur
                && Try(x - blur) is { IsReached: false } && Try(x + blur) is { IsReached: true, IsUnclear: false })
            {
                // Beside a kink the probabilities have fewer digits, and so has the quantile.
                return Between(x - blur, x + blur);
            }

            if (trial.IsUnclear)
            {
                // The point is too close to an atom. The next ones are tried for being that atom.
                slow = 2;
                if (++unclear < 4)
                {
                    continue;
                }

                return width * 1000 < high.X ? Between(low.X, high.X) : throw new UndeterminedException($"the quantile of {Name} cannot be found: it lies at or near an atom that could not be located");
            }

            if (BeginsGap(trial))
            {
                return Around(x);
            }

            (previous, latest) = (latest, trial);
            (low, high) = latest.IsReached ? (low, latest) : (latest, high);
            slow = latest.Gap.Log2Size < Math.Min(previous.Gap.Log2Size, (latest.IsReached ? low : high).Gap.Log2Size) - 1 ? 0 : slow >= 2 && step % 3 == 2 ? 1 : slow + 1;
        }
    }

    /// <summary>
    /// The guess, moved towards the further end of the bracket by most of the tolerance. So the last two points
    /// fall on either side of the quantile, and not on it, where their side could not be told.
    /// </summary>
    private Rational Nudged(Rational guess, Rational low, Rational high, Rational tolerance)
    {
        if (_lattice is not null)
        {
            return BigInteger.Clamp(guess.Ceiling(), low.Numerator + 1, high.Numerator - 1);
        }

        var grain = Rational.Pow(2, (int)_field.From(tolerance).Log2Size - 8);
        return ((guess + (tolerance * new Rational(high - guess > guess - low ? 7 : -7, 10))) / grain).Floor() * grain;
    }

    /// <summary>
    /// Whether the level is met at a short number, and the law rises smoothly up to it. A gap may follow, and then the
    /// secant method would only creep along it.
    /// </summary>
    private bool BeginsGap(Trial trial)
    {
        var before = trial.X * new Rational(999_999, 1_000_000);
        return _lattice is null && digits <= Accuracy.FastDigits && !trial.IsAtom && !trial.IsUnclear && trial.Gap.ContainsZero && trial.Gap.IsFinite
            && KinkInterpolation.Candidates(before, new(1, 400_000)).Contains(trial.X)
            && (side(before, _above, !_above, digits) - _field.From(_above ? 1 - p : p)).Sign == (_above ? 1 : -1);
    }

    private Ball Around(Rational x) => Between(x - (x * Rational.Pow(10, -digits) / 2), x + (x * Rational.Pow(10, -digits) / 2));

    private Ball Place(Rational x) => _field.From(_lattice is null ? x : _lattice.Origin + (x * _lattice.Span));

    private Ball Between(Rational low, Rational high) => _field.From((low + high) / 2).Widen(_field.From(high - low).Log2Size - 0.99);

    /// <summary>A power of two near the law's scale: about 1/s, where M(−s) has fallen by a fair part of the way to M(−∞).</summary>
    private Rational Start()
    {
        var function = inversion.Function;
        var (top, bottom) = (Math.Exp(function.Log(0)), Math.Exp(function.Log(_lattice is null ? -Math.ScaleB(1, 200) : -32)));
        var (small, large) = (_lattice is null ? -200 : 0, _lattice is null ? 200 : 50);
        while (large - small > 1)
        {
            var middle = (small + large) / 2;
            (small, large) = Math.Exp(function.Log(-Math.ScaleB(1, -middle))) < (top + bottom) / 2 ? (middle, large) : (small, middle);
        }

        return Rational.Pow(2, small);
    }

    /// <summary>A point well inside the bracket. Atoms tend to lie at short decimals and fractions, so those take turns.</summary>
    private Rational Split(Rational low, Rational high, int step)
    {
        if (_lattice is not null)
        {
            return ((low + high) / 2).Floor();
        }

        if (low.IsZero)
        {
            return high / Rational.Pow(2, 1 + Math.Min(step * step / 8, 64));
        }

        var margin = (high - low) / 64;
        var unit = Rational.Pow(10, (int)Math.Ceiling(Math.Log10(high.ToDouble())));
        while (((low + margin) / unit).Ceiling() * unit > high - margin)
        {
            unit /= 10;
        }

        return (step % 3) switch
        {
            0 => SimplestFraction.Between(low + margin, high - margin),
            1 => ((((low + high) / 2) + (unit / 2)) / unit).Floor() * unit,
            _ => SimplestFraction.Between(low + (24 * margin), high - (24 * margin)),
        };
    }

    private static Rational? Secant(Trial a, Trial b)
    {
        var share = b.Gap.Midpoint / (b.Gap.Midpoint - a.Gap.Midpoint);
        return a.Gap.IsFinite && b.Gap.IsFinite && share.IsFinite && Math.Abs(share.Log2Size) < 1e4 ? b.X + ((a.X - b.X) * share.ToRational()) : b.Gap.IsZero ? b.X : null;
    }

    private Trial Try(Rational x)
    {
        var point = _lattice is null ? x : _lattice.Origin + (x * _lattice.Span);
        var level = _field.From(_above ? 1 - p : p);
        var most = _lattice is null ? digits + 2 : (2 * digits) + 10;
        while (true)
        {
            var value = side(point, _above, !_above, _working);
            var excess = _above ? level - value : value - level;
            if (excess.Sign == 0 && Accuracy.Meets(value, _working - 1) && _working < most)
            {
                _working = Math.Min(most, _working <= digits + 1 ? Math.Max(digits, _working + 2) : 2 * _working);
                continue;
            }

            var isAtom = _lattice is null && excess.Sign >= 0 && x.Sign > 0 && side(point, _above, _above, _working) is var before
                && (_above ? level - before : before - level).Sign < 0;
            var gap = value.Sign > 0 ? _field.Log(value / level) : Ball.NotFinite(64);

            // The secant method less than doubles the digits at each step.
            _working = (int)Math.Clamp(6 - (2 * gap.Log2Size / Accuracy.BitsPerDigit), 6, _lattice is null ? Math.Max(6, digits) : 10);
            return new(x, gap, excess.Sign >= 0, isAtom, excess.Sign == 0 && !Accuracy.Meets(value, Math.Min(digits, 9)));
        }
    }

    /// <summary>The greatest value, which is the limit of the slope of ln M.</summary>
    private Ball UpperEnd()
    {
        var function = inversion.Function;
        var u = _lattice is null ? Math.ScaleB(1, 40) / Start().ToDouble() : 512;
        u = function.Reach(u, 1e-3 * u / (1L << 40));
        double Slope(double at) => 2 * (function.Log(at) - function.Log(at / 2)) / at;
        var (near, far) = u > 0 ? (Slope(u / 2), Slope(u)) : (0, double.NaN);
        if (!(Math.Abs(far - near) <= (_lattice is null ? 1e-6 * far : 0.01)) || !(function.Reach(double.MaxValue, u) > 0 && function.HasNoEdge))
        {
            throw new UnboundedQuantileException($"the quantile is infinite: {Name} has no greatest value");
        }

        return _lattice is null ? _field.FromComplex(far).Widen(Math.Log2((4 * Math.Abs(far - near)) + (1e-12 * far))) : Place(new BigInteger(Math.Round(far)));
    }

    /// <summary>One point of the search.</summary>
    /// <param name="X">The point, or its index on a lattice.</param>
    /// <param name="Gap">The logarithm of its probability over the one sought.</param>
    /// <param name="IsReached">Whether Pr[X ≤ x] ≥ p.</param>
    /// <param name="IsAtom">Whether also Pr[X &lt; x] &lt; p.</param>
    /// <param name="IsUnclear">Whether the probability is too inaccurate to say.</param>
    private sealed record Trial(Rational X, Ball Gap, bool IsReached, bool IsAtom, bool IsUnclear);
}
