namespace Pgf.Symbolic.Series;

/// <summary>
/// A series whose part of degree n is a costly sum over its operands' lower parts, the bulk, plus a few terms in
/// their parts of degree n. A fixed point computes each degree twice, before and after it knows its own part of
/// that degree, and the bulk is the same both times.
/// </summary>
internal abstract class ConvolutionSeries<T>(SeriesRing<T> ring, long low, long high) : Series<T>(ring, low, high)
{
    private int _bulkDegree = -1;
    private T[] _bulk = [];

    protected abstract void AddBulk(ProductSum<T> sum, int degree);

    protected abstract void AddEnds(ProductSum<T> sum, int degree);

    protected virtual T[] Finish(T[] total, int degree) => total;

    protected override T[] Compute(int degree)
    {
        var sum = new ProductSum<T>(Ring, degree);
        if (_bulkDegree == degree)
        {
            sum.Add(_bulk);
        }
        else
        {
            AddBulk(sum, degree);
            if (Ring.Touched is not null)
            {
                (_bulkDegree, _bulk) = (degree, sum.Total());
                sum = new ProductSum<T>(Ring, degree);
                sum.Add(_bulk);
            }
        }

        AddEnds(sum, degree);
        return Finish(sum.Total(), degree);
    }
}
