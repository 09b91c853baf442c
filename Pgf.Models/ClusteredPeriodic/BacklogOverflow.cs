using System.Numerics;
using Pgf.Numerics;
using Pgf.Numerics.Markov;

namespace Pgf.Models;

/// <summary>
/// Adds up weights times C(K, k)·tⁿ·(1 − R(y | n)) for n = K − k, in double words. By (24) that is K!/k!·wₙ times the sum of
/// (aj − y)ʲ·wⱼⁿ⁻ʲ⁻¹/(j!·(n − j)!) over y/a &lt; j ≤ n, where wⱼ = t − aj + y. No term is negative.
/// </summary>
internal sealed class BacklogOverflow
{
    private readonly int _sources;
    private readonly (BigInteger T, BigInteger A) _lengths;
    private readonly Budget _budget;
    private readonly DoubleWord[] _inverseFactorials;
    private DoubleWord _total;
    private double _additions;

    public BacklogOverflow(int sources, BigInteger t, BigInteger a, Budget budget)
    {
        (_sources, _lengths, _budget, _inverseFactorials) = (sources, (t, a), budget, new DoubleWord[sources + 1]);
        _inverseFactorials[0] = DoubleWord.From(1);
        for (var n = 1; n <= sources; n++)
        {
            _inverseFactorials[n] = _inverseFactorials[n - 1] / DoubleWord.From(n);
        }
    }

    /// <summary>The sum so far. A term is a product of about K factors, each with up to K roundings.</summary>
    public Ball Total => PositiveArithmetic.Fast.Enclose(_total / _inverseFactorials[^1], (4 * Math.Pow(_sources + 4, 2)) + _additions);

    /// <summary>Takes in the weight of each k at one y.</summary>
    public void Add(BigInteger[] weights, BigInteger y)
    {
        var (first, last) = ((int)BigInteger.Min(y / _lengths.A, _sources) + 1, _sources - Array.FindIndex(weights, weight => !weight.IsZero));
        if (first > last || last > _sources)
        {
            return;
        }

        var (a, start) = (DoubleWord.From(_lengths.A), Math.Max(first, _sources - weights.Length + 1));
        var (slacks, terms) = (new DoubleWord[last + 1], new DoubleWord[last + 1]);
        for (var j = last; j >= first; j--)
        {
            slacks[j] = j == last ? DoubleWord.From(_lengths.T - (_lengths.A * j) + y) : slacks[j + 1] + a;
        }

        var excess = DoubleWord.From((_lengths.A * first) - y);
        for (var j = first; j <= last; j++, excess += a)
        {
            _budget.Spend(40);
            terms[j] = Power(excess, j) * _inverseFactorials[j] * Power(slacks[j], Math.Max(start - j, 0)) / slacks[j];
        }

        for (var n = start; n <= last; n++, _additions++)
        {
            _budget.Spend(100 + (2 * (n - first)));
            DoubleWord sum = default;
            for (var j = first; j <= n; j++)
            {
                sum += terms[j] * _inverseFactorials[n - j];
                terms[j] *= slacks[j];
            }

            _total += DoubleWord.From(weights[_sources - n]) * _inverseFactorials[_sources - n] * slacks[n] * sum;
        }
    }

    private DoubleWord Power(DoubleWord value, int exponent)
    {
        var power = _inverseFactorials[0];
        for (; exponent > 0; exponent /= 2, value *= value)
        {
            power = exponent % 2 == 1 ? power * value : power;
        }

        return power;
    }
}
