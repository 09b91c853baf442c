using System.Numerics;

namespace Pgf.Numerics.Summation;

/// <summary>
/// The sums Σ xₙ·ωʲⁿ for ω = exp(2πi/N) and every j, in balls and for any length N. Small factors of N are split off
/// (Cooley and Tukey), and a length with a large one becomes a convolution (Bluestein). It serves one thread.
/// </summary>
internal sealed class FourierTransform<T>
    where T : struct, IBall<T>
{
    /// <summary>Above this, a factor costs more than the two longer transforms of a convolution.</summary>
    private const int GreatestFactor = 64;

    private readonly IBallField<T> _field;
    private readonly Budget _budget;
    private readonly (FourierTransform<T> Padded, T[] Chirp, T[] Response)? _convolution;

    public FourierTransform(IBallField<T> field, int length, Budget budget)
    {
        (_field, _budget) = (field, budget);
        budget.Require(Limit.Terms, length, "the length of a Fourier transform");
        budget.Reserve(length * (400.0 + field.Bits));
        Roots = RootsOfUnity(length);
        if (Enumerable.Range(2, GreatestFactor - 1).Aggregate(length, WithoutFactor) > 1)
        {
            // jn = (j² + n² − (j − n)²)/2.
            var (halves, padded) = (RootsOfUnity(2 * length), new FourierTransform<T>(field, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length)), budget));
            T[] chirp = [.. Enumerable.Range(0, length).Select(n => halves[(long)n * n % halves.Length])];
            var response = new T[padded.Roots.Length];
            for (var n = 0; n < length; n++)
            {
                response[n] = response[(response.Length - n) % response.Length] = chirp[n].Conjugate;
            }

            _convolution = (padded, chirp, padded.Of(response));
        }
    }

    /// <summary>ωʲ.</summary>
    public T[] Roots { get; }

    /// <summary>The transform of at most N values. Those that are missing are 0.</summary>
    public T[] Of(T[] values)
    {
        if (_convolution is var (padded, chirp, response))
        {
            var sums = padded.Inverse([.. padded.Of([.. values.Zip(chirp, _field.Multiply)]).Zip(response, _field.Multiply)]);
            return [.. chirp.Zip(sums, _field.Multiply)];
        }

        var result = new T[Roots.Length];
        Split(values, 0, 1, result);
        return result;
    }

    /// <summary>The N values that have this transform.</summary>
    public T[] Inverse(T[] transform)
    {
        var (sums, share) = (Of(transform), _field.From(new Rational(1, Roots.Length)));
        return [.. sums.Select((_, n) => sums[(sums.Length - n) % sums.Length] * share)];
    }

    private static int WithoutFactor(int n, int factor) => n % factor == 0 ? WithoutFactor(n / factor, factor) : n;

    /// <summary>Each root is the product of two from short tables, which saves all but 2√N exponentials.</summary>
    private T[] RootsOfUnity(int count)
    {
        var step = _field.Bits > 53 ? (int)Math.Sqrt(count) + 1 : count;
        var roots = new T[count];
        for (var j = 0; j < count; j++)
        {
            _budget.Spend(10);
            roots[j] = 2 * j > count ? roots[count - j].Conjugate
                : j < step || j % step == 0 || 4L * j % count == 0 ? _field.RootOfUnity(j, count)
                : roots[j - (j % step)] * roots[j % step];
        }

        return roots;
    }

    /// <summary>The transform of every <paramref name="stride"/>-th value from <paramref name="first"/> on.</summary>
    private void Split(T[] values, int first, int stride, Span<T> result)
    {
        if (first + stride >= values.Length)
        {
            result.Fill(first < values.Length ? values[first] : default);
            return;
        }

        var factor = 2;
        while (result.Length % factor != 0)
        {
            factor++;
        }

        var part = result.Length / factor;
        for (var r = 0; r < factor; r++)
        {
            Split(values, first + (r * stride), stride * factor, result.Slice(r * part, part));
        }

        _budget.Spend((long)result.Length * factor * (1 + (_field.Bits / 8)) / 2);
        T[] column = factor == 2 ? [] : new T[factor], weights = factor == 2 ? [] : new T[factor];
        for (var k = 0; k < part; k++)
        {
            if (factor == 2)
            {
                var (even, odd) = (result[k], k == 0 ? result[part] : result[part + k] * Roots[k * stride]);
                (result[k], result[part + k]) = (even + odd, even - odd);
                continue;
            }

            for (var r = 0; r < factor; r++)
            {
                column[r] = result[(r * part) + k];
            }

            for (var j = k; j < result.Length; j += part)
            {
                for (var r = 0; r < factor; r++)
                {
                    weights[r] = Roots[(long)j * r % result.Length * stride];
                }

                result[j] = _field.Dot(column, weights);
            }
        }
    }
}
