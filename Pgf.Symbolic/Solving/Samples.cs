using Pgf.Numerics;
using Pgf.Symbolic.Algebra;
using Pgf.Symbolic.Binding;

namespace Pgf.Symbolic.Solving;

/// <summary>
/// Seeded positive values for the symbols, each sample known by its seed. They suggest signs, which are then stated
/// as conditions, and they show that a value with opaque atoms is not zero. They never prove anything.
/// </summary>
internal sealed class Samples(FractionField field, Func<IEnumerable<Condition>> conditions, Func<IRootValues?> roots)
{
    private const int Tries = 400;
    private const int Wanted = 40;

    /// <summary>The seeds of samples that meet the model's conditions and these further ones.</summary>
    public IEnumerable<int> Admissible(params IEnumerable<Condition> further)
    {
        Condition[] all = [.. conditions().Concat(further).Where(condition => condition.Relation != Relation.Equal)];
        return Enumerable.Range(0, Tries).Where(seed => all.All(condition => SignAt(condition.Value, seed) is { } sign && condition.HoldsForSign(sign))).Take(Wanted);
    }

    /// <summary>The sign at a sample in double precision: 0 if that leaves it open, and null if there is no value.</summary>
    public int? SignAt(Fraction value, int seed) => value.IsNumber ? value.Scale.Sign : At(value, seed, FastBallField.Instance)?.Sign;

    /// <summary>The sign that the value has at every admissible sample, or 0.</summary>
    public int CommonSign(Fraction value) =>
        Admissible().Select(seed => SignAt(value, seed)).OfType<int>().Distinct().Take(2).ToArray() is [var sign] ? sign : 0;

    /// <summary>Whether the value holds nothing but numbers and functions of them.</summary>
    public bool IsConstant(Fraction value) =>
        field.AtomsUnder(value).All(symbol => field[symbol].IsOpaque && (field[symbol].Kind != AtomKind.Root || roots()?.Knows(field[symbol].Name) == true));

    /// <summary>The value of a constant, for a message; null if it is none.</summary>
    public Ball? ValueOf(Fraction value) => IsConstant(value) ? At(value, 0, FineField(value)) : null;

    /// <summary>The sign of a constant, at a precision well beyond that of the numbers in it.</summary>
    public int SignOf(Fraction constant) => SignAt(constant, 0) is not (0 or null) and var sign ? sign.Value : At(constant, 0, FineField(constant))?.Sign ?? 0;

    public bool Vanishes(Fraction value)
    {
        var seeds = IsConstant(value) ? [0] : Admissible().Take(2).DefaultIfEmpty().ToArray();
        return seeds.All(seed => At(value, seed, FastBallField.Instance) is not { ContainsZero: false }) && seeds.All(seed => At(value, seed, FineField(value)) is { ContainsZero: true });
    }

    /// <summary>Even seeds give chances, below 1. Odd seeds spread from 1/100 to 100.</summary>
    private static double Draw(int symbol, int seed)
    {
        var uniform = (Modular.Scatter(((long)seed << 32) + symbol) + 1.0) / Modular.Prime;
        return seed % 2 == 0 ? Math.Pow(uniform, 1 + (seed % 4 / 2)) : Math.Pow(10_000, uniform - 0.5);
    }

    private BallField FineField(Fraction value)
    {
        var longest = field.AtomsUnder(value).SelectMany(symbol => field[symbol].Arguments).Append(value).Max(part => part.Scale.Bits + part.Body.Coefficients.Bits);
        return new((int)Math.Min(256 + (4 * longest), 1 << 16), field.Budget);
    }

    private T? At<T>(Fraction value, int seed, IBallField<T> target)
        where T : struct, IBall<T>
    {
        try
        {
            var result = field.Evaluate(value, target, (symbol, point) => field[symbol].Kind == AtomKind.Root && roots() is { } known && known.Knows(field[symbol].Name)
                ? known.Value(target, field[symbol], point)
                : target.FromComplex(Draw(symbol, seed)));
            return result.IsFinite ? result : null;
        }
        catch (DomainException)
        {
            return null;
        }
    }
}

/// <summary>The numeric values of fixed points that have no closed form.</summary>
internal interface IRootValues
{
    /// <summary>Whether the function holds no symbol, so that it has numeric values.</summary>
    bool Knows(string function);

    T Value<T>(IBallField<T> field, Atom call, T[] point)
        where T : struct, IBall<T>;
}
