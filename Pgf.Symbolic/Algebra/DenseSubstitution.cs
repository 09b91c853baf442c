using System.Numerics;
using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>
/// Puts small polynomials in a few inner symbols for aliases, in a long polynomial. Terms that differ in the other,
/// outer symbols cannot meet, so each such group is multiplied out alone, in one dense array that stays in cache.
/// </summary>
internal sealed class DenseSubstitution
{
    private const int MostCells = 1 << 21;

    private readonly Polynomial _source;
    private readonly Budget _budget;
    private readonly Packing _packing;
    private readonly Exponent[] _inner;
    private readonly int[] _strides;

    // For each product of aliases that occurs, its expansion; and for each term, the number of its product.
    private readonly List<Polynomial> _expansions = [];
    private readonly int[] _expansionOfTerm;

    private DenseSubstitution(Polynomial source, IReadOnlyDictionary<int, Factor> aliases, Budget budget)
    {
        (_source, _budget, _expansionOfTerm) = (source, budget, Classify(source, aliases.ContainsKey, out var products));
        for (var i = 0; i < products.Count; i++)
        {
            _expansions.Add(source.Packing.ExponentsOf(products[i]).Aggregate(Polynomial.One, (product, alias) => product.Times(aliases[alias.Symbol].Power(alias.Power, budget), budget)));
        }

        _inner = [.. aliases.Values.SelectMany(factor => factor.Polynomial.Symbols).Distinct().Order().Select(symbol => new Exponent(symbol, DegreeAfter(symbol)))];
        Exponent[] all = [.. source.Bounds.Where(bound => !aliases.ContainsKey(bound.Symbol) && !IsInner(bound.Symbol)).Concat(_inner).OrderBy(bound => bound.Symbol)];
        _packing = new([.. all.Select(bound => bound.Symbol)], [.. all.Select(bound => bound.Power)]);
        _strides = new int[_inner.Length + 1];
        _strides[0] = 1;
        for (var i = 0; i < _inner.Length; i++)
        {
            _strides[i + 1] = (int)Math.Min((long)_strides[i] * (_inner[i].Power + 1L), MostCells + 1);
        }
    }

    /// <summary>The polynomial with each alias replaced by its factor, or null if the inner symbols span too many cells.</summary>
    public static Polynomial? Of(Polynomial source, IReadOnlyDictionary<int, Factor> aliases, Budget budget)
    {
        var substitution = new DenseSubstitution(source, aliases, budget);
        if (substitution._strides[^1] > MostCells)
        {
            return null;
        }

        var groupOfTerm = Classify(source, symbol => !aliases.ContainsKey(symbol) && !substitution.IsInner(symbol), out var outer);

        // No coefficient of the result is greater than the sum, over its group, of each term's greatest contribution.
        var (reach, sizes) = (new double[outer.Count], substitution._expansions.ConvertAll(expansion => Math.Pow(2, expansion.Coefficients.Bits)));
        for (var term = 0; term < source.Count; term++)
        {
            reach[groupOfTerm[term]] += source.Coefficients.Size(term) * sizes[substitution._expansionOfTerm[term]];
        }

        var bits = Math.Log2(reach.Max());
        return bits < 62.9 ? substitution.Run<long>(groupOfTerm, outer)
            : bits < 126.9 ? substitution.Run<Int128>(groupOfTerm, outer)
            : substitution.Run<BigInteger>(groupOfTerm, outer);
    }

    /// <summary>Numbers the terms by their monomial in the chosen symbols.</summary>
    private static int[] Classify(Polynomial source, Func<int, bool> chosen, out MonomialTable classes)
    {
        var monomials = source.Monomials;
        var (mask, key, numbers) = (source.Packing.Mask(chosen), new ulong[source.Packing.Words], new int[source.Count]);
        classes = new(key.Length, 64);
        for (var term = 0; term < numbers.Length; term++)
        {
            for (var word = 0; word < key.Length; word++)
            {
                key[word] = monomials[(term * key.Length) + word] & mask[word];
            }

            numbers[term] = classes.IndexOf(key);
        }

        return numbers;
    }

    private bool IsInner(int symbol) => Array.Exists(_inner, inner => inner.Symbol == symbol);

    private int DegreeAfter(int symbol)
    {
        var (field, added, degree) = (_source.Packing.FieldOf(symbol), _expansions.ConvertAll(expansion => expansion.DegreeIn(symbol)), 0L);
        for (var term = 0; term < _source.Count; term++)
        {
            degree = Math.Max(degree, (long)added[_expansionOfTerm[term]] + (field < 0 ? 0 : _source.Packing.Get(_source.MonomialAt(term), field)));
        }

        return Fraction.Bounded(degree);
    }

    /// <summary>The cell of each term's monomial in the inner symbols. Cells add as monomials multiply.</summary>
    private int[] CellsOf(Polynomial polynomial)
    {
        var cells = new int[polynomial.Count];
        for (var i = 0; i < _inner.Length; i++)
        {
            var field = polynomial.Packing.FieldOf(_inner[i].Symbol);
            for (var term = 0; term < cells.Length && field >= 0; term++)
            {
                cells[term] += _strides[i] * polynomial.Packing.Get(polynomial.MonomialAt(term), field);
            }
        }

        return cells;
    }

    private Polynomial Run<T>(int[] groupOfTerm, MonomialTable outer)
        where T : IBinaryInteger<T>
    {
        var (cellOfTerm, coefficients) = (CellsOf(_source), _source.Coefficients.As<T>());
        var (cellsOfExpansion, coefficientsOfExpansion) = (_expansions.ConvertAll(CellsOf), _expansions.ConvertAll(expansion => expansion.Coefficients.As<T>()));
        var (firstOfGroup, nextInGroup) = (new int[outer.Count], new int[groupOfTerm.Length]);
        Array.Fill(firstOfGroup, -1);
        for (var term = groupOfTerm.Length - 1; term >= 0; term--)
        {
            (nextInGroup[term], firstOfGroup[groupOfTerm[term]]) = (firstOfGroup[groupOfTerm[term]], term);
        }

        // A first pass counts the cells that each group reaches, so that the result is allocated once.
        var (visitor, reached, room) = (new int[_strides[^1]], new int[_strides[^1]], 0L);
        int Reach(int group, int stamp)
        {
            var count = 0;
            for (var term = firstOfGroup[group]; term >= 0; term = nextInGroup[term])
            {
                var shift = cellOfTerm[term];
                _budget.Spend(1 + (cellsOfExpansion[_expansionOfTerm[term]].Length / 4));
                foreach (var cell in cellsOfExpansion[_expansionOfTerm[term]])
                {
                    if (visitor[shift + cell] != stamp)
                    {
                        (visitor[shift + cell], reached[count++]) = (stamp, shift + cell);
                    }
                }
            }

            return count;
        }

        for (var group = 0; group < outer.Count; group++)
        {
            room += Reach(group, ~group);
        }

        var words = _packing.Words;
        _budget.Require(Limit.Terms, room, "the number of terms in a polynomial");
        _budget.Reserve(room * ((8.0 * words) + (typeof(T) == typeof(BigInteger) ? 64 : 16)));
        var (monomials, totals, kept) = (GC.AllocateUninitializedArray<ulong>(checked((int)room * words)), GC.AllocateUninitializedArray<T>((int)room), 0);
        var (sums, innerMonomials, outerMonomials) = (new T[_strides[^1]], InnerMonomials(), _source.Packing.Repack(outer.All, _packing));
        for (var group = 0; group < outer.Count; group++)
        {
            for (var term = firstOfGroup[group]; term >= 0; term = nextInGroup[term])
            {
                AddMultiple(sums.AsSpan(cellOfTerm[term]), cellsOfExpansion[_expansionOfTerm[term]], coefficientsOfExpansion[_expansionOfTerm[term]], coefficients[term]);
            }

            foreach (var cell in reached.AsSpan(0, Reach(group, group + 1)))
            {
                for (var word = 0; word < words; word++)
                {
                    monomials[(kept * words) + word] = outerMonomials[(group * words) + word] | innerMonomials[(cell * words) + word];
                }

                (totals[kept], sums[cell]) = (sums[cell], T.Zero);
                kept += T.IsZero(totals[kept]) ? 0 : 1;
            }
        }

        return new(_packing, monomials, Coefficients.Of(totals, kept));
    }

    private static void AddMultiple<T>(Span<T> sums, int[] cells, T[] coefficients, T factor)
        where T : IBinaryInteger<T>
    {
        for (var i = 0; i < cells.Length; i++)
        {
            sums[cells[i]] += factor * coefficients[i];
        }
    }

    /// <summary>The packed monomial of each cell.</summary>
    private ulong[] InnerMonomials()
    {
        var words = _packing.Words;
        var monomials = new ulong[_strides[^1] * words];
        for (var i = 0; i < _inner.Length; i++)
        {
            var field = _packing.FieldOf(_inner[i].Symbol);
            for (var cell = _strides[i]; cell < _strides[i + 1]; cell++)
            {
                var monomial = monomials.AsSpan(cell * words, words);
                monomials.AsSpan((cell - _strides[i]) * words, words).CopyTo(monomial);
                _packing.Add(monomial, field, 1);
            }
        }

        return monomials;
    }
}
