using Pgf.Numerics;
using Pgf.Numerics.Inversion;

namespace Pgf.Models;

/// <summary>The PGF of a finite law whose probabilities can be had at any precision.</summary>
internal sealed class TabulatedTransform(string name, Func<int, Budget, Ball[]> chances) : ITransform
{
    public string Name => name;

    public Func<T, T> Sampler<T>(IBallField<T> field, Budget budget)
        where T : struct, IBall<T>
    {
        var coefficients = Array.ConvertAll(chances(field.Bits, budget), field.Convert);
        return z => Shifted(field, coefficients, z, 0, budget)[0];
    }

    public T[] Taylor<T>(IBallField<T> field, T point, int order, Budget budget)
        where T : struct, IBall<T> => Shifted(field, Array.ConvertAll(chances(field.Bits, budget), field.Convert), point, order, budget);

    public T[] Guards<T>(IBallField<T> field, T point, Budget budget)
        where T : struct, IBall<T> => [];

    /// <summary>Horner's rule on series in h, at z = point + h.</summary>
    private static T[] Shifted<T>(IBallField<T> field, T[] coefficients, T point, int order, Budget budget)
        where T : struct, IBall<T>
    {
        var series = new T[order + 1];
        for (var n = coefficients.Length - 1; n >= 0; n--)
        {
            budget.Spend(order + 1);
            for (var m = order; m >= 0; m--)
            {
                series[m] = field.Multiply(series[m], point) + (m > 0 ? series[m - 1] : coefficients[n]);
            }
        }

        return series;
    }
}
