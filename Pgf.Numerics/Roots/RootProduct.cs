namespace Pgf.Numerics.Roots;

/// <summary>A real polynomial built from its roots, in O(n²) operations and with no linear system.</summary>
internal sealed class RootProduct(BallField field, Budget budget)
{
    /// <summary>From degree 0 up. Leading coefficients are 0 where a root is infinite.</summary>
    public Ball[] Coefficients { get; private set; } = [field.One];

    /// <summary>Multiplies by b·y − a for the root a/b, and by its conjugate too if it is paired.</summary>
    public void Include(Ball a, Ball b, bool isPaired)
    {
        Ball[] factor = isPaired
            ? [(b * b.Conjugate).Real, -(a * b.Conjugate).Real.ScaleB(1), (a * a.Conjugate).Real]
            : [b.Real, -a.Real];
        var padding = new Ball[factor.Length - 1];
        Ball[] padded = [.. padding, .. Coefficients, .. padding];
        Coefficients = new Ball[Coefficients.Length + padding.Length];
        for (var k = 0; k < Coefficients.Length; k++)
        {
            budget.Spend(1);
            Coefficients[k] = field.Dot(factor, padded.AsSpan(k, factor.Length));
        }
    }
}
