using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Models;

/// <summary>
/// The counts (32) to (34), weighted by the slots' lengths. A message that starts in slot s of m brings s cells, so k messages bring
/// J cells with the weight of zᴶ in (q·z + … + q·zᵐ⁻¹ + g·zᵐ)ᵏ, where q is a slot's length and g that of the last.
/// </summary>
internal sealed class SlotCounts(int sources, int slots, BigInteger length, BigInteger lastLength, Budget budget)
{
    private readonly List<BigInteger[]> _byCells = [[BigInteger.One]];

    /// <summary>The weight of so many cells, for each k up to the most that can bring them.</summary>
    public BigInteger[] Of(int cells)
    {
        if (cells > (long)sources * slots)
        {
            return [];
        }

        // Times 1 − z, the polynomial has only the three terms q·z + (g − q)·zᵐ − g·zᵐ⁺¹.
        for (var n = _byCells.Count; n <= cells; n++)
        {
            var (column, step) = (new BigInteger[Math.Min(sources, n) + 1], lastLength - length);
            for (var k = (n + slots - 1) / slots; k < column.Length; k++)
            {
                column[k] = At(n - 1, k) + (length * At(n - 1, k - 1)) + (step * At(n - slots, k - 1)) - (lastLength * At(n - slots - 1, k - 1));
                budget.Spend(20 + (column[k].GetBitLength() / 64));
            }

            _byCells.Add(column);
        }

        return _byCells[cells];
    }

    private BigInteger At(int cells, int k) => cells >= 0 && k < _byCells[cells].Length ? _byCells[cells][k] : BigInteger.Zero;
}
