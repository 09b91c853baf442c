using System.Text;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

// What each name in a formula stands for.
internal sealed partial class FormulaReader
{
    // A run of this many new letters is more likely a word than a product.
    private const int LettersInAWord = 3;
    private const int MostWarnings = 20;

    private readonly Dictionary<int, NamePiece> _pieces = [];

    // The indices of the enclosing sums, and the variables of SymPy's Subs.
    private readonly Dictionary<string, Expr> _locals = [];

    /// <summary>The text of a phrase that has been read, in ASCII and with canonical names.</summary>
    public string AsciiText(Phrase phrase)
    {
        var text = new StringBuilder();
        var dropped = -1;
        for (var at = phrase.Start; at < phrase.End; at++)
        {
            if (_pieces.TryGetValue(at, out var piece) && piece.Index is null)
            {
                text.Append(Characters.IsLetter(phrase[at - 1]) || (phrase[at - 1] == '}' && char.IsLetterOrDigit(text[^1])) ? " " : "").Append(piece.Name);
                at = piece.End - 1;
            }
            else if (phrase[at] == '{' && phrase[at - 1] is '^' or '_' && phrase.Inside(at).IsDigits && !char.IsAsciiDigit(phrase[phrase.After(at)]))
            {
                dropped = phrase.After(at) - 1;
            }
            else if (at != dropped && !(phrase[at] == ' ' && (phrase[at - 1] == ' ' || Characters.IsOpening(phrase[at - 1]))))
            {
                text.Append(phrase[at] switch
                {
                    '√' => "sqrt",
                    '∑' => "\\sum",
                    '∏' => "\\prod",
                    '∞' => "inf",
                    '≈' => "~=",
                    '"' => phrase.Part(at, at + 1).Span.Text,
                    var c => Characters.Ascii(c),
                });
            }
        }

        return text.ToString();
    }

    private bool IsLocal(string name) => _locals.ContainsKey(name) || scope.Variables.Contains(name);

    private bool IsLabel(string name) => scope.SeesLabels && symbols.Labels.ContainsKey(name);

    private bool IsTaken(string name) => IsLocal(name) || symbols[name] is not null || IsLabel(name);

    // Names that use has declared do not count as known, so that a split does not depend on the order of statements.
    private Familiarity FamiliarityOf(string name) => symbols[name] switch
    {
        _ when IsLocal(name) => Familiarity.Known,
        FamilySymbol => Familiarity.Family,
        { IsImplicit: false } => Familiarity.Known,
        not null when !scope.DeclaresByUse => Familiarity.Known,
        _ when IsLabel(name) || (scope.DeclaresByUse && symbols.SetNames.Contains(name)) => Familiarity.Known,
        _ => IsStandard(name) && !(scope.DeclaresByUse && name.Length == 1) ? Familiarity.Standard : Familiarity.None,
    };

    private NamePiece Piece()
    {
        if (!_pieces.TryGetValue(_at, out var piece) || piece.End > _text.End)
        {
            var run = _text.Part(_at, NameSplitter.RunEnd(_text, _at));
            RefuseUnsupportedWord(run);
            var pieces = new NameSplitter(_text, FamiliarityOf, scope.DeclaresByUse, budget).Split(run.Start, run.End) ?? throw Undeclared(run);
            CheckForWord(run, pieces);
            pieces.ForEach(p => _pieces[p.Start] = p);
            piece = pieces[0];
        }

        return piece;
    }

    private void CheckForWord(Phrase run, List<NamePiece> pieces)
    {
        var letters = pieces.Count(p => char.IsAsciiLetterLower(run[p.Start]) && p.Name.Split('_')[0].Length == 1);
        if (letters < LettersInAWord || pieces.Count(p => FamiliarityOf(p.Name) == Familiarity.None) < LettersInAWord - 1)
        {
            return;
        }

        if (Names.Spell(run.Text) is { Length: > LettersInAWord } word && Names.DidYouMean(word, Suggestions().Concat(Names.Greek.Keys)) is { } help)
        {
            throw run.Error($"{run.Quoted} is not a known name", $"{help} If it is a product, put spaces between its letters");
        }

        if (symbols.Diagnostics.Count < MostWarnings)
        {
            symbols.Diagnostics.Add(new(
                Severity.Warning, $"{run.Quoted} is read as the product {string.Join('*', pieces.Take(12).Select(p => p.Name))}", run.Span, $"if it is one name, declare it: param {run.Quoted}"));
        }
    }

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

        var declaration = _text[run.End] is '(' or '\'' ? $"pgf {run.Quoted}(z)" : $"param {run.Quoted}";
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

        if (_locals.TryGetValue(name, out var local))
        {
            return local;
        }

        if (scope.Variables.IndexOf(name) is >= 0 and var position)
        {
            return new VariableExpr(position);
        }

        return (IsQuery(name) ? QueryOf(name, written) : null) ?? symbols[name] switch
        {
            FunctionSymbol function => Call(function.Name, written),
            FamilySymbol => throw written.Error($"{written.Quoted} is a family, so it needs a subscript", $"write {name}_0, {name}_k or {name}_{{k+1}}"),
            ConstantSymbol { IsImplicit: true } when scope.DeclaresFunctions && LooksApplied(written) => throw Reconsider(name),
            ConstantSymbol => new ConstantExpr(name),
            _ when IsLabel(name) => symbols.Labels[name](written),
            _ => Standard(name, written) ?? NewName(name, written),
        };
    }

    private NameIsFunctionException Reconsider(string name)
    {
        symbols.Applied.Add(name);
        return new();
    }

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

        if (name.Split('_') is [var stem, var subscript])
        {
            if (_locals.ContainsKey(subscript))
            {
                throw written.Error($"{written.Quoted} runs over an index, but {stem} is not a family", $"declare it: unknown {name} for {subscript} in 0..n");
            }

            // A PDF gives z2 for z².
            if (IsLocal(stem) && !written.Text.Contains('_'))
            {
                throw written.Ambiguous($"{stem}^{subscript}", name);
            }
        }

        symbols.Add(new ConstantSymbol(name, ConstantKind.Parameter, written.Span) { IsImplicit = true });
        return new ConstantExpr(name);
    }

    // An undeclared name is a function if it has a prime, or is a capital directly before a bracket, or its bracket could not be a factor.
    private bool LooksApplied(Phrase written)
    {
        if (_text[_at] == '\'')
        {
            return true;
        }

        var isCapital = char.IsUpper(written[written.Start]);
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
