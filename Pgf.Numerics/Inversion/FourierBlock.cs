using System.Numerics;
using FftFlat;

namespace Pgf.Numerics.Inversion;

/// <summary>
/// The sums of a spectrum at a run of consecutive points, by FFT. A window of m terms on a circle of N points takes N/L
/// transforms of a length L just over 2m, one for each residue of the point. Two windows go through together, as the
/// real and the imaginary part: the first gives the values, and their difference from the second is an error.
/// </summary>
internal sealed class FourierBlock(Spectrum spectrum, Window window, Window narrower, int count, Budget budget)
{
    private readonly long _period = (long)spectrum.Contour.Period.Numerator;
    private readonly int _length = window.IsWholeCircle ? 2 * window.Terms : (int)BitOperations.RoundUpToPowerOf2((uint)(2 * window.Terms) + 1);

    private long Stride => _period / _length;

    /// <summary>The error that a transform in doubles adds, however good the samples are.</summary>
    public double FastFloor()
    {
        RoundingNoise noise = default;
        for (var j = 0; j <= window.Terms; j++)
        {
            noise.Add(window.Fast[j] * Spectrum.Error(Sample(j).Midpoint));
        }

        return 2 * noise.Estimate(0);
    }

    /// <summary>The sums in doubles, unscaled, and the greatest difference between the windows.</summary>
    public (FastBall[] Sums, double Log2Change) Fast()
    {
        var (noise, fixedError) = (Noise(), FastFloor() + double.Exp2(RefinedError().Log2));
        var samples = Enumerable.Range(0, window.Terms + 1).Select(j => Sample(j).ToComplex()).ToArray();
        var (transform, buffer) = (new FastFourierTransform(_length), new Complex[_length]);
        var (sums, change) = (new FastBall[count], 0.0);
        for (var residue = 0L; residue < Math.Min(Stride, count); residue++)
        {
            budget.Spend(2L * _length);
            Array.Clear(buffer);
            for (var j = 0; j <= window.Terms; j++)
            {
                var turned = residue == 0 ? samples[j] : samples[j] * Complex.FromPolarCoordinates(1, -2 * Math.PI * (j * residue) / _period);
                var weight = new Complex(window.Fast[j] / 2, j <= narrower.Terms ? narrower.Fast[j] / 2 : 0);
                buffer[j] += turned * weight;
                buffer[(_length - j) % _length] += Complex.Conjugate(turned) * weight;
            }

            transform.Forward(buffer);
            for (var (k, i) = (residue, 0); k < count; k += Stride, i++)
            {
                var (sum, gap) = (buffer[i].Real, Math.Abs(buffer[i].Real - buffer[i].Imaginary));
                var rounding = fixedError + noise.Estimate(spectrum.SharedError * 4 * Math.Abs(sum)) + (16 * FastBall.Roundoff * Math.Abs(sum));
                sums[k] = new(sum, 0, rounding + gap);
                change = Math.Max(change, gap - (2 * rounding));
            }
        }

        return (sums, Math.Log2(change));
    }

    /// <summary>As <see cref="Fast"/>, at the spectrum's own precision.</summary>
    public (Ball[] Sums, double Log2Change) Fine()
    {
        var field = spectrum.Field;
        budget.Reserve((_length + (double)count) * (200 + field.Bits));
        var error = RefinedError() + new Magnitude(Noise().Estimate(double.PositiveInfinity));
        var samples = Enumerable.Range(0, window.Terms + 1).Select(j => (spectrum.Refined(j) ?? field.Convert(spectrum[j])).Midpoint.WithBits(field.Bits)).ToArray();
        var weights = samples.Select((_, j) => (window.Fine(field)[j] + (j <= narrower.Terms ? narrower.Fine(field)[j].TimesI : default)).ScaleB(-1)).ToArray();
        var (roots, steps) = (Powers(field, _length, _length / 2), Stride == 1 ? [] : Powers(field, _period, samples.Length));
        var (sums, change) = (new Ball[count], double.NegativeInfinity);
        for (var residue = 0L; residue < Math.Min(Stride, count); residue++)
        {
            var buffer = new Ball[_length];
            for (var j = 0; j < samples.Length; j++)
            {
                samples[j] = residue == 0 ? samples[j] : field.Multiply(samples[j], steps[j]);
                buffer[j] += samples[j] * weights[j];
                buffer[(_length - j) % _length] += samples[j].Conjugate * weights[j];
            }

            var transformed = Transform(field, buffer, roots, 0, 1, (int)((count - residue + Stride - 1) / Stride));
            for (var (k, i) = (residue, 0); k < count; k += Stride, i++)
            {
                var gap = (transformed[i].Real - transformed[i].Imaginary).Size;
                sums[k] = transformed[i].Real.Widen(error + gap);
                change = Math.Max(change, (gap - error.ScaleB(1)).Log2);
            }
        }

        return (sums, change);
    }

    /// <summary>The first powers of exp(−2πi/n), each the product of two before it.</summary>
    private static Ball[] Powers(BallField field, long n, int count)
    {
        var powers = new Ball[count];
        for (var j = 0; j < count; j++)
        {
            powers[j] = (j & (j - 1)) == 0 ? field.RootOfUnity(-j, n) : field.Multiply(powers[j & (j - 1)], powers[j & -j]);
        }

        return powers;
    }

    /// <summary>The first outputs of the transform of every stride-th input, by Cooley and Tukey's halving.</summary>
    private static Ball[] Transform(BallField field, Ball[] input, Ball[] roots, int offset, int stride, int wanted)
    {
        var half = input.Length / stride / 2;
        if (half == 0)
        {
            return [input[offset]];
        }

        var part = Math.Min(wanted, half);
        var (even, odd) = (Transform(field, input, roots, offset, 2 * stride, part), Transform(field, input, roots, offset + stride, 2 * stride, part));
        var output = new Ball[wanted];
        for (var k = 0; k < part; k++)
        {
            var turned = k == 0 ? odd[k] : field.Multiply(odd[k], roots[k * stride]);
            output[k] = field.Add(even[k], turned);
            if (k + half < wanted)
            {
                output[k + half] = even[k] - turned;
            }
        }

        return output;
    }

    private FastBall Sample(int j) => spectrum.Refined(j)?.ToFast() ?? spectrum[j];

    private RoundingNoise Noise()
    {
        RoundingNoise noise = default;
        foreach (var j in Enumerable.Range(0, window.Terms + 1).Where(j => spectrum.Refined(j) is null))
        {
            noise.Add(window.Fast[j] * Magnitude.Shift(spectrum[j].Radius, spectrum[j].Exponent));
        }

        return noise;
    }

    private Magnitude RefinedError() => Enumerable.Range(0, window.Terms + 1).Aggregate(default(Magnitude), (sum, j) => sum + (spectrum.Refined(j)?.Radius ?? default)).ScaleB(1);
}
