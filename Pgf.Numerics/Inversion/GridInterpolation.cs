namespace Pgf.Numerics.Inversion;

/// <summary>
/// Lagrange interpolation between the middle two of <paramref name="order"/> equally spaced values, an even number. Its error
/// is below 2^−order times the difference of that order. A grid begins <see cref="Margin"/> values before its first cell.
/// </summary>
internal sealed class GridInterpolation<T>(IBallField<T> field, int order, Budget budget)
    where T : struct, IBall<T>
{
    private readonly T[] _difference = [.. Enumerable.Range(0, order + 1).Select(i => field.From((i % 2 == 0 ? 1 : -1) * Rational.Binomial(order, i)).ScaleB(-order))];

    public int Margin => order / 2;

    /// <summary>The error estimate of each cell, as a ball around 0, and log₂ of the greatest part that is not rounding.</summary>
    public (T[] Errors, double Log2Greatest) Errors(T[] grid)
    {
        var differences = Enumerable.Range(0, grid.Length - order).Select(i => field.Dot(_difference, grid.AsSpan(i, order + 1))).ToArray();
        var errors = differences.Zip(differences.Skip(1), (left, right) => field.Zero.Widen(Math.Max(left.Log2Size, right.Log2Size))).ToArray();
        return (errors, differences.Max(difference => difference.ContainsZero ? double.NegativeInfinity : difference.Log2Size));
    }

    /// <summary>The first values on a grid that is <paramref name="stride"/> times finer.</summary>
    public T[] Refine(T[] grid, long stride, int count)
    {
        var (values, weights, errors) = (new T[count], new T[order], Errors(grid).Errors);
        var inverses = Enumerable.Range(0, order).Select(i => field.From(new((order - 1 - i) % 2 == 0 ? 1 : -1, Rational.Factorial(i) * Rational.Factorial(order - 1 - i)))).ToArray();
        for (var offset = 0; offset < Math.Min(stride, count); offset++)
        {
            // Each weight is the product of the distances to the nodes before it and to those after it.
            var position = field.From(Margin - 1) + (field.From(offset) / field.From(stride));
            var (before, after) = (field.One, field.One);
            for (var i = 0; i < order; before *= position - field.FromComplex(i++))
            {
                weights[i] = inverses[i] * before;
            }

            for (var i = order - 1; i >= 0; after *= position - field.FromComplex(i--))
            {
                weights[i] *= after;
            }

            for (var (k, cell) = ((long)offset, 0); k < count; k += stride, cell++)
            {
                budget.Spend(order);
                values[k] = field.Dot(weights, grid.AsSpan(cell + 1, order)) + errors[cell];
            }
        }

        return values;
    }
}
