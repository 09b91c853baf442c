using System.Numerics;

namespace Pgf.Numerics.Roots;

/// <summary>log f and its derivative with respect to w = log z.</summary>
internal readonly record struct LogSample(Complex Log, Complex Slope);

/// <summary>∫ d log f and ∫ w d log f along a path. Around a contour they count the zeros and add up their places.</summary>
internal readonly record struct PathIntegral(Complex Change, Complex Moment)
{
    public int Count => (int)Math.Round(Change.Imaginary / Math.Tau);

    public Complex Centroid => Moment / new Complex(0, Math.Tau * Count);

    public static PathIntegral operator +(PathIntegral a, PathIntegral b) => new(a.Change + b.Change, a.Moment + b.Moment);
}

/// <summary>Follows log f continuously along segments in the plane of w = log z. The probe gives null where f is lost in rounding.</summary>
internal sealed class PhaseTracker(Func<Complex, LogSample?> probe, Budget budget)
{
    private const double ShortestStep = 1e-12;

    private readonly Dictionary<Complex, LogSample?> _samples = [];

    public LogSample? At(Complex w)
    {
        if (!_samples.TryGetValue(w, out var sample))
        {
            _samples[w] = sample = probe(w);
        }

        return sample;
    }

    /// <summary>Null if the segment meets a zero or a cut.</summary>
    public PathIntegral? Along(Complex from, Complex to) =>
        At(from) is { } first && At(to) is { } last ? Along(from, first, to, last) : null;

    /// <summary>A step stands if log f moves little and as the slopes at both ends predict, so that no whole turn hides in it.</summary>
    private PathIntegral? Along(Complex from, LogSample first, Complex to, LogSample last)
    {
        budget.Spend(10);
        Complex step = to - from, middle = (from + to) / 2;
        var length = step.Magnitude;
        if (length <= 0.5 && length * Math.Max(first.Slope.Magnitude, last.Slope.Magnitude) <= 2 && length * (first.Slope - last.Slope).Magnitude <= 1)
        {
            var predicted = step * (first.Slope + last.Slope) / 2;
            var miss = last.Log - first.Log - predicted;
            miss = new(miss.Real, Math.IEEERemainder(miss.Imaginary, Math.Tau));
            if (miss.Magnitude < 0.15)
            {
                return new(predicted + miss, (middle * (predicted + miss)) + (step * step * (last.Slope - first.Slope) / 12));
            }
        }

        return length > ShortestStep && At(middle) is { } between && Along(from, first, middle, between) is { } head
            ? head + Along(middle, between, to, last)
            : null;
    }
}
