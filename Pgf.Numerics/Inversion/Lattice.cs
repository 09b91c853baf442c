namespace Pgf.Numerics.Inversion;

/// <summary>
/// The points Origin + k·Span, k ≥ 0, that carry a law. It lies on a lattice of span h exactly if its characteristic
/// function has modulus 1 at 2π/h, and the phase there gives the origin.
/// </summary>
/// <param name="Span">The distance between points.</param>
/// <param name="Origin">The least point that is not negative.</param>
/// <param name="Log2Stray">A bound on the mass of any other point.</param>
internal sealed record Lattice(Rational Span, Rational Origin, double Log2Stray)
{
    // 2¹⁰·3⁴·5⁷·7²·11·13: a multiple of the denominators that models are written with.
    private const long CommonDenominator = 45_405_360_000_000;
    private const int FinestUseful = 10_000;

    public static ReadOnlySpan<byte> Primes =>
    [
        2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127, 131,
        137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191, 193, 197, 199, 211, 223, 227, 229, 233, 239, 241, 251,
    ];

    public static Lattice OfPgf(SampledTransform source) => Coarsest(source, 1, double.NegativeInfinity);

    /// <summary>The lattice of an LST's law, if it has one that is not too fine to be of use.</summary>
    public static Lattice? OfLst(SampledTransform source)
    {
        var turns = CommonDenominator;
        if (!Returns(source, turns, inPhase: true))
        {
            return null;
        }

        foreach (var prime in Primes)
        {
            while (turns % prime == 0 && Returns(source, turns / prime, inPhase: true))
            {
                turns /= prime;
            }
        }

        var coarsest = Confirm(source, turns, inPhase: true) is { } stray ? Coarsest(source, turns, stray) : null;
        return coarsest?.Span * FinestUseful >= Rational.One ? coarsest : null;
    }

    private static Lattice Coarsest(SampledTransform source, long turns, double stray)
    {
        var plain = new Lattice(new(1, turns), 0, stray);

        // A single point lies on every lattice.
        if (Returns(source, new(turns, 1_000_003), inPhase: false))
        {
            return plain;
        }

        var period = 1L;
        foreach (var prime in Primes)
        {
            while (period < 1 << 24 && Returns(source, new(turns, period * prime), inPhase: false))
            {
                period *= prime;
            }
        }

        if (period == 1 || Confirm(source, new(turns, period), inPhase: false) is not { } bound)
        {
            return plain;
        }

        var offset = (long)Math.Round(Ratio(source, source.Fine(192), new(turns, period)).Phase / (2 * Math.PI) * period);
        return new(new(period, turns), new((offset + period) % period, turns), Math.Max(stray, bound + (2 * Math.Log2(period))));
    }

    private static bool Returns(SampledTransform source, Rational turns, bool inPhase) =>
        Defect(source, source.Fast(), turns, inPhase).ContainsZero && Defect(source, source.Fine(192), turns, inPhase) is { ContainsZero: true, Log2Radius: < -64 };

    /// <summary>Repeats the test to over 300 digits where that is affordable, and gives log₂ of how closely it held.</summary>
    private static double? Confirm(SampledTransform source, Rational turns, bool inPhase)
    {
        var defect = Defect(source, source.Fine(192), turns, inPhase);
        source.Budget.Attempt(30_000_000, () =>
        {
            var field = new BallField(1216, source.Budget);
            var closer = Defect(source, new Sampler<Ball>(field, source.Transform.Sampler(field, source.Budget), source.Budget), turns, inPhase);
            defect = closer.Log2Radius < defect.Log2Radius ? closer : defect;
        });
        return defect.ContainsZero ? defect.Log2Radius + 1 : null;
    }

    private static T Defect<T>(SampledTransform source, Sampler<T> sampler, Rational turns, bool inPhase)
        where T : struct, IBall<T>
    {
        var ratio = Ratio(source, sampler, turns);
        return (inPhase ? ratio : ratio * ratio.Conjugate) - sampler.Field.One;
    }

    /// <summary>The characteristic function at 2π·turns, damped a little to keep clear of singularities on the boundary.</summary>
    private static T Ratio<T>(SampledTransform source, Sampler<T> sampler, Rational turns)
        where T : struct, IBall<T>
    {
        var field = sampler.Field;
        var damping = field.One.ScaleB(-40);
        var centre = source.IsPgf ? field.One - damping : damping;
        var turned = source.IsPgf
            ? centre * field.RootOfUnity((long)turns.Numerator, (long)turns.Denominator)
            : centre - (field.Pi * field.From(2 * turns) * field.RootOfUnity(1, 4));
        var value = sampler.At(turned);

        // A law's mass is near 1, so a much smaller value settles the matter without the centre.
        return !source.IsDefective && value.Log2Size < -0.1 && value.Log2Radius < -8 ? value : value / sampler.At(centre);
    }
}
