namespace Pgf.Numerics.Inversion;

/// <summary>
/// The line Re w = Tilt, sampled at steps of 2π/Period. The trapezoid rule on it gives Σₖ f(x + k·Period)·exp(k·Period·Tilt),
/// of which every term but f(x) is aliasing. Sizes refer to the point First, to which others are tilted.
/// </summary>
/// <param name="Quantity">The function f.</param>
/// <param name="First">The least x that the contour serves.</param>
/// <param name="Tilt">The real part of w.</param>
/// <param name="Period">On a lattice, the number of points on the circle.</param>
/// <param name="Log2Peak">The size of M on the line.</param>
/// <param name="Log2Tolerance">The error that the contour is designed for.</param>
/// <param name="Log2Aliasing">A bound on the aliasing.</param>
/// <param name="Depth">How far the tolerance lies below the samples, in nats.</param>
internal sealed record Contour(Quantity Quantity, Rational First, double Tilt, Rational Period, double Log2Peak, double Log2Tolerance, double Log2Aliasing, double Depth)
{
    /// <summary>log₂ of the error to aim for, given a first value: its own last digit, or failing that the tolerance.</summary>
    public double Target(Ball value, int digits) =>
        value.Log2Radius < value.Log2Size - 1 ? Math.Max(Log2Tolerance, value.Log2Size - (digits * Accuracy.BitsPerDigit) - 1.5) : Log2Tolerance;
}
