using System.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>A symbol, by its number, and its exponent in a monomial.</summary>
internal readonly record struct Exponent(int Symbol, int Power);

/// <summary>
/// Where each exponent of a monomial stands in a few machine words. A field is as wide as its exponent can get,
/// so monomials multiply by adding words, and eighty symbols of low degree take three words.
/// </summary>
internal sealed class Packing
{
    private readonly int[] _offsets;
    private readonly int[] _widths;
    private int[]? _fieldAtBit;

    /// <param name="symbols">In rising order.</param>
    /// <param name="bounds">The greatest exponent of each.</param>
    public Packing(int[] symbols, ReadOnlySpan<int> bounds)
    {
        (Symbols, _offsets, _widths) = (symbols, new int[symbols.Length], new int[symbols.Length]);
        var offset = 0;
        for (var field = 0; field < symbols.Length; field++)
        {
            var width = _widths[field] = BitOperations.Log2((uint)bounds[field]) + 1;
            offset = (offset & 63) + width > 64 ? (offset + 63) & ~63 : offset;
            _offsets[field] = offset;
            offset += width;
        }

        Words = Math.Max(1, (offset + 63) >> 6);
    }

    public static Packing Empty { get; } = new([], []);

    public int[] Symbols { get; }

    public int Words { get; }

    /// <summary>The field of a symbol, or a negative number if it has none.</summary>
    public int FieldOf(int symbol) => Array.BinarySearch(Symbols, symbol);

    public int OffsetOf(int field) => _offsets[field];

    public int Get(ReadOnlySpan<ulong> monomial, int field) =>
        (int)((monomial[_offsets[field] >> 6] >> _offsets[field]) & ((1UL << _widths[field]) - 1));

    /// <summary>Adds to an exponent. The amount may be negative.</summary>
    public void Add(Span<ulong> monomial, int field, int amount) => monomial[_offsets[field] >> 6] += (ulong)(long)amount << _offsets[field];

    /// <summary>The words in which the fields of the chosen symbols are all ones.</summary>
    public ulong[] Mask(Func<int, bool> chosen)
    {
        var mask = new ulong[Words];
        for (var field = 0; field < Symbols.Length; field++)
        {
            mask[_offsets[field] >> 6] |= chosen(Symbols[field]) ? ((1UL << _widths[field]) - 1) << _offsets[field] : 0;
        }

        return mask;
    }

    /// <summary>Lists the non-zero exponents, each with its field in place of its symbol, and returns how many there are.</summary>
    public int Unpack(ReadOnlySpan<ulong> monomial, Span<Exponent> fields)
    {
        var fieldAtBit = _fieldAtBit ??= FieldAtBit();
        var count = 0;
        for (var word = 0; word < monomial.Length; word++)
        {
            for (var rest = monomial[word]; rest != 0;)
            {
                var field = fieldAtBit[(word << 6) + BitOperations.TrailingZeroCount(rest)];
                var power = (rest >> _offsets[field]) & ((1UL << _widths[field]) - 1);
                fields[count++] = new(field, (int)power);
                rest ^= power << _offsets[field];
            }
        }

        return count;
    }

    public Exponent[] ExponentsOf(ReadOnlySpan<ulong> monomial)
    {
        Span<Exponent> fields = Symbols.Length <= 256 ? stackalloc Exponent[Symbols.Length] : new Exponent[Symbols.Length];
        var exponents = fields[..Unpack(monomial, fields)].ToArray();
        for (var i = 0; i < exponents.Length; i++)
        {
            exponents[i] = exponents[i] with { Symbol = Symbols[exponents[i].Symbol] };
        }

        return exponents;
    }

    /// <summary>The same monomials in another packing, which has room for them.</summary>
    public ulong[] Repack(ReadOnlySpan<ulong> monomials, Packing target)
    {
        var count = monomials.Length / Words;
        var packed = new ulong[count * target.Words];
        var offsets = Array.ConvertAll(Symbols, symbol => target.FieldOf(symbol) is >= 0 and var field ? target._offsets[field] : -1);
        var fieldAtBit = _fieldAtBit ??= FieldAtBit();
        for (int term = 0, from = 0; term < count; term++)
        {
            var to = term * target.Words;
            for (var word = 0; word < Words; word++)
            {
                for (var rest = monomials[from++]; rest != 0;)
                {
                    var field = fieldAtBit[(word << 6) + BitOperations.TrailingZeroCount(rest)];
                    var power = (rest >> _offsets[field]) & ((1UL << _widths[field]) - 1);
                    rest ^= power << _offsets[field];
                    packed[to + (offsets[field] >> 6)] |= power << offsets[field];
                }
            }
        }

        return packed;
    }

    private int[] FieldAtBit()
    {
        var table = new int[Symbols.Length == 0 ? 0 : _offsets[^1] + _widths[^1]];
        for (var field = 0; field < Symbols.Length; field++)
        {
            table.AsSpan(_offsets[field], _widths[field]).Fill(field);
        }

        return table;
    }
}
