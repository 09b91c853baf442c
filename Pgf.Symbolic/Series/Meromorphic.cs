namespace Pgf.Symbolic.Series;

/// <summary>
/// A series over a divisor that vanishes at the point, or over none. The division waits until the whole
/// expression is there, since 1/(z − 1) may yet meet the factor or the term that cancels its pole.
/// </summary>
internal readonly record struct Meromorphic<T>(Series<T> Top, Series<T>? Bottom = null)
{
    public static Meromorphic<T> Sum(SeriesRing<T> ring, IReadOnlyList<Meromorphic<T>> terms)
    {
        var total = new Meromorphic<T>(ring.Sum(terms.Where(term => term.Bottom is null).Select(term => term.Top)));
        foreach (var term in terms.Where(term => term.Bottom is not null))
        {
            total = new(Times(total.Top, term.Bottom).Plus(Times(term.Top, total.Bottom)), Times(term.Bottom!, total.Bottom));
        }

        return total;
    }

    public static Meromorphic<T> Product(SeriesRing<T> ring, IReadOnlyList<Meromorphic<T>> factors)
    {
        Series<T>[] bottoms = [.. factors.Select(factor => factor.Bottom).OfType<Series<T>>()];
        return new(ring.Product([.. factors.Select(factor => factor.Top)]), bottoms.Length == 0 ? null : ring.Product(bottoms));
    }

    public Meromorphic<T> Over(Meromorphic<T> divisor)
    {
        var top = Times(Top, divisor.Bottom);
        if (!top.Field.Vanishes(divisor.Top.Value))
        {
            return new(top.Over(divisor.Top), Bottom);
        }

        return divisor.Top.IsConstant ? throw new ZeroDivisorException() : new(top, Times(divisor.Top, Bottom));
    }

    private static Series<T> Times(Series<T> a, Series<T>? b) => b is null ? a : a.Times(b);
}
