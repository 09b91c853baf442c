using System.Runtime.InteropServices;

namespace Pgf.Symbolic.Series;

/// <summary>Gathers products of homogeneous parts, so that each coefficient of their sum is one dot product.</summary>
internal sealed class ProductSum<T>(SeriesRing<T> ring, int degree)
{
    private readonly (List<T> Left, List<T> Right)?[] _pairs = new (List<T>, List<T>)?[ring.Size(degree)];

    public void Add(T[] part) => Add(ring.Field.One, part);

    public void Add(T scalar, T[] part)
    {
        for (var i = 0; i < part.Length; i++)
        {
            Add(i, scalar, part[i]);
        }
    }

    /// <summary>Adds a part of degree <paramref name="leftDegree"/> times a part of the remaining degree.</summary>
    public void Add(T[] left, int leftDegree, T[] right)
    {
        if (left.Length == 1)
        {
            Add(left[0], right);
            return;
        }

        var (leftMonomials, rightMonomials) = (ring.MonomialsOf(leftDegree), ring.MonomialsOf(degree - leftDegree));
        var exponents = new int[ring.Variables];
        for (var i = 0; i < left.Length; i++)
        {
            ring.Budget.Spend(right.Length);
            for (var j = 0; j < right.Length && !ring.Field.IsZero(left[i]); j++)
            {
                for (var v = 0; v < exponents.Length; v++)
                {
                    exponents[v] = leftMonomials[i][v] + rightMonomials[j][v];
                }

                Add(Monomials.Rank(exponents), left[i], right[j]);
            }
        }
    }

    /// <summary>Adds aₖ·bₙ₋ₖ for each k from <paramref name="from"/> to <paramref name="to"/> that can be non-zero.</summary>
    public void Convolve(Series<T> a, Series<T> b, int from, int to)
    {
        if (a.IsZero || b.IsZero)
        {
            return;
        }

        to = Math.Min(to, Math.Min(a.High, degree - b.Low));
        for (var k = Math.Max(from, Math.Max(a.Low, degree - b.High)); k <= to; k++)
        {
            Add(a[k], k, b[degree - k]);
        }
    }

    public T[] Total()
    {
        var total = new T[_pairs.Length];
        for (var i = 0; i < total.Length; i++)
        {
            ring.Budget.Spend(_pairs[i]?.Left.Count ?? 1);
            total[i] = _pairs[i] is var (left, right)
                ? ring.Field.Dot(CollectionsMarshal.AsSpan(left), CollectionsMarshal.AsSpan(right))
                : ring.Field.Zero;
        }

        return total;
    }

    private void Add(int rank, T a, T b)
    {
        if (!ring.Field.IsZero(a) && !ring.Field.IsZero(b))
        {
            var (left, right) = _pairs[rank] ??= ([], []);
            left.Add(a);
            right.Add(b);
        }
    }
}
