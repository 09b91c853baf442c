using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

// What each name in a formula stands for.
internal sealed partial class FormulaReader
{
    // The indices of the enclosing sums, and the variables of SymPy's Subs.
    private readonly Dictionary<string, Expr> _locals = [];

    private bool IsLocal(string name) => _locals.ContainsKey(name) || scope.Variables.Contains(name);

    private bool IsLabel(string name) => scope.SeesLabels && symbols.Labels.ContainsKey(name) && !IsStandard(name);

    private bool IsTaken(string name) => IsLocal(name) || symbols[name] is not null || IsLabel(name);

    // Names that use has declared do not count as known, so that a split does not depend on the order of statements.
    private Familiarity FamiliarityOf(string name) => symbols[name] switch
    {
        _ when IsLocal(name) => Familiarity.Known,
        FamilySymbol => Familiarity.Family,
        { IsImplicit: false } => Familiarity.Known,
        not null when !scope.DeclaresByUse => Familiarity.Known,
        _ when IsLabel(name) || (scope.DeclaresByUse && symbols.SetNames.Contains(name) && symbols[name.Split('_')[0]] is not FamilySymbol) => Familiarity.Known,
        _ => IsStandard(name) && !(scope.DeclaresByUse && name.Length == 1) ? Familiarity.Standard : Familiarity.None,
    };

    private IEnumerable<string> Suggestions() => _locals.Keys.Concat(scope.Variables).Concat(symbols.InOrder.Select(s => s.Name))
        .Concat(scope.SeesLabels ? symbols.Labels.Keys : []).Concat(SuggestedWords).Concat(Laws.All.Select(law => law.Name));

    private PgfException Undeclared(Phrase run)
    {
        if (Names.Spell(run.Text) is not { } name)
        {
            return run.Text.Contains('{')
                ? run.Error($"{run.Quoted} is not a name that is declared", "only a family has computed subscripts; declare one as: unknown u_k for k in 0..n")
                : run.Error($"{run.Quoted} is not a name that is declared, nor a product of such names", "put spaces between the factors");
        }

        if (symbols.LocalNames.Contains(name))
        {
            return OutOfScope(run, name);
        }

        var declaration = _text[run.End] == '\'' || (_text[run.End] == '(' && (char.IsUpper(run[run.Start]) || HoldsOnlyArguments(_text.Inside(run.End)))) ? $"pgf {run.Quoted}(z)" : $"param {run.Quoted}";
        return run.Error($"{run.Quoted} is not declared", Names.DidYouMean(name, Suggestions()) is { } help ? $"{help} Or declare it: {declaration}" : $"declare it: {declaration}");
    }

    private static PgfException OutOfScope(Phrase written, string name) => written.Error(
        $"{written.Quoted} is a variable or an index elsewhere, and has no meaning here",
        $"for an identity write for {name}: after given or claim; for a constant write param {name}");

    // Passes over the e of e^x.
    private bool IsEulerPower()
    {
        if (Next() is not ('e' or 'E') || Piece() is not { Name: "e" or "E" } piece || IsTaken(piece.Name) || _text[_text.SkipSpaces(piece.End)] != '^')
        {
            return false;
        }

        _at = piece.End;
        return !symbols.SetNames.Contains(piece.Name) ? true : throw _text.Part(piece.Start, piece.End).Ambiguous("exp(…)", $"param {piece.Name}");
    }

    private Expr Named()
    {
        var piece = Piece();
        var (name, written) = (piece.Name, _text.Part(piece.Start, piece.End));
        _at = piece.End;
        if (piece.Index is { } index)
        {
            return new MemberExpr(name, Nested(index));
        }

        if (written.Text is [.., '_'] && _text[_at] == '(' && symbols[name] is not FunctionSymbol)
        {
            throw _text.Part(written.Start, _text.After(_at)).Error($"{name} is not a family, so it cannot have a computed subscript", $"declare it: unknown {name}_k for k in 0..n");
        }

        if (_locals.TryGetValue(name, out var local))
        {
            return local;
        }

        if (scope.Variables.IndexOf(name) is >= 0 and var position)
        {
            return new VariableExpr(position);
        }

        if (_locals.Count > 0 && symbols[name] is not FamilySymbol && name.Split('_').Skip(1).FirstOrDefault(part => _locals.GetValueOrDefault(part) is IndexExpr) is { } running)
        {
            throw written.Error(
                $"the subscript of {written.Quoted} runs with the index {running}, but only a family of unknowns can be indexed",
                $"declare one as: unknown u_{running} for {running} in 0..n; otherwise write out the terms, or rename the index");
        }

        return (IsQuery(name) ? QueryOf(name, written) : null) ?? symbols[name] switch
        {
            FunctionSymbol function => Call(function.Name, written),
            FamilySymbol => throw written.Error($"{written.Quoted} is a family, so it needs a subscript", $"write {name}_0, {name}_k or {name}_{{k+1}}"),
            ConstantSymbol { IsImplicit: true } when scope.DeclaresFunctions && LooksApplied(written) => throw Reconsider(name, written),
            ConstantSymbol => Constant(name, written),
            _ when IsLabel(name) => symbols.Labels[name](written),
            _ => Standard(name, written) ?? NewName(name, written),
        };
    }

    // Each name restarts the binding at most once.
    private Exception Reconsider(string name, Phrase written) => symbols.Applied.Add(name)
        ? new NameIsFunctionException()
        : written.Error($"{name} is a function here, but a parameter at {SymbolTable.Place(symbols[name]!.Span)}", "give one of them another name");

    private Expr NewName(string name, Phrase written)
    {
        if (!scope.DeclaresByUse)
        {
            throw Undeclared(written);
        }

        if (scope.DeclaresFunctions && (symbols.Applied.Contains(name) || LooksApplied(written)))
        {
            return Call(name, written);
        }

        if (!scope.DeclaresFunctions && (_text[_at] == '\'' || (_text[_at] == '(' && LooksApplied(written))))
        {
            throw Undeclared(written);
        }

        if (symbols.LocalNames.Contains(name))
        {
            throw OutOfScope(written, name);
        }

        // A PDF gives z2 for z².
        if (name.Split('_') is [var stem, var subscript] && IsLocal(stem) && !written.Text.Contains('_'))
        {
            throw written.Ambiguous($"{stem}^{subscript}", name);
        }

        symbols.Add(new ConstantSymbol(name, ConstantKind.Parameter, written.Span) { IsImplicit = true });
        return Constant(name, written);
    }

    // Nobody writes λ(0) for a product.
    private ConstantExpr Constant(string name, Phrase written) => _text[_at] == '(' && _text.Inside(_at) is { IsDigits: true } point && _text[_text.After(_at)] != '!'
        ? throw _text.Part(written.Start, point.End + 1).Ambiguous($"{written.Quoted}*{point.Quoted}", $"a constant such as {written.Quoted}_{point.Quoted}, since {written.Quoted} is not declared as a function")
        : new(name);

    // An undeclared name is a function if it is a capital before a bracket or a prime, or if its bracket could not be a factor.
    private bool LooksApplied(Phrase written)
    {
        var isCapital = char.IsUpper(written[written.Start]);
        if (_text[_at] == '\'')
        {
            var bracket = _text.From(_at).Find((phrase, at) => phrase[at] != '\'');
            return isCapital || _text[bracket] == '[' || (_text[bracket] == '(' && _text.Inside(bracket) is var point && (point.IsDigits || HoldsOnlyArguments(point)));
        }

        if (isCapital && _text[_at] == '^' && _text[AfterExponent(_at + 1)] == '(')
        {
            return _text.Has(_at, "^{(") || HoldsOnlyArguments(_text.Inside(AfterExponent(_at + 1)));
        }

        var opening = _text.SkipSpaces(_at);
        return _text[opening] is '(' or '[' && ((isCapital && opening == _at) || HoldsOnlyArguments(_text.Inside(opening)));
    }

    private bool HoldsOnlyArguments(Phrase inside)
    {
        var opening = inside.Find("(");
        var head = opening >= 0 && inside.After(opening) == inside.End ? inside.Before(opening) : inside;
        return (inside.Find(",") >= 0 && inside.DecimalComma() is null)
            || (Names.Spell(head.Text) is { } name && (IsLocal(name) ? head.End == inside.End : symbols[name] is FunctionSymbol));
    }

    private int AfterExponent(int at)
    {
        var end = _text.After(at);
        while (char.IsAsciiDigit(_text[at]) && char.IsAsciiDigit(_text[end]))
        {
            end++;
        }

        return end;
    }

    private T WithLocal<T>(Phrase written, Expr? value, Func<string, T> read)
    {
        var name = Names.Spell(written.Text) ?? throw written.Error($"expected the name of an index, but found {written.Quoted}");
        var outer = _locals.GetValueOrDefault(name);
        _locals[name] = value ?? new IndexExpr(name);
        symbols.LocalNames.Add(name);
        var result = read(name);
        _locals.Remove(name);
        if (outer is not null)
        {
            _locals[name] = outer;
        }

        return result;
    }
}
