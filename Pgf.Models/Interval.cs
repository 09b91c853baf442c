using System.Globalization;

namespace Pgf.Models;

/// <summary>A simulated value, with its 99% confidence interval from batch means.</summary>
/// <param name="Value">The estimate, or NaN if the run saw nothing to estimate it from.</param>
/// <param name="HalfWidth">The distance to either end. It is infinite if the run saw too little to tell.</param>
public readonly record struct Interval(double Value, double HalfWidth)
{
    /// <summary>Whether a number lies in the interval.</summary>
    public bool Contains(double value) => double.IsPositiveInfinity(HalfWidth) || Math.Abs(value - Value) <= HalfWidth;

    /// <summary>The value and the half-width, to the second digit of the half-width.</summary>
    public override string ToString()
    {
        if (!double.IsFinite(HalfWidth) || HalfWidth == 0)
        {
            return HalfWidth == 0 ? Value.ToString("g10", CultureInfo.InvariantCulture) : "too few observations";
        }

        var decimals = 1 - (int)Math.Floor(Math.Log10(HalfWidth));
        var format = decimals > 9 ? "g3" : string.Create(CultureInfo.InvariantCulture, $"f{Math.Max(decimals, 0)}");
        return $"{Value.ToString(decimals > 9 ? "g12" : format, CultureInfo.InvariantCulture)} ± {HalfWidth.ToString(format, CultureInfo.InvariantCulture)}";
    }
}
