using Pgf.Numerics;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>Shortens a sum by taking common factors out of groups of its terms, the greatest saving first.</summary>
internal sealed class Gathering(PartTable parts, Budget budget)
{
    // Each round looks at every group, so a longer sum is only put over its denominators.
    private const int LongestSearchedSum = 60;

    /// <summary>The same sum with no term that is only a bracket, and with like terms added.</summary>
    public static Product[] Flatten(IEnumerable<Product> terms)
    {
        var scales = new OrderedDictionary<Raised[], Rational>(Product.Alike);
        foreach (var term in terms.SelectMany(term => term.Factors is [(Bracket only, 1)] ? only.Terms.Select(inner => inner * term.Scale) : [term]))
        {
            scales[term.Factors] = scales.GetValueOrDefault(term.Factors) + term.Scale;
        }

        return [.. scales.Where(term => !term.Value.IsZero).Select(term => new Product(term.Value, term.Key))];
    }

    public Product[] Gather(IEnumerable<Product> sum)
    {
        budget.Descend();
        var terms = Flatten(sum);
        budget.Spend(30L * terms.Length);
        if (terms.Length > LongestSearchedSum)
        {
            terms = Flatten(ByDenominator(terms).SelectMany(group => group.Length > 1 && Common(group).Factors.Length > 0 ? [Extract(group, Gather)] : group));
        }

        while (terms.Length is > 1 and <= LongestSearchedSum && BestGroup(terms) is { } group)
        {
            terms = Flatten([.. terms.Except(group), Extract(group, Gather)]);
        }

        return terms;
    }

    private static IEnumerable<Product[]> ByDenominator(Product[] terms) =>
        terms.GroupBy(term => Array.FindAll(term.Factors, factor => factor.Power < 0), Product.Alike).Select(group => group.ToArray());

    private static Product Common(Product[] group) => new(1, [.. group[0].Factors
        .Select(first => first with { Power = Math.Sign(first.Power) * Math.Max(0, group.Min(term => Math.Sign(first.Power) * term.PowerOf(first.Part))) })
        .Where(factor => factor.Power != 0)]);

    private static IEnumerable<Product[]> Groups(Product[] terms) => terms
        .SelectMany(term => term.Factors.Select(factor => (Key: (factor.Part.Id, factor.Power > 0), Term: term)))
        .GroupBy(use => use.Key, use => use.Term).Select(group => group.ToArray())
        .Concat(ByDenominator(terms).Where(group => group[0].HasDenominator))
        .Where(group => group.Length > 1);

    private Product[]? BestGroup(Product[] terms)
    {
        var (best, most) = ((Product[]?)null, 0.0);
        foreach (var group in Groups(terms))
        {
            var saving = Product.CostOf(group) - Product.CostOf([Extract(group, Flatten)]);
            (best, most) = saving > most ? (group, saving) : (best, most);
        }

        return best;
    }

    private Product Extract(Product[] group, Func<IEnumerable<Product>, Product[]> arrange)
    {
        budget.Spend(100L * group.Length);
        var common = Common(group);
        var inverse = common.Power(-1);
        return arrange(group.Select(term => term * inverse)) switch
        {
            [] => Product.One * Rational.Zero,
            [var only] => common * only,
            var rest => common * parts.Enclose(rest),
        };
    }
}
