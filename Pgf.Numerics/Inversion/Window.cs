namespace Pgf.Numerics.Inversion;

/// <summary>
/// Weights that fall from 1 at j = 0 to 0 at j = Terms as the tail of a Gaussian does. Filtering a Fourier series with
/// them leaves a smooth function unchanged, and confines the effect of a jump to its own neighbourhood.
/// </summary>
/// <param name="terms">An even number.</param>
/// <param name="steepness">The Gaussian is exp(−steepness) at the ends. At 0 there is no filter: the terms are half a circle.</param>
internal sealed class Window(int terms, double steepness)
{
    private double[]? _fast;
    private Ball[]? _fine;

    public int Terms => terms;

    public bool IsWholeCircle => steepness == 0;

    /// <summary>The weights of j = 0 to Terms, counting j and −j together.</summary>
    public double[] Fast => _fast ??= FastWeights();

    public Ball[] Fine(IBallField<Ball> field) => _fine is not null && _fine[0].Bits >= field.Bits ? _fine : _fine = FineWeights(field);

    private double[] FastWeights()
    {
        var weights = new double[terms + 1];
        if (IsWholeCircle)
        {
            Array.Fill(weights, 2);
            weights[0] = weights[terms] = 1;
            return weights;
        }

        var half = terms / 2;
        CompensatedSum sum = default;
        for (var k = half; k >= 0; k--)
        {
            var height = Math.Exp(-steepness * k * k / half / half);
            weights[half + k] = sum.Value + (height / 2);
            sum.Add(height);
        }

        for (var k = half; k >= 0; k--)
        {
            weights[half + k] /= weights[half];
            weights[half - k] = 2 - weights[half + k];
        }

        weights[0] /= 2;
        return weights;
    }

    private Ball[] FineWeights(IBallField<Ball> field)
    {
        var weights = new Ball[terms + 1];
        var two = field.From(2);
        if (IsWholeCircle)
        {
            Array.Fill(weights, two);
            weights[0] = weights[terms] = field.One;
            return weights;
        }

        // q^(k²), from its ratios q^(2k − 1).
        var half = terms / 2;
        var ratio = field.Exp(-field.FromComplex(steepness) / field.From((long)half * half));
        var square = ratio * ratio;
        weights[half] = field.One;
        for (var k = 1; k <= half; k++, ratio *= square)
        {
            weights[half + k] = field.Multiply(weights[half + k - 1], ratio);
        }

        Ball sum = default;
        for (var k = terms; k >= half; k--)
        {
            (weights[k], sum) = (sum + weights[k].ScaleB(-1), sum + weights[k]);
        }

        var scale = field.One / weights[half];
        for (var k = half; k >= 0; k--)
        {
            weights[half + k] = field.Multiply(weights[half + k], scale);
            weights[half - k] = two - weights[half + k];
        }

        weights[0] = weights[0].ScaleB(-1);
        return weights;
    }
}
