namespace Pgf.Numerics.Inversion;

/// <summary>Finds singularities too weak to show in a transform's values, from the signs of its divisors and radicands.</summary>
internal sealed class GuardWatch(SampledTransform source)
{
    // A pole is seen at 2^−Closeness from it if its residue is over about 2^−6·Closeness.
    private const int Closeness = 80;

    private FastBall[] _last = [];

    /// <summary>Whether any guard has varied, so that a singularity may yet lie further on.</summary>
    public bool AnyVaries { get; private set; }

    /// <summary>
    /// Moves on from one point to the next, unless a guard has a zero between them that is not removable.
    /// Then it gives a point just past that zero.
    /// </summary>
    public Rational? Cross(Rational from, Rational to)
    {
        var next = Guards(FastBallField.Instance, to);
        if (next.Any(guard => guard.Sign == 0) && from != to)
        {
            next = [.. Guards(new BallField(256, source.Budget), to).Select(guard => guard.ToFast())];
        }

        Rational? first = null;
        for (var i = 0; i < next.Length && next.Length == _last.Length; i++)
        {
            AnyVaries |= !(next[i] - _last[i]).ContainsZero;
            if (next[i].Sign * _last[i].Sign < 0 && PastZero(i, from, to) is var past && !(past > first)
                && AxisProbe.At(source, past, 2 * Closeness).Verdict != AxisVerdict.Inside)
            {
                first = past;
            }
        }

        _last = first is null ? next : _last;
        return first;
    }

    /// <summary>Ridders' method, whose bracket at least halves at each step.</summary>
    private Rational PastZero(int index, Rational from, Rational to)
    {
        var field = new BallField(256, source.Budget);
        Ball Guard(Ball x) => Guards(field, x.ToRational()).ElementAtOrDefault(index);
        var (low, high) = (field.From(from).Midpoint, field.From(to).Midpoint);
        var (atLow, atHigh) = (Guard(low), Guard(high));
        var root = high;
        for (var step = 0; step < 2000 && atLow.Sign * atHigh.Sign < 0; step++)
        {
            var (middle, previous) = ((low + high).ScaleB(-1).Midpoint, root);
            var atMiddle = Guard(middle);
            root = (middle + ((middle - low) * field.From(atLow.Sign) * atMiddle / field.Power((atMiddle * atMiddle) - (atLow * atHigh), field.One.ScaleB(-1)))).Midpoint;
            var atRoot = Guard(root);
            if (atRoot.Sign == 0 || (root - previous).Log2Size < root.Log2Size - Closeness - 16)
            {
                break;
            }

            foreach (var (x, value) in new[] { (middle, atMiddle), (root, atRoot) })
            {
                if ((x - low).Sign > 0 && (high - x).Sign > 0)
                {
                    (low, atLow, high, atHigh) = value.Sign == atLow.Sign ? (x, value, high, atHigh) : (low, atLow, x, value);
                }
            }
        }

        return (root + root.ScaleB(-Closeness)).ToRational();
    }

    private T[] Guards<T>(IBallField<T> field, Rational x)
        where T : struct, IBall<T>
    {
        try
        {
            return source.Transform.Guards(field, field.From(source.IsPgf ? x : -x), source.Budget);
        }
        catch (Exception failure) when (failure is DomainException or UndeterminedException)
        {
            return [];
        }
    }
}
