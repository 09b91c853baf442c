using System.Collections.Immutable;
using Pgf.Numerics;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

// Calls of the model's functions, and the ways to write their derivatives.
internal sealed partial class FormulaReader
{
    private ImmutableArray<Expr> Arguments(Phrase list) => [.. list.SplitAtCommas().Select(Nested)];

    private Expr Call(string name, Phrase written)
    {
        var arity = (symbols[name] as FunctionSymbol)?.Arity;
        var orders = Orders(written, arity);
        if (orders.IsEmpty && _text[_at] == '^' && AfterExponent(_at + 1) is var opening && _text[opening] == '(')
        {
            return PowerOfCall(name, written, opening, arity);
        }

        var list = HasArguments(written, arity) ? Bracket() : (Phrase?)null;
        return Apply(name, Since(written.Start), orders, list);
    }

    private ImmutableArray<Expr> Orders(Phrase written, int? arity)
    {
        var start = _at;
        while (_text[_at] == '\'' || (_at > start && _text[_at] == ' ' && _text[_at + 1] == '\''))
        {
            _at++;
        }

        var primes = Since(start).Text.Count('\'');
        if (primes == 1 && _text[_at] == '[' && HoldsOrders(written, arity))
        {
            return Arguments(Bracket());
        }

        if (primes > 0)
        {
            return [new NumberExpr(primes) { Span = Since(start).Span }];
        }

        if (_text.Has(_at, "^{") && _text.Inside(_at + 1) is { IsGroup: true, Text: ['(', ..] } raised)
        {
            _at = _text.After(_at + 1);
            var orders = Arguments(raised.Inside(raised.Start));
            return orders.All(order => order is NumberExpr { Value.IsZero: true }) || (scope.DeclaresByUse && !scope.SeesLabels && !orders.All(order => order is NumberExpr))
                ? throw LabelOr(written, $"{written.Quoted}'[{raised.Inside(raised.Start).Quoted}] for a derivative")
                : orders;
        }

        if (_text.Has(_at, "^(") && _text.Inside(_at + 1).Find(",") >= 0)
        {
            _at++;
            return Arguments(Bracket());
        }

        return [];
    }

    private PgfException LabelOr(Phrase written, string other) =>
        Since(written.Start).Error($"{Since(written.Start).Quoted} is ambiguous: what is raised may be part of the name", $"declare that name, as in pgf {Since(written.Start).Quoted}(z), or write {other}");

    // A'[3](1) is a third derivative, and Mathematica's A'[1] is a first one at 1.
    private bool HoldsOrders(Phrase written, int? arity)
    {
        var (inside, end) = (_text.Inside(_at), _text.After(_at));
        if (_text[end] == '(' || arity > 1 || inside.Find(",") >= 0)
        {
            return true;
        }

        var isWhole = inside.IsDigits || (Names.Spell(inside.Text) is { } name && _locals.ContainsKey(name));
        return isWhole && (_text[_text.SkipSpaces(end)] == '(' || (scope.Variables.Length == 1 && inside.Text is not ("0" or "1")))
            ? throw _text.Part(written.Start, end).Ambiguous($"{written.Quoted}'({inside.Quoted})", $"{written.Quoted}'[{inside.Quoted}](…)")
            : false;
    }

    // After a space, a bracket may as well be a factor of the bare name.
    private bool HasArguments(Phrase written, int? arity)
    {
        var end = _at;
        if (!Characters.IsOpening(Next()))
        {
            return false;
        }

        var inside = _text.Inside(_at);
        if (_at == end || arity != scope.Variables.Length || HoldsOnlyArguments(inside) || inside.IsDigits)
        {
            return true;
        }

        var (head, bracket) = (_text.Part(written.Start, end).Quoted, _text.Part(_at, _text.After(_at)));
        return arity > 1 ? false : throw _text.Part(written.Start, bracket.End).Ambiguous(head + bracket.Quoted, $"{head}*{bracket.Quoted}");
    }

    // A^2(z) is A(z)^2.
    private PowerExpr PowerOfCall(string name, Phrase written, int opening, int? arity)
    {
        var (power, inside) = (_text.Part(_at + 1, opening), _text.Inside(opening));
        var afterCall = $"{written.Quoted}({inside.Quoted})^{power.Quoted}";
        if (scope.DeclaresByUse && Names.Spell((power.IsGroup ? power.Inside(power.Start) : power).Text) is { Length: > 1 } label && !label.Contains('_')
            && !Names.Greek.ContainsKey(label) && FamiliarityOf(label) == Familiarity.None)
        {
            _at = opening;
            throw LabelOr(written, $"{afterCall} for a power");
        }

        _at = _text.After(opening);
        if (power.Text is ['{' or '(', '-', ..] or ['-'] || Next() == '^')
        {
            throw Since(written.Start).Error($"{Since(written.Start).Quoted} is ambiguous", $"for a power write {afterCall}; an inverse function needs an equation of its own");
        }

        if (power[power.Start] == '(')
        {
            throw Since(written.Start).Ambiguous($"{written.Quoted}'[{power.Inside(power.Start).Quoted}]({inside.Quoted}) for a derivative", afterCall);
        }

        return arity == scope.Variables.Length && !HoldsOnlyArguments(inside) && !inside.IsDigits
            ? throw Since(written.Start).Ambiguous(afterCall, $"{written.Quoted}^{power.Quoted}*({inside.Quoted})")
            : new(Apply(name, Since(written.Start), [], inside), Nested(power));
    }

    private CallExpr Apply(string name, Phrase written, ImmutableArray<Expr> orders, Phrase? list)
    {
        var arguments = list is { } given ? Arguments(given) : [.. scope.Variables.Select(Expr (_, position) => new VariableExpr(position) { Span = written.Span })];
        var function = symbols[name] switch
        {
            FunctionSymbol known => known,
            null when !arguments.IsEmpty => DeclareFunction(name, written, arguments),
            null => throw written.Error($"{name} is a function, so it needs an argument here", $"write {name}(…)"),
            _ => throw Reconsider(name, written),
        };
        if (arguments.Length != function.Arity)
        {
            throw list is null
                ? written.Error(
                    $"{name} is a function of {Count(function.Arity, "variable")}, so it needs its arguments here",
                    scope.Variables.IsEmpty && function is { Arity: 1, Kind: not FunctionKind.Plain } ? $"write {name}(…) for a value, or E[{name}] for the mean" : $"write them out, as in {function.Signature}")
                : written.Error(
                    $"{function.Signature} takes {Count(function.Arity, "argument")}, but is given {arguments.Length}",
                    arguments.Length > function.Arity && list.Value.DecimalComma() is not null ? "if a number has a decimal comma, write it with a point" : null);
        }

        if (!orders.IsEmpty && orders.Length != function.Arity)
        {
            throw written.Error(
                $"a derivative of {function.Signature} needs one order for each variable",
                $"write it as {name}'[{string.Join(',', function.Variables.Select((_, i) => i == 0 ? 1 : 0))}]({string.Join(", ", function.Variables)})");
        }

        foreach (var order in orders)
        {
            RequireOrder(order, "the order of a derivative");
        }

        return new(name, orders, arguments) { Span = written.Span };
    }

    private void RequireOrder(Expr order, string what)
    {
        if (order is NumberExpr { Value.IsInteger: false } or NegateExpr { Operand: NumberExpr } or InfinityExpr || DependsOnVariables(order))
        {
            throw new PgfException($"{what} must be a whole number from 0 up", order.Span);
        }

        budget.Require(Limit.Order, (order as NumberExpr)?.Value.ToDouble() ?? 0, what, order.Span);
    }

    private bool DependsOnVariables(Expr expr) => !scope.Variables.IsEmpty && Walk(expr).Any(node => node is VariableExpr);

    // Labels and Subs share subtrees, so a walk can be far longer than the text.
    private IEnumerable<Expr> Walk(Expr expr) => expr.Nodes().Select((node, count) =>
    {
        budget.Spend(5);
        budget.Require(Limit.Terms, count, "the size of this formula");
        return node;
    });

    private static string Count(int count, string noun) => count == 1 ? $"one {noun}" : $"{count} {noun}s";

    // Within a Laplace-Stieltjes transform, N(S(s)) is a random sum, and any other new function is such a transform too.
    private FunctionSymbol DeclareFunction(string name, Phrase written, ImmutableArray<Expr> arguments)
    {
        if (name == "Gamma" && arguments is [not NumberExpr and var argument] && !DependsOnVariables(argument))
        {
            throw written.Error($"{written.Quoted} is ambiguous: it may be the gamma function", "for that write factorial(n - 1), and for a transform declare it: pgf Γ(z)");
        }

        var isLst = scope.Kind == FunctionKind.Lst && !arguments.All(a => a is CallExpr call && symbols[call.Function] is FunctionSymbol { Kind: not FunctionKind.Plain });
        var letter = isLst ? "s" : "z";
        ImmutableArray<string> variables = arguments.Length == 1 ? [letter] : [.. arguments.Select((_, i) => $"{letter}_{i + 1}")];
        return symbols.Add(new FunctionSymbol(name, isLst ? FunctionKind.Lst : FunctionKind.Pgf, variables, written.Span) { IsImplicit = true });
    }

    // Mathematica's Derivative[2][A][1], SymPy's Derivative(A(x), (x, 2)) and AngouriMath's derivative(A(x), x, 2).
    private CallExpr Derivative(Phrase written)
    {
        var isMathematica = Next() == '[';
        var parts = Bracket().SplitAtCommas();
        if (isMathematica && Next() == '[' && Bracket() is var head && Characters.IsOpening(Next()) && Bracket() is var point)
        {
            return Apply(FunctionNamed(head).Name, Since(written.Start), [.. parts.Select(Nested)], point);
        }

        var opening = parts[0].Find("(");
        if (isMathematica || parts.Count < 2 || opening < 0 || parts[0].After(opening) != parts[0].End)
        {
            throw Since(written.Start).Error("this derivative is not of a function at its own variables", "define the expression as a function, and write F'(z)");
        }

        var list = parts[0].Inside(opening);
        var names = list.SplitAtCommas().Select(argument => Names.Spell(argument.Text) ?? (argument.IsDigits ? "" : null)).ToList();
        var counts = new Rational[names.Count];
        var last = -1;
        foreach (var part in parts.Skip(1).SelectMany(part => part.IsGroup ? part.Inside(part.Start).SplitAtCommas() : [part]))
        {
            if (last >= 0 && part.IsDigits && Nested(part) is NumberExpr count)
            {
                (counts[last], last) = (counts[last] + count.Value - 1, -1);
                continue;
            }

            last = Names.Spell(part.Text) is { } variable && IsLocal(variable) && !names.Contains(null) && names.Count(n => n == variable) == 1
                ? names.IndexOf(variable)
                : throw part.Error($"{part.Quoted} is not one of the plain variables of {parts[0].Quoted}", "write a derivative at a point as A'[2](1)");
            counts[last] += 1;
        }

        var span = Since(written.Start).Span;
        return Apply(FunctionNamed(parts[0].Before(opening)).Name, Since(written.Start), [.. counts.Select(Expr (count) => new NumberExpr(count) { Span = span })], list);
    }

    // SymPy's Subs(expr, x, 1) and Subs(expr, (x, y), (1, 1)).
    private Expr Substitution(Phrase written)
    {
        var parts = Parts(written, 3, "Subs(expr, x, point)");
        var (variables, points) = (Items(parts[1]), Items(parts[2]).ConvertAll(Nested));
        if (variables.Count != points.Count)
        {
            throw parts[2].Error("Subs needs one point for each variable");
        }

        return points.Find(point => Walk(point).Any(node => node is IndexExpr)) is { } indexed
            ? throw new PgfException("the point of a Subs cannot hold the index of a sum", indexed.Span, "write a derivative at a point as A'[2](k)")
            : Bind(0);

        static List<Phrase> Items(Phrase part) => part.IsGroup ? part.Inside(part.Start).SplitAtCommas().FindAll(item => !item.IsEmpty) : [part];

        Expr Bind(int next)
        {
            budget.Descend();
            return next == variables.Count ? Nested(parts[0]) : WithLocal(variables[next], points[next], _ => Bind(next + 1));
        }
    }

    private FunctionSymbol FunctionNamed(Phrase written)
    {
        var name = Names.Spell(written.Text) ?? (Names.SpellRaised(written.Text) is { } raised && symbols[raised] is { IsRaised: true } ? raised : null);
        if (name is null || symbols[name] is not FunctionSymbol function)
        {
            var functions = symbols.InOrder.OfType<FunctionSymbol>().Select(f => f.Name).ToList();
            throw written.Error(
                written.IsEmpty ? "the name of a transform is missing here" : $"{written.Quoted} is not the name of a transform",
                (name is null ? null : Names.DidYouMean(name, functions))
                ?? (name is null && !written.IsEmpty ? "a question is about one transform, named alone, as in E[F]" : functions.Count > 0 ? $"the model has {string.Join(", ", functions.Take(20))}" : "declare one, as in: pgf A(z)"));
        }

        _pieces[written.Start] = new(written.Start, written.End, name);
        return function;
    }
}
