using Pgf.Symbolic.Binding;

namespace Pgf.Tests.Checking;

/// <summary>Miscopies and rearranges formulas at random. It shares nothing with the search for hints.</summary>
internal sealed class Slips(Random random, IReadOnlyList<string> names, IReadOnlyList<string> variables)
{
    public static string[] Kinds { get; } = ["sign", "lost factor", "extra factor", "coefficient", "exponent", "name", "lost term", "extra term", "moment", "upside down"];

    /// <summary>The formula with one slip of a kind, or null if it has no place for one.</summary>
    public Expr? Miscopy(Expr formula, string kind)
    {
        var options = Editable(formula).Select(node => (Node: node, Slip: Slip(node, kind))).Where(option => option.Slip is not null).ToArray();
        var result = options.Length > 0 && Pick(options) is var (node, slip) ? Replace(formula, node, slip!) : formula;
        return Equal(formula, result) ? null : result;
    }

    /// <summary>An equal formula, by the laws of a field alone.</summary>
    public Expr Rearrange(Expr formula)
    {
        var inner = formula.FunctionName() is null && formula is not PowerExpr ? formula.MapChildren(Rearrange) : formula;
        var padding = new SumExpr([new NumberExpr(2), AnyName()]);
        return (inner, random.Next(3)) switch
        {
            (SumExpr sum, 0) => new NegateExpr(new SumExpr([.. sum.Terms.Select(term => new NegateExpr(term))])),
            (SumExpr sum, _) => new SumExpr([.. sum.Terms.OrderBy(_ => random.Next())]),
            (ProductExpr { Factors: [.. var rest, SumExpr sum] }, 0) => new SumExpr([.. sum.Terms.Select(term => new ProductExpr([.. rest, term]))]),
            (ProductExpr product, _) => new ProductExpr([.. product.Factors.OrderBy(_ => random.Next())]),
            (QuotientExpr { Numerator: SumExpr sum } quotient, 0) => new SumExpr([.. sum.Terms.Select(term => quotient with { Numerator = term })]),
            (QuotientExpr quotient, 1) => new QuotientExpr(new ProductExpr([padding, quotient.Numerator]), new ProductExpr([quotient.Denominator, padding])),
            (PowerExpr { Exponent: NumberExpr n } power, 0) => new ProductExpr([power.Base, power with { Exponent = new NumberExpr(n.Value - 1) }]),
            (ConstantExpr, 0) => new SumExpr([inner, padding, new NegateExpr(padding)]),
            _ => inner,
        };
    }

    /// <summary>Plain text or LaTeX, with no more brackets than it needs.</summary>
    public string Write(Expr formula, bool isLatex)
    {
        string Of(Expr part) => Write(part, isLatex);
        string Group(Expr part) => isLatex ? $@"\left({Of(part)}\right)" : $"({Of(part)})";
        string Factor(Expr part) => part is SumExpr or NegateExpr or QuotientExpr or ProductExpr ? Group(part) : Of(part);
        string Term(Expr part) => part is SumExpr or NegateExpr ? Group(part) : Of(part);
        return formula switch
        {
            NumberExpr { Value: var value } => value is { IsInteger: true, Sign: >= 0 } ? value.ToString() : $"({value})",
            ConstantExpr constant => constant.Name,
            VariableExpr variable => variables[variable.Position],
            SumExpr sum => string.Concat(sum.Terms.Select((term, i) => term is NegateExpr minus ? $" - {Term(minus.Operand)}" : (i == 0 ? "" : " + ") + Term(term))).Trim(),
            NegateExpr minus => $"-{Term(minus.Operand)}",
            ProductExpr product => string.Concat(product.Factors.Select((factor, i) => (i == 0 ? "" : Factor(factor) is [>= '0' and <= '9', ..] or ['(', >= '0' and <= '9', ')'] ? "*" : " ") + Factor(factor))),
            QuotientExpr quotient => isLatex ? $@"\frac{{{Of(quotient.Numerator)}}}{{{Of(quotient.Denominator)}}}" : $"{Term(quotient.Numerator)}/{Factor(quotient.Denominator)}",
            PowerExpr power => $"{(power.Base is PowerExpr ? Group(power.Base) : Factor(power.Base))}^{(isLatex && power.Base is not ConstantExpr ? $"{{{Of(power.Exponent)}}}" : Factor(power.Exponent))}",
            MomentExpr moment => $"{(moment.Kind == MomentKind.Raw ? "" : moment.Kind)}Moment[{moment.Function}, {Of(moment.Order)}]",
            CallExpr call => $"{call.Function}{(call.Orders.IsEmpty ? "" : $"'[{string.Join(',', call.Orders.Select(Of))}]")}({string.Join(", ", call.Arguments.Select(Of))})",
            _ => formula.Span.Text,
        };
    }

    private static IEnumerable<Expr> Editable(Expr node) => (node switch
    {
        CallExpr call => call.Arguments.Where(argument => argument is not NumberExpr),
        PowerExpr power => [power.Base],
        MomentExpr => [],
        _ => node.Children(),
    }).SelectMany(Editable).Prepend(node);

    private static Expr Replace(Expr whole, Expr old, Expr next) => ReferenceEquals(whole, old) ? next : whole.MapChildren(child => Replace(child, old, next));

    private static Expr Without(IEnumerable<Expr> parts, Expr lost, Func<Expr[], Expr> join) =>
        parts.Where(part => !ReferenceEquals(part, lost)).ToArray() is var rest && rest is [var only] ? only : join(rest);

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private Expr AnyName() => names.Count == 0 ? new NumberExpr(3) : new ConstantExpr(Pick(names));

    private Expr? Slip(Expr node, string kind) => (kind, node) switch
    {
        ("sign", SumExpr sum) when Pick(sum.Terms) is var term => Replace(sum, term, term is NegateExpr minus ? minus.Operand : new NegateExpr(term)),
        ("lost factor", ProductExpr product) => Without(product.Factors, Pick(product.Factors), rest => new ProductExpr([.. rest])),
        ("lost factor", QuotientExpr { Denominator: not ProductExpr } quotient) => quotient.Numerator,
        ("extra factor", not (NumberExpr or NegateExpr)) => new ProductExpr([random.Next(2) == 0 ? new NumberExpr(random.Next(2, 5)) : AnyName(), node]),
        ("coefficient", NumberExpr number) => new NumberExpr(number.Value + random.Next(1, 4)),
        ("exponent", PowerExpr { Exponent: NumberExpr n } power) => random.Next(2) == 0 ? power.Base : power with { Exponent = new NumberExpr(n.Value + 1) },
        ("exponent", ConstantExpr or SumExpr) => new PowerExpr(node, new NumberExpr(2)),
        ("name", ConstantExpr) => AnyName(),
        ("lost term", SumExpr sum) => Without(sum.Terms, Pick(sum.Terms), rest => new SumExpr([.. rest])),
        ("extra term", SumExpr sum) => new SumExpr([.. sum.Terms, AnyName()]),
        ("moment", CallExpr { Orders: [NumberExpr { Value.IsOne: false } order], Arguments: [NumberExpr { Value.IsOne: true }] } call) => new MomentExpr(MomentKind.Raw, call.Function, order),
        ("moment", MomentExpr { Kind: MomentKind.Central } moment) => moment with { Kind = MomentKind.Raw },
        ("upside down", QuotientExpr quotient) => new QuotientExpr(quotient.Denominator, quotient.Numerator),
        _ => null,
    };

    /// <summary>Whether a change is no slip, or leaves no value, with a random number for each name and each quantity.</summary>
    private bool Equal(Expr a, Expr b)
    {
        var values = new Dictionary<string, double>();
        double Of(Expr node) => node switch
        {
            NumberExpr number => number.Value.ToDouble(),
            SumExpr sum => sum.Terms.Sum(Of),
            NegateExpr minus => -Of(minus.Operand),
            ProductExpr product => product.Factors.Aggregate(1.0, (value, factor) => value * Of(factor)),
            QuotientExpr quotient => Of(quotient.Numerator) / Of(quotient.Denominator),
            PowerExpr power => Math.Pow(Of(power.Base), Of(power.Exponent)),
            _ => values.TryAdd(Write(node, false), 0.1 + (0.2 * random.NextDouble())) ? Of(node) : values[Write(node, false)],
        };
        return !(Math.Abs((Of(b) / Of(a)) - 1) is > 1e-10 and < 1e10);
    }
}
