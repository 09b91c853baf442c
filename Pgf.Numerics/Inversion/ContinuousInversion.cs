namespace Pgf.Numerics.Inversion;

/// <summary>Single values of a law from its LST, by a Fourier series on a line through or near the saddle point.</summary>
internal sealed class ContinuousInversion(MomentFunction function) : IInversion
{
    private const int ShortestScan = 2048;
    private const int LongestScan = 1 << 16;

    private (Quantity Quantity, Rational X, int Digits, Contour Contour, Ball Middle, Ball Atom)? _last;

    public MomentFunction Function => function;

    public Lattice? Lattice => null;

    public Ball Atom(Rational x, int digits)
    {
        if (x.IsZero)
        {
            return AtomAtZero(digits);
        }

        // The atom is found to the digits of the smaller side, and then again if it is small beside that.
        var quantity = IsBelowMean(x) ? Quantity.Lower : Quantity.Upper;
        Ball Find(int wanted)
        {
            _last = null;
            var side = Side(quantity, x, inclusive: true, wanted);
            return _last is { } last ? Accuracy.Settle(last.Atom.Widen(last.Contour.Log2Aliasing), function.Source.Name) : side;
        }

        var atom = Find(digits);
        return atom.ContainsZero || Accuracy.Meets(atom, digits) ? atom : Find(digits + 1 + (int)(digits - ((atom.Log2Size - atom.Log2Radius) / Accuracy.BitsPerDigit)));
    }

    public Ball Above(Rational x, bool inclusive, int digits)
    {
        if (!x.IsZero)
        {
            return Side(Quantity.Upper, x, inclusive, digits);
        }

        for (var wanted = digits; ; wanted *= 4)
        {
            var mass = function.Source.Mass(function.Source.Fine(Accuracy.BitsFor(wanted)));
            var rest = inclusive ? mass : mass - AtomAtZero(wanted);
            if (Accuracy.Meets(rest, digits) || wanted > digits + 300)
            {
                return rest;
            }
        }
    }

    public Ball Below(Rational x, bool inclusive, int digits) => !x.IsZero ? Side(Quantity.Lower, x, inclusive, digits) : inclusive ? AtomAtZero(digits) : default;

    public bool IsBelowMean(Rational x) => x.IsZero || new ChernoffProfile(function, Quantity.Lower, InRange(x), 1).Saddle < 0;

    private Rational InRange(Rational x) => x.ToDouble() is > 1e-280 and < 1e280
        ? x
        : throw new UndeterminedException($"the law of {function.Source.Name} can be found only at 0 and between 1e-280 and 1e280");

    private Ball Side(Quantity quantity, Rational x, bool inclusive, int digits) =>
        Deepening.Value(function, quantity, InRange(x), digits, contour => contour.Depth * 8, spectrum =>
        {
            // The two sides of an atom come from one series.
            if (_last is not { } last || (last.Quantity, last.X, last.Digits, last.Contour) != (quantity, x, digits, spectrum.Contour))
            {
                var (middle, atom) = new BromwichSeries(spectrum, digits).Limit(Scan(spectrum.Contour));
                _last = last = (quantity, x, digits, spectrum.Contour, middle, atom);
            }

            return last.Middle + (inclusive ? last.Atom : -last.Atom).ScaleB(-1);
        });

    /// <summary>
    /// Atoms or kinks a distance d apart show only from the frequency 2π/d on, however smooth the terms before it are.
    /// The law's own scale stands for d: the s at which L(s) falls fastest, on doubling s.
    /// </summary>
    private int Scan(Contour contour)
    {
        var period = contour.Period.ToDouble();
        var (steepest, scale) = (0.0, 0.0);
        for (var s = Math.ScaleB(1, -Math.ILogB(period)); s * period < 1e9 && Math.Exp(function.Log(-s)) > steepest; s *= 2)
        {
            var fall = Math.Exp(function.Log(-s)) - Math.Exp(function.Log(-2 * s));
            (steepest, scale) = fall > steepest ? (fall, s) : (steepest, scale);
        }

        return (int)Math.Clamp(8 * scale * period, ShortestScan, LongestScan);
    }

    /// <summary>L(s) falls to Pr[X = 0] as s grows. Squaring s at each step outruns any power law.</summary>
    private Ball AtomAtZero(int digits)
    {
        var (bits, previous, best) = (Accuracy.BitsFor(digits), Ball.NotFinite(64), Ball.NotFinite(64));
        for (var power = 64L; power <= 1 << 24 && !Accuracy.Meets(best, digits); power *= 2)
        {
            Ball At(int precision) => function.Source.Fine(precision).At(Ball.From(1, precision).ScaleB(power)).Real;
            var value = At(bits);
            while (!Accuracy.Meets(value, digits + 1) && bits < 4096 + Accuracy.BitsFor(digits))
            {
                value = At(bits *= 2);
            }

            var estimate = value.Widen((previous - value).Size + previous.Radius);
            (best, previous) = (estimate.Log2Radius < best.Log2Radius ? estimate : best, value);
            if (!Accuracy.Meets(value, 3))
            {
                break;
            }
        }

        return best.IsFinite ? Accuracy.Settle(best, function.Source.Name) : throw Accuracy.Inaccurate(function.Source.Name);
    }
}
