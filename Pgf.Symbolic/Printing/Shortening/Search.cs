using Pgf.Numerics;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>
/// Lays a product of polynomials out as a short sum. At each step it estimates every split and rewording, follows
/// the most promising few, and keeps the shortest result. A wider pass reuses what a narrower one found.
/// </summary>
internal sealed class Search(PartTable parts, Splits splits, Abbreviations abbreviations, Budget budget)
{
    private const int Deepest = 24;

    // A longer numerator is only collected by its atoms, if it has any.
    private const int LongestMixedNumerator = 24;

    private readonly Dictionary<Raised[], (int Width, Product[] Terms)> _found = new(Product.Alike);
    private readonly Dictionary<Raised[], Product[][]> _ranked = new(Product.Alike);
    private readonly Gathering _gathering = new(parts, budget);
    private int _width;
    private int _depth;
    private long _deadline;

    /// <summary>Whether the last pass left any candidate untried for want of width.</summary>
    public bool CouldWiden { get; private set; }

    private bool HasTime => _width > 0 && budget.Spent < _deadline && _depth < Deepest;

    /// <summary>One pass. Once it has spent <paramref name="work"/>, it lays out the rest with no more search.</summary>
    public Product[] Run(Product value, int width, long work)
    {
        (_width, _depth, _deadline, CouldWiden) = (width, 0, budget.Spent + work, false);
        return Terms(value);
    }

    private Product[] Terms(Product piece)
    {
        budget.Descend();
        budget.Spend(50);
        piece = HasTime ? parts.Factorise(piece) : piece;
        var isKnown = _found.TryGetValue(piece.Factors, out var best);
        if (!isKnown || (best.Width < _width && HasTime))
        {
            // An entry at the present width also stops rewordings from going round in a circle.
            var unit = new Product(1, piece.Factors);
            _found[piece.Factors] = best = (_width, isKnown ? best.Terms : AsItStands(unit));
            _depth++;
            foreach (var candidate in Candidates(unit))
            {
                best.Terms = Product.CostOf(candidate) < Product.CostOf(best.Terms) ? candidate : best.Terms;
            }

            _depth--;
            _found[piece.Factors] = (HasTime ? _width : 0, best.Terms);
        }

        return Array.ConvertAll(best.Terms, term => term * piece.Scale);
    }

    private IEnumerable<Product[]> Candidates(Product piece)
    {
        var (numerator, cofactor) = Numerator(piece);
        var byAtoms = numerator is null ? [] : splits.ByAtoms(numerator, cofactor);
        if (byAtoms.Length > 1)
        {
            yield return Follow([.. byAtoms.Select(part => part * cofactor)]);
            if (numerator!.Polynomial.Count > LongestMixedNumerator)
            {
                yield break;
            }
        }

        if (HasTime)
        {
            var ranked = Ranked(piece, numerator, cofactor);
            CouldWiden |= ranked.Length > _width;
            foreach (var pieces in ranked.Take(_width).TakeWhile(_ => HasTime))
            {
                yield return Follow(pieces);
            }
        }

        if (piece.Factors is not [(_, 1)])
        {
            yield return FactorByFactor(piece, Terms);
        }
        else if (numerator is not null && HasTime)
        {
            yield return _gathering.Gather(parts.Expand(numerator.Polynomial));
        }
    }

    private static (Block? Numerator, Product Cofactor) Numerator(Product piece) =>
        piece.Factors.Where(factor => factor is (Block { IsSymbol: false }, 1)).Select(factor => (Block)factor.Part).MaxBy(block => block.Cost) is { } largest
            ? (largest, piece * Product.Of(largest, -1))
            : (null, piece);

    private Product[][] Ranked(Product piece, Block? numerator, Product cofactor)
    {
        if (!_ranked.TryGetValue(piece.Factors, out var ranked))
        {
            Array.ForEach(Array.FindAll(piece.Factors, factor => factor.Power < 0), factor => parts.AddPivot((Block)factor.Part));

            // A split that cancels nothing is the numerator's own affair.
            var sums = numerator is null ? [] : splits.Others(numerator, cofactor).TakeWhile(_ => HasTime)
                .Where(split => split.Length > 1 && (cofactor.Factors.Length == 0 || split.Any(part => part.Factors.Any(factor => cofactor.PowerOf(factor.Part) < 0))))
                .Select(split => Array.ConvertAll(split, part => part * cofactor));
            _ranked[piece.Factors] = ranked = [.. sums.Concat(abbreviations.Rewordings(piece).Select(reworded => new[] { reworded }))
                .DistinctBy(pieces => pieces.Aggregate(0, (hash, part) => hash + Product.Alike.GetHashCode(part.Factors)))
                .OrderBy(Product.CostOf)];
        }

        return ranked;
    }

    // Small pieces first, so that a spent budget leaves few of them unsearched.
    private Product[] Follow(Product[] pieces) => _gathering.Gather([.. pieces.OrderBy(piece => piece.Cost).SelectMany(Terms)]);

    private Product[] AsItStands(Product piece) => FactorByFactor(piece, block => parts.Expand(((Block)block.Factors[0].Part).Polynomial));

    private Product[] FactorByFactor(Product piece, Func<Product, Product[]> layOut) => Gathering.Flatten(
    [
        piece.Factors.Aggregate(Product.One, (whole, factor) => whole * (factor.Part is Block { IsSymbol: true }
            ? Product.Of(factor.Part)
            : layOut(Product.Of(factor.Part)) is var terms && terms is [var only] ? only : parts.Enclose(terms, factor.Part.Nominal)).Power(factor.Power)),
    ]);
}
