using System.Globalization;
using System.Numerics;

namespace Pgf.Numerics.Roots;

/// <summary>A point as a message shows it.</summary>
internal static class PointText
{
    public static string Of(Complex point) => Math.Abs(point.Imaginary) <= 1e-14 * Math.Abs(point.Real)
        ? point.Real.ToString("g12", CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{point.Real:g6} {(point.Imaginary < 0 ? '-' : '+')} {Math.Abs(point.Imaginary):g6}i");
}
