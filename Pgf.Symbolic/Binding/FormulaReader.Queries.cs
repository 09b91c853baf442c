using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

// Questions about a transform, and the named laws.
internal sealed partial class FormulaReader
{
    /// <summary>The last law or table that was read.</summary>
    public Span? LastLaw { get; private set; }

    public static Relation RelationOf(Phrase written) => written.Text switch
    {
        "=" => Relation.Equal,
        "!=" => Relation.NotEqual,
        "<" => Relation.Less,
        "<=" => Relation.LessOrEqual,
        ">" => Relation.Greater,
        ">=" => Relation.GreaterOrEqual,
        _ => throw written.Error($"{written.Quoted} can stand only before the figure that ends a claim"),
    };

    private static bool IsQueryWord(string name) => name
        is "E" or "Var" or "var" or "Cov" or "cov" or "Pr" or "Prob" or "P" or "Moment" or "FactorialMoment" or "CentralMoment" or "Cumulant" or "Quantile" or "DecayRate";

    // A model may have a function E or P of its own: then only E[F] and P[F > n] are questions.
    private bool IsQuery(string name)
    {
        var opening = _text.SkipSpaces(_at);
        if (!IsQueryWord(name) || !Characters.IsOpening(_text[opening]))
        {
            return false;
        }

        var inside = _text.Inside(opening);
        if (name is "P" or "Pr" or "Prob" && inside.Find("=<>") >= 0)
        {
            return true;
        }

        var namesFunction = Names.Spell((inside.Find(",^") is >= 0 and var end ? inside.Before(end) : inside).Text) is { } first && !IsLocal(first) && symbols[first] is FunctionSymbol;
        if (name == "P" || IsTaken(name))
        {
            return name != "P" && _text[opening] == '[' && namesFunction;
        }

        // In F(z) = z E(F), an E that is not declared is a new function.
        return name != "E" || _text[opening] != '(' || !scope.DeclaresFunctions || scope.Variables.IsEmpty || scope.SeesLabels;
    }

    private Expr QueryOf(string name, Phrase written)
    {
        switch (name)
        {
            case "E":
                return Mean(Parts(written, 1, "E[F]")[0]);
            case "Var" or "var":
                return new MomentExpr(MomentKind.Central, Transform(Parts(written, 1, "Var[F]")[0], 1), new NumberExpr(2) { Span = written.Span });
            case "Cov" or "cov":
                return new CovarianceExpr(Transform(Parts(written, 1, "Cov[F], where F is the joint transform of both quantities")[0], 2));
            case "DecayRate":
                return new DecayRateExpr(Transform(Parts(written, 1, "DecayRate[F]")[0], 1));
            case "Pr" or "Prob" or "P":
                return Probability(Parts(written, 1, "Pr[F > n]")[0]);
        }

        var parts = Parts(written, 2, name == "Quantile" ? "Quantile[F, p]" : $"{name}[F, k]");
        var (function, value) = (Transform(parts[0], 1), Nested(parts[1]));
        if (name == "Quantile")
        {
            return new QuantileExpr(function, value);
        }

        RequireOrder(value, "the order of a moment");
        var kind = name switch
        {
            "Moment" => MomentKind.Raw,
            "FactorialMoment" => MomentKind.Factorial,
            "CentralMoment" => MomentKind.Central,
            _ => MomentKind.Cumulant,
        };
        return new MomentExpr(kind, function, value);
    }

    // E[F], and E[F^k] for a raw moment.
    private MomentExpr Mean(Phrase inside)
    {
        var caret = inside.Find("^");
        if (caret < 0 || symbols[Names.SpellRaised(inside.Text) ?? ""] is { IsRaised: true } || inside.From(caret + 1) is var power && !(power.IsGroup || power.IsDigits || Names.Spell(power.Text) is not null))
        {
            return new(MomentKind.Raw, Transform(inside, 1), new NumberExpr(1) { Span = inside.Span });
        }

        var (function, order) = (Transform(inside.Before(caret), 1), Nested(power));
        RequireOrder(order, "the order of a moment");
        return new(MomentKind.Raw, function, order);
    }

    private ProbabilityExpr Probability(Phrase inside)
    {
        var chain = Chain.Of(inside);
        return chain.Relations is [var relation]
            ? new(Transform(chain.Sides[0], 1), RelationOf(relation), Nested(chain.Sides[1]))
            : throw inside.Error("a probability needs one comparison of a transform with a number", "write Pr[F = n] or Pr[F > n]; for a range, subtract one probability from another");
    }

    private string Transform(Phrase written, int arity)
    {
        var function = FunctionNamed(written);
        if (function.Kind == FunctionKind.Plain)
        {
            throw written.Error($"{written.Quoted} is a plain function, not a transform", $"put pgf or lst before its name where it is declared: pgf {function.Signature}");
        }

        return function.Arity == arity ? function.Name : throw written.Error(
            $"this needs a transform of {Count(arity, "variable")}, but {function.Signature} has {function.Arity}",
            function.Arity > arity ? $"define a marginal by setting the other variables of {function.Name} to {(function.Kind == FunctionKind.Pgf ? 1 : 0)}" : null);
    }

    private Expr Law(string name, Phrase written)
    {
        Next();
        var list = Bracket();
        var whole = Since(written.Start);
        if (scope.Variables.Length != 1)
        {
            throw whole.Error($"{name} is the transform of a law, so it can only define a function of one variable", $"write pgf A(z) = {whole.Quoted}, or set A = {whole.Quoted}");
        }

        if (_text[_at] == '(')
        {
            throw whole.Error("this is ambiguous: a bracket follows a law", $"to apply the law, name it first: pgf A = {whole.Quoted}; to multiply, write *");
        }

        var law = Laws.Find(name, scope.Kind) ?? throw whole.Error(
            scope.Kind == FunctionKind.Pgf ? $"{name} is a continuous law, so it has an lst and no pgf" : $"{name} is a discrete law, so it has a pgf and no lst");
        var arguments = name == Laws.Table && TablePath(list) is not null ? default : Arguments(list);
        LastLaw = whole.Span;
        var builder = new LawBuilder(name, whole.Span, symbols.LawAssumptions, budget);
        if (arguments.IsDefault)
        {
            return builder.Polynomial(Histogram.Read(TablePath(list)!, list.Span, symbols.Diagnostics, budget));
        }

        if (!law.Accepts(arguments.Length))
        {
            throw list.DecimalComma() ?? whole.Error($"{name} is given {Count(arguments.Length, "argument")}", $"write {name}({law.Parameters})");
        }

        // Table(0,5, 0,5) has two kinds of comma.
        if (name == Laws.Table && list.Text.Contains(", ", StringComparison.Ordinal) && !list.Text.ContainsAny('.', '/') && list.DecimalComma() is { } comma)
        {
            throw comma;
        }

        return arguments.FirstOrDefault(DependsOnVariables) is { } varying
            ? throw new PgfException($"the parameters of {name} cannot depend on {scope.Variables[0]}", varying.Span)
            : law.Build(builder, arguments);
    }

    // A shell takes the quotes off Table("counts.csv").
    private static string? TablePath(Phrase list) => list.StringValue
        ?? (Path.GetExtension(list.Span.Text).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" ? list.Span.Text : null);
}
