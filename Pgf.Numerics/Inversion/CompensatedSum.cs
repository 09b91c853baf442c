namespace Pgf.Numerics.Inversion;

/// <summary>A sum of doubles that carries its rounding errors along, and so is rounded only once (Knuth's two-sum).</summary>
internal struct CompensatedSum
{
    private double _sum;
    private double _lost;

    public readonly double Value => _sum + _lost;

    public void Add(double term)
    {
        var sum = _sum + term;
        var part = sum - _sum;
        _lost += _sum - (sum - part) + (term - part);
        _sum = sum;
    }
}
