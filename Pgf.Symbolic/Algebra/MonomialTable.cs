using System.Numerics;
using System.Runtime.CompilerServices;

namespace Pgf.Symbolic.Algebra;

/// <summary>Numbers distinct packed monomials in the order in which they come: a hash table with open addressing.</summary>
internal sealed class MonomialTable
{
    private readonly int _words;

    // A slot holds the top half of a monomial's hash over its number plus one, so most mismatches cost no second look-up.
    private ulong[] _slots;
    private ulong[] _monomials;
    private int _shift;

    public MonomialTable(int words, int capacity)
    {
        _words = words;
        _slots = new ulong[BitOperations.RoundUpToPowerOf2((uint)Math.Max(capacity, 2)) * 2];
        _monomials = new ulong[Capacity * words];
        _shift = 64 - BitOperations.Log2((uint)_slots.Length);
    }

    public int Count { get; private set; }

    public int Capacity => _slots.Length / 2;

    public ReadOnlySpan<ulong> All => _monomials.AsSpan(0, Count * _words);

    public ReadOnlySpan<ulong> this[int index] => _monomials.AsSpan(index * _words, _words);

    /// <summary>Linear in the exponents, so a product's hash is the sum of its factors'.</summary>
    public static ulong Hash(ReadOnlySpan<ulong> monomial)
    {
        var hash = 0UL;
        foreach (var word in monomial)
        {
            hash = (hash + word) * 0x9E3779B97F4A7C15;
        }

        return hash;
    }

    public int IndexOf(ReadOnlySpan<ulong> monomial) => IndexOf(monomial, Hash(monomial));

    /// <summary>The monomial's number. A new one gets the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ReadOnlySpan<ulong> monomial, ulong hash)
    {
        var tag = Mix(hash) & ~(ulong)uint.MaxValue;
        var slots = _slots;
        for (var slot = (int)(tag >> _shift); ; slot = (slot + 1) & (slots.Length - 1))
        {
            var entry = slots[slot] ^ tag;
            if (entry == tag)
            {
                return Append(monomial, hash, slot, tag);
            }

            if (entry <= uint.MaxValue && Matches((int)entry - 1, monomial))
            {
                return (int)entry - 1;
            }
        }
    }

    private static ulong Mix(ulong hash) => (hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(int index, ReadOnlySpan<ulong> monomial)
    {
        var stored = _monomials.AsSpan(index * monomial.Length, monomial.Length);
        var difference = 0UL;
        for (var word = 0; word < monomial.Length; word++)
        {
            difference |= stored[word] ^ monomial[word];
        }

        return difference == 0;
    }

    private int Append(ReadOnlySpan<ulong> monomial, ulong hash, int slot, ulong tag)
    {
        if (Count == Capacity)
        {
            Grow();
            return IndexOf(monomial, hash);
        }

        var stored = _monomials.AsSpan(Count * _words, monomial.Length);
        for (var word = 0; word < monomial.Length; word++)
        {
            stored[word] = monomial[word];
        }

        _slots[slot] = tag | (uint)++Count;
        return Count - 1;
    }

    private void Grow()
    {
        var old = _slots;
        (_slots, _shift) = (new ulong[old.Length * 2], _shift - 1);
        Array.Resize(ref _monomials, Capacity * _words);
        foreach (var entry in old)
        {
            if (entry != 0)
            {
                var slot = (int)(entry >> _shift);
                while (_slots[slot] != 0)
                {
                    slot = (slot + 1) & (_slots.Length - 1);
                }

                _slots[slot] = entry;
            }
        }
    }
}
