namespace Pgf.Symbolic.Algebra;

// Polynomials kept as symbols until the end: pivots (see DefersPivots), and coefficients that a caller names.
internal sealed partial class FractionField
{
    // From this length on a body is for a program to read, so the numerator's factors are multiplied into it.
    private const int LongBody = 300;

    private readonly Dictionary<int, Factor> _pivots = [];
    private readonly Dictionary<int, Polynomial> _named = [];

    /// <summary>The same value with an alias for its body. For use while pivots are deferred.</summary>
    public Fraction Named(Fraction a)
    {
        if (a.Body.Count == 1)
        {
            return a;
        }

        var alias = SymbolOf(new(AtomKind.Alias, "", [_atoms.Count], [From(a.Body)]));
        _named[alias] = a.Body;
        return new(this, a.Scale, Polynomial.Of(alias), a.Factors);
    }

    /// <summary>The value with each alias replaced by what it names, in lowest terms.</summary>
    public Fraction WithoutAliases(Fraction a)
    {
        if (!DefersPivots || a.IsNumber || a.IsCancelled)
        {
            return a;
        }

        var (body, factors) = (a.Body, a.Factors);
        while (body.Symbols.Where(_named.ContainsKey).ToArray() is [_, ..] names)
        {
            body = WithoutNames(body, names);
        }

        if (body.Count >= LongBody)
        {
            (body, factors) = (body.Times(Expand(factors.Where(factor => factor.Power > 0), useAliases: true), Budget), [.. a.Denominator]);
        }

        var suspects = new List<FactorPower>();
        foreach (var (factor, power) in a.Denominator)
        {
            var count = 0;
            for (; count < -power && MayDivide(factor, body); count++)
            {
                if (DividedByPivot(body, factor) is not { } quotient)
                {
                    suspects.Add(new(factor, power));
                    break;
                }

                body = quotient;
            }

            factors = Fraction.Merge([.. factors, new(factor, count)]);
        }

        body = Cancel(WithoutPivots(body), ref factors, [.. suspects], int.MaxValue);
        var plain = Make(a.Scale, body, factors);
        plain.IsCancelled = true;
        return plain;
    }

    /// <summary>Horner's rule in each name in turn. The earliest names are the shortest, and they multiply the longest parts.</summary>
    private Polynomial WithoutNames(Polynomial body, ReadOnlySpan<int> names)
    {
        Budget.Descend();
        if (names is not [var name, .. var rest])
        {
            return body;
        }

        var (parts, total) = (body.Contains(name) ? body.Split(name, Budget) : [(0, body)], Polynomial.Zero);
        for (var power = parts[0].Power; power >= 0; power--)
        {
            var next = parts.Find(part => part.Power == power).Coefficient is { } found ? WithoutNames(found, rest) : Polynomial.Zero;
            total = total.IsZero ? next : Multiplication.Sum([new(1, total, _named[name]), new(1, next, Polynomial.One)], Budget);
        }

        return total;
    }

    private Polynomial WithoutPivots(Polynomial body)
    {
        var pivots = body.Symbols.Where(_pivots.ContainsKey).ToDictionary(alias => alias, alias => _pivots[alias]);
        return (pivots.Count > 0 && body.Count >= LongBody ? DenseSubstitution.Of(body, pivots, Budget) : null) ?? pivots.Aggregate(body, (partial, pivot) =>
            Multiplication.Sum([.. partial.Split(pivot.Key, Budget).Select(part => new ScaledProduct(1, part.Coefficient, pivot.Value.Power(part.Power, Budget)))], Budget));
    }

    /// <summary>With d the alias of f: (p + d·q)/f = p/f + q, so only the terms without d are multiplied out. Null if f has no alias or does not divide.</summary>
    private Polynomial? DividedByPivot(Polynomial body, Factor factor)
    {
        if (factor.Alias is not { } alias || body.IsZero)
        {
            return null;
        }

        var without = body.Split(alias, Budget) is [.., (0, var last)] ? last : Polynomial.Zero;
        return WithoutPivots(without).DividedBy(factor.Polynomial, Budget) is { } quotient
            ? Multiplication.Sum([new(1, quotient, Polynomial.One), new(1, body.Minus(without, Budget).DividedBy(Polynomial.Of(alias), Budget)!, Polynomial.One)], Budget)
            : null;
    }

    private int AliasOf(Factor factor)
    {
        if (factor.Alias is null)
        {
            _pivots[(factor.Alias = SymbolOf(Atom.Applied(AtomKind.Alias, From(factor.Polynomial)))).Value] = factor;
        }

        return factor.Alias.Value;
    }

    /// <summary>A factor that is linear in a symbol divides the body only if the body is zero at its root, which needs no expansion.</summary>
    private bool MayDivide(Factor factor, Polynomial body)
    {
        if (factor.Image is not [var constant, var slope])
        {
            return true;
        }

        var root = Modular.Multiply(Modular.Subtract(0, constant), Modular.Power(slope, -1));
        ulong AtRoot(int symbol) => symbol == factor.MainSymbol ? root
            : _pivots.TryGetValue(symbol, out var pivot) ? pivot.Polynomial.Residue(AtRoot, Budget)
            : Modular.Scatter(symbol);
        return body.Residue(AtRoot, Budget) == 0;
    }

    /// <summary>A short linear sum such as 1 − ρ is a pivot in the making. As a factor it shares that pivot's alias, and so cancels against it.</summary>
    private Fraction WithPivotAsFactor(Fraction sum)
    {
        const int LongestPivot = 4;
        if (!DefersPivots || sum.Body.Count is 1 or > LongestPivot || sum.Body.Symbols.Any(_named.ContainsKey)
            || sum.Body.Terms.Any(term => term.Degree > 1) || !(sum.Body.Symbols.Any(_pivots.ContainsKey) || sum.Body.Terms.Any(term => term.Degree == 0)))
        {
            return sum;
        }

        var plain = WithoutAliases(sum);
        return plain.Body.Terms.All(term => term.Degree <= 1) ? Factorise(plain) : sum;
    }
}
