namespace Pgf.Numerics.Inversion;

/// <summary>
/// The search for relative accuracy. A contour is designed for an error some depth below Chernoff's bound, and if the
/// value turns out to lie far below that bound, for a greater depth.
/// </summary>
internal static class Deepening
{
    public const int Rounds = 5;

    /// <summary>Enough, in nats, for a value that lies below its bound by the x^(3/2) of a square-root singularity.</summary>
    public static double FirstDepth(double x, int digits) => (digits * Accuracy.Ln10) + (1.5 * Math.Log(x + 2)) + 4;

    /// <summary>The depth that a value calls for, given its bound. One that cannot be told from 0 is pursued to 10⁻³⁰⁰.</summary>
    public static double NextDepth(double depth, int round, double log2Bound, double? log2Value, int digits) => log2Value is { } size
        ? Math.Max(depth + 2, ((log2Bound - size) * Accuracy.Ln2) + (digits * Accuracy.Ln10) + 3)
        : Math.Max(depth + 30, round == 0 ? 2.5 * depth : ((log2Bound - Accuracy.Negligible) * Accuracy.Ln2) + 3);

    /// <summary>How far samples may exceed the bound, in nats. Once they need more than doubles, digits are cheaper than samples.</summary>
    public static double Loss(double depth, int digits) => digits <= Accuracy.FastDigits && depth < 90 ? 2.5 : depth / 2;

    /// <summary>Whether so many samples are worth taking only to tighten the bound on a zero.</summary>
    public static bool IsAffordable(double samples, double depth) => samples * depth * Math.Max(1, depth / 300) < 1e6;

    /// <summary>One value, from a method that sums the samples of a contour and leaves out the aliasing.</summary>
    public static Ball Value(MomentFunction function, Quantity quantity, Rational x, int digits, Func<Contour, double> samples, Func<Spectrum, Ball> sum)
    {
        var depth = FirstDepth(function.IsLattice ? x.ToDouble() : 10, digits);
        var best = Ball.NotFinite(64);
        for (var round = 0; round < Rounds; round++)
        {
            var profile = new ChernoffProfile(function, quantity, x, depth);
            if (profile.Vanishes)
            {
                return Accuracy.ZeroWithin(profile.Log2Bound);
            }

            var contour = Plan(profile, depth, digits) ?? throw Accuracy.Inaccurate(function.Source.Name);
            if (round > 0 && best.ContainsZero && !IsAffordable(samples(contour), depth))
            {
                break;
            }

            var value = sum(new(function, contour)).Widen(contour.Log2Aliasing);
            best = value.Log2Radius < best.Log2Radius ? value : best;
            if (Accuracy.Meets(best, digits) || value.Log2Radius > contour.Log2Tolerance + 3)
            {
                break;
            }

            depth = NextDepth(depth, round, profile.Log2Bound, best.ContainsZero ? null : best.Log2Size, digits);
        }

        return best.IsFinite ? Accuracy.Settle(best, function.Source.Name) : throw Accuracy.Inaccurate(function.Source.Name);
    }

    public static Contour? Plan(ChernoffProfile profile, double depth, int digits) =>
        profile.Plan(profile, Loss(depth, digits), powerOfTwo: false) ?? profile.Plan(profile, depth, powerOfTwo: false);
}
