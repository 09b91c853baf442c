using Pgf.Numerics;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

// The built-in functions, in the spellings of papers, LaTeX and other algebra systems. A declared name hides any of them.
internal sealed partial class FormulaReader
{
    private static readonly string[] SuggestedWords =
    [
        "exp", "log", "sqrt", "binomial", "factorial", "sum", "prod", "inf",
        "Var", "Cov", "Moment", "FactorialMoment", "CentralMoment", "Cumulant", "Quantile", "DecayRate",
    ];

    private static bool IsStandard(string name) => IsQueryWord(name) || Laws.Exists(name) || name
        is "e" or "exp" or "Exp" or "ln" or "log" or "Log" or "sqrt" or "Sqrt" or "binomial" or "factorial" or "Factorial" or "Rational"
        or "sum" or "Sum" or "prod" or "Product" or "inf" or "oo" or "Infinity" or "infinity" or "Derivative" or "derivative" or "Subs";

    private Expr? Standard(string name, Phrase written)
    {
        var opening = _text[_text.SkipSpaces(_at)];
        var hasBracket = Characters.IsOpening(opening);
        return name switch
        {
            "e" or "E" when (name == "E" ? scope.SeesLabels && !hasBracket : !(scope.DeclaresByUse && symbols.SetNames.Contains(name))) => Euler(written),
            "inf" or "oo" or "Infinity" or "infinity" => new InfinityExpr(),
            "exp" or "Exp" => new BuiltinExpr(Builtin.Exp, [Operand(written)]),
            "ln" or "log" or "Log" => new BuiltinExpr(Builtin.Log, [Operand(written)]),
            "sqrt" or "Sqrt" => new PowerExpr(Operand(written), new NumberExpr(new Rational(1, 2)) { Span = written.Span }),
            "factorial" or "Factorial" => new BuiltinExpr(Builtin.Factorial, [Operand(written)]),
            "binomial" or "Binomial" when name == "binomial" || opening == '[' =>
                new BuiltinExpr(Builtin.Binomial, [.. Parts(written, 2, "binomial(n, k)").Select(Nested)]),
            "Rational" when Parts(written, 2, "Rational(p, q)") is var parts => new QuotientExpr(Nested(parts[0]), Nested(parts[1])),
            "sum" or "Sum" or "prod" or "Product" => Range(written, isProduct: name is "prod" or "Product"),
            "Derivative" or "derivative" when hasBracket => Derivative(written),
            "Subs" => Substitution(written),
            _ when Laws.Exists(name) && hasBracket && (name != "Gamma" || _text.Inside(_text.SkipSpaces(_at)).Find(",") >= 0) => Law(name, written),
            _ when IsStandard(name) && name is not ("Gamma" or "e" or "E" or "P") => throw written.Error($"{written.Quoted} needs its arguments in brackets"),
            _ => null,
        };
    }

    private BuiltinExpr Euler(Phrase written)
    {
        if (!symbols.Diagnostics.Exists(d => d.Message.EndsWith("taken as exp(1)", StringComparison.Ordinal)))
        {
            symbols.Diagnostics.Add(new(Severity.Note, $"{written} is taken as exp(1)"));
        }

        return new(Builtin.Exp, [new NumberExpr(1) { Span = written.Span }]);
    }

    private List<Phrase> Parts(Phrase written, int count, string usage)
    {
        var list = Characters.IsOpening(Next()) ? Bracket() : throw written.Error($"{written.Quoted} needs its arguments in brackets", $"write {usage}");
        var parts = list.SplitAtCommas();
        return parts.Count == count
            ? parts
            : throw (parts.Count > count ? list.DecimalComma() : null)
                ?? Since(written.Start).Error($"{written.Quoted} takes {Count(count, "argument")}, but is given {parts.Count}", $"write {usage}");
    }

    // Without a bracket the operand is one power, as in ln z, and nothing may follow it unseparated.
    private Expr Operand(Phrase written)
    {
        if (Characters.IsOpening(Next()))
        {
            return Nested(Parts(written, 1, $"{written.Quoted}(x)")[0]);
        }

        var start = _at;
        Deeper();
        var operand = StartsFactor() ? Power() : throw written.Error($"{written.Quoted} needs its argument in brackets", $"write {written.Quoted}(x)");
        _depth--;
        var first = Since(start).Quoted;
        if (StartsFactor() || Next() == '/')
        {
            var rest = Next() == '/' ? "/…" : "*" + RestOfTerm();
            throw Since(written.Start).Ambiguous($"{written.Quoted}({first}{rest})", $"{written.Quoted}({first}){rest}");
        }

        return operand;
    }

    private PowerExpr Root()
    {
        var sign = _text.Part(_at, ++_at);
        Expr degree = new NumberExpr(new Rational(1, 2)) { Span = sign.Span };
        if (Next() == '[' && _text[_text.After(_at)] == '{')
        {
            var index = Nested(Bracket());
            degree = new QuotientExpr(new NumberExpr(1) { Span = index.Span }, index) { Span = index.Span };
        }

        return new(Operand(sign), degree);
    }

    // As in LaTeX, an argument without braces is one character.
    private Phrase LatexArgument() => Next() == '{' ? Bracket()
        : Characters.IsLetterOrDigit(Next()) || Next() == '∞' ? _text.Part(_at, ++_at)
        : throw _text.Part(_at - 1, _at + 1).Error("an argument in braces is missing here", "write it as in \\frac{a}{b} or \\sum_{k=0}^{n}");

    private QuotientExpr Fraction()
    {
        var start = _at;
        _at += "\\frac".Length;
        var (top, bottom) = (LatexArgument(), LatexArgument());
        return top[top.Start] == 'd' && bottom[bottom.Start] == 'd' && symbols["d"] is null or { IsImplicit: true } && bottom.Text.Length > 1 && !IsTaken(Names.Spell(bottom.Text) ?? "")
            && Characters.IsLetter(bottom[bottom.SkipSpaces(bottom.Start + 1)]) && !bottom.Has(bottom.Start, "delta")
            ? throw Since(start).Error("a derivative cannot be written as a fraction", "write F'(z), or B'[1,0](x, y) for a partial one; if d is a constant, declare it: param d")
            : new(Nested(top), Nested(bottom));
    }

    private BuiltinExpr Choose()
    {
        _at += "\\binom".Length;
        return new(Builtin.Binomial, [Nested(LatexArgument()), Nested(LatexArgument())]);
    }

    // sum(expr, k, a, b), or with the last three in a bracket of their own.
    private RangeExpr Range(Phrase written, bool isProduct)
    {
        var parts = Characters.IsOpening(Next()) && _text.Inside(_at).SplitAtCommas() is [var body, { IsGroup: true } loop]
            && loop.Inside(loop.Start).SplitAtCommas() is { Count: 3 } bounds && !Bracket().IsEmpty
            ? [body, .. bounds]
            : Parts(written, 4, $"{written.Quoted}(expr, k, from, to)");
        var (from, to) = (Bound(parts[2]), Bound(parts[3]));
        return WithLocal(parts[1], null, index => new RangeExpr(isProduct, index, from, to, Nested(parts[0])));
    }

    private Expr Bound(Phrase written) => Nested(written) is var bound && DependsOnVariables(bound)
        ? throw written.Error("the range of a sum or product cannot depend on a variable")
        : bound;

    // ∑_{k=a}^{b} or ∑_{k≥a} takes in the rest of its term.
    private RangeExpr BigOperator()
    {
        var sign = _text.Part(_at, ++_at);
        var isProduct = sign.Text is "∏";
        var lower = _text.Has(_at, "_{") ? Chain.Of(_text.Inside(++_at)) : null;
        _at = lower is null ? _at : _text.After(_at);
        if (lower is not { Relations: [{ Text: "=" or ">=" } relation] } || (relation.Text is "=") != (Next() == '^'))
        {
            throw Since(sign.Start).Error($"{sign.Quoted} needs an index and both ends of its range", $"write {sign.Quoted}_{{k=0}}^{{n}}");
        }

        var from = Bound(lower.Sides[1]);
        var to = relation.Text is "=" ? UpperBound() : new InfinityExpr { Span = lower.Whole.Span };
        Deeper();
        var range = WithLocal(lower.Sides[0], null, index => new RangeExpr(isProduct, index, from, to, RangeBody(sign, index)));
        _depth--;
        return range;
    }

    private Expr UpperBound()
    {
        var start = ++_at;
        SkipDigits();
        return Bound(_at > start ? Since(start) : Next() == '(' ? Bracket() : LatexArgument());
    }

    private Expr RangeBody(Phrase sign, string index)
    {
        var start = _at;
        var body = Term();
        if (sign.Text is "∏" && body is ProductExpr { Factors: [.., RangeExpr inner] }
            && !Walk(inner).Any(node => node is IndexExpr used && used.Name == index && inner.Index != index))
        {
            throw Since(start).Error("this is ambiguous: the last sum or product may stand inside the one before it, or beside it", "put brackets around the first product, or around all that it takes in");
        }

        return body;
    }
}
