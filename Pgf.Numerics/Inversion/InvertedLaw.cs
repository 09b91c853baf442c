namespace Pgf.Numerics.Inversion;

/// <summary>
/// The law behind a transform. Every value has about the relative accuracy asked for, or a radius that says otherwise;
/// one that cannot be told from 0 is 0 with a bound. Missing mass counts as a value of ∞. It serves one thread.
/// </summary>
internal abstract class InvertedLaw
{
    public const int DefaultDigits = 10;

    private IInversion? _inversion;

    protected InvertedLaw(ITransform transform, bool isPgf, Budget budget, int cores)
    {
        Source = new(transform, isPgf, budget, cores);
        Edge = new(Source);
    }

    protected SampledTransform Source { get; }

    protected ConvergenceEdge Edge { get; }

    protected IInversion Inversion => _inversion ??= Prepare();

    /// <summary>Pr[X = x].</summary>
    public virtual Ball Probability(Rational x, int digits) => x.Sign < 0 ? default : Checked(Inversion.Atom(x, digits));

    /// <summary>Pr[X &gt; x].</summary>
    public Ball Tail(Rational x, int digits) => Checked(Side(x, above: true, inclusive: false, digits));

    /// <summary>Pr[X ≥ x].</summary>
    public Ball AtLeast(Rational x, int digits) => Checked(Side(x, above: true, inclusive: true, digits));

    /// <summary>Pr[X ≤ x].</summary>
    public Ball Cumulative(Rational x, int digits) => Checked(Side(x, above: false, inclusive: true, digits));

    /// <summary>Pr[X &lt; x].</summary>
    public Ball Below(Rational x, int digits) => Checked(Side(x, above: false, inclusive: false, digits));

    /// <summary>The least x ≥ 0 with Pr[X ≤ x] ≥ p. On a lattice or an atom it is exact, but for the rounding of a fraction.</summary>
    public Ball Quantile(Rational p, int digits)
    {
        if (p.Sign < 0 || p > 1)
        {
            throw new DomainException("a quantile needs a probability between 0 and 1");
        }

        var bits = Accuracy.BitsFor(digits);
        if (Source.IsDefective && (Source.Mass(Source.Fine(bits)) - Ball.From(p, bits)).Sign <= 0)
        {
            throw new UnboundedQuantileException($"the quantile is infinite: {Source.Name} is finite only with probability {DecimalText.Format(Source.Mass(Source.Fine(bits)), 10)}");
        }

        return p.IsZero ? default : Search(p, digits);
    }

    /// <summary>The limit of Pr[X &gt; x + 1] / Pr[X &gt; x], in the mean over a period. It is 0 if the transform has no singularity.</summary>
    public Ball DecayRate(int digits) => Source.IsDefective ? Ball.From(1, 64) : Edge.DecayRate(digits);

    /// <summary>Whether E[zˣ] or E[exp(−sX)] is known to diverge at this real point, whatever the formula gives there.</summary>
    public bool DivergesAt(Rational point) => Source.IsPgf ? (point > 1 || point < -1) && Edge.LiesBefore(point * point.Sign) : point.Sign < 0 && Edge.LiesBefore(-point);

    protected abstract IInversion Prepare();

    protected virtual Ball Search(Rational p, int digits) => new QuantileSearch(Inversion, Side, p, digits).Find();

    /// <summary>The side of x that is away from the mean is found directly, and the other from it unless that loses the digits.</summary>
    protected virtual Ball Side(Rational x, bool above, bool inclusive, int digits)
    {
        var one = Ball.From(1, Accuracy.BitsFor(digits));
        if (x.Sign < 0)
        {
            return above ? one : default;
        }

        Ball Direct(bool upper, bool closed) => upper ? Inversion.Above(x, closed, digits) + Missing(digits) : Inversion.Below(x, closed, digits);
        if (Inversion.IsBelowMean(x) != above)
        {
            return Direct(above, inclusive);
        }

        var complement = one - Direct(!above, !inclusive);
        return Accuracy.Meets(complement, digits) || complement.Log2Size > -1 ? complement : Direct(above, inclusive);
    }

    private Ball Missing(int digits) => Source.IsDefective ? Ball.From(1, 64) - Source.Mass(Source.Fine(Accuracy.BitsFor(digits) + 192)) : default;

    /// <summary>A value with hardly a digit is no answer, unless it is a tight bound on a zero.</summary>
    private Ball Checked(Ball value)
    {
        value = Accuracy.Settle(value, Source.Name);
        return value.Log2Radius <= (value.ContainsZero ? -20 : value.Log2Size - 10)
            ? value
            : throw new UndeterminedException($"the law of {Source.Name} cannot be found accurately here: the point may be too close to an atom without being on it");
    }
}
