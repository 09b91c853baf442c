using System.Runtime.InteropServices;

namespace Pgf.Numerics.Linear;

/// <summary>
/// Linear equations in balls, reduced one by one as they come (Crout's order, with the greatest entry as pivot).
/// An entry that cannot be told from zero counts as zero, so the rank is only as good as the precision.
/// </summary>
internal sealed class LinearSystem<T>(IBallField<T> field, int unknowns, Budget budget)
    where T : struct, IBall<T>
{
    /// <summary>The reduced rows by column. The last column holds the constant terms.</summary>
    private readonly List<T>[] _columns = [.. Enumerable.Range(0, unknowns + 1).Select(_ => new List<T>())];
    private readonly List<int> _pivots = [];
    private readonly bool[] _isPivot = new bool[unknowns + 1];

    public int Rank => _pivots.Count;

    /// <summary>Adds Σ rowₖ·uₖ + rowₙ = 0. False if it contradicts the equations before it.</summary>
    public bool Add(ReadOnlySpan<T> row)
    {
        var multipliers = new T[Rank];
        for (var i = 0; i < Rank; i++)
        {
            multipliers[i] = row[_pivots[i]] - field.Dot(multipliers.AsSpan(0, i), Column(_pivots[i])[..i]);
        }

        var reduced = new T[unknowns + 1];
        var pivot = -1;
        for (var k = 0; k <= unknowns; k++)
        {
            budget.Spend(Rank + 1);
            reduced[k] = _isPivot[k] ? field.Zero : row[k] - field.Dot(multipliers, Column(k));
            if (k < unknowns && !reduced[k].ContainsZero && (pivot < 0 || reduced[k].Log2Size > reduced[pivot].Log2Size))
            {
                pivot = k;
            }
        }

        if (pivot < 0)
        {
            return reduced[unknowns].ContainsZero;
        }

        for (var k = 0; k <= unknowns; k++)
        {
            _columns[k].Add(k == pivot ? field.One : _isPivot[k] ? field.Zero : reduced[k] / reduced[pivot]);
        }

        _pivots.Add(pivot);
        _isPivot[pivot] = true;
        return true;
    }

    /// <summary>The solution whose free unknowns are 0.</summary>
    public T[] Particular() => BackSubstitute(unknowns);

    /// <summary>For each free unknown, the change in the solution when it rises by 1.</summary>
    public List<T[]> Directions() => [.. Enumerable.Range(0, unknowns).Where(k => !_isPivot[k]).Select(BackSubstitute)];

    private ReadOnlySpan<T> Column(int k) => CollectionsMarshal.AsSpan(_columns[k]);

    private T[] BackSubstitute(int free)
    {
        var solution = new T[unknowns + 1];
        Array.Fill(solution, field.Zero);
        solution[free] = field.One;
        for (var i = Rank - 1; i >= 0; i--)
        {
            budget.Spend(unknowns);
            solution[_pivots[i]] = -field.Dot([.. _columns.Select(column => column[i])], solution);
        }

        return solution[..unknowns];
    }
}
