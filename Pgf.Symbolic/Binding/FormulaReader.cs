using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using Pgf.Numerics;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

/// <summary>
/// Reads a formula by recursive descent and resolves its names on the way, since only the names tell whether
/// <c>A(z)</c> is a call or a product. This part holds the operators.
/// </summary>
internal sealed partial class FormulaReader(SymbolTable symbols, Scope scope, Budget budget)
{
    private Phrase _text;
    private int _at;
    private int _depth;
    private int _phrases;

    /// <summary>Reads a whole phrase. Within another formula, that one's place is kept.</summary>
    public Expr Read(Phrase phrase)
    {
        var outer = (_text, _at);
        (_text, _at) = (phrase, phrase.Start);
        _phrases++;
        var value = Sum();
        _phrases--;
        if (Next() != '\0')
        {
            throw Refusal.At(_text, _at);
        }

        (_text, _at) = outer;
        return value;
    }

    private char Next() => _text[_at = _text.SkipSpaces(_at)];

    private Phrase Since(int start) => _text.Part(start, _at);

    private void Deeper()
    {
        budget.Descend();
        if (_depth++ > budget.Limits[Limit.Nesting])
        {
            budget.Require(Limit.Nesting, _depth - 1, "the depth of this formula", _text.Part(_at, _at + 1).Span);
        }
    }

    private Expr Sum()
    {
        var start = _text.SkipSpaces(_at);
        var first = SignedTerm();
        if (Next() is not ('+' or '-'))
        {
            return first;
        }

        var terms = ImmutableArray.CreateBuilder<Expr>();
        terms.Add(first);
        while (Next() is '+' or '-')
        {
            terms.Add(SignedTerm());
        }

        return new SumExpr(terms.ToImmutable()) { Span = Since(start).Span };
    }

    private Expr SignedTerm() => Signed(isTerm: true);

    private Expr Signed(bool isTerm)
    {
        var (sign, start) = (Next(), _at);
        if (sign is not ('+' or '-'))
        {
            return isTerm ? Term() : Power();
        }

        _at++;
        var isRepeated = Next() is '+' or '-';
        if (isRepeated)
        {
            Deeper();
        }

        var operand = Signed(isTerm);
        _depth -= isRepeated ? 1 : 0;
        return sign == '+' ? operand : new NegateExpr(operand) { Span = Since(start).Span };
    }

    private bool StartsFactor() => Next() is var c
        && (Characters.IsLetterOrDigit(c) || Characters.IsOpening(c) || c is '\\' or '√' or '∑' or '∏' or '∞' || (c == '.' && char.IsAsciiDigit(_text[_at + 1])));

    private Expr Term()
    {
        var (start, depth) = (_text.SkipSpaces(_at), _depth);
        List<Expr> factors = [Power()];
        while (true)
        {
            if (Next() == '*')
            {
                _at++;
                factors.Add(Signed(isTerm: false));
            }
            else if (Next() == '/')
            {
                factors = [Quotient(start, Product(factors, start))];
            }
            else if (StartsFactor())
            {
                factors.Add(Juxtaposed(start, factors[^1]));
            }
            else
            {
                break;
            }
        }

        _depth = depth;
        return Product(factors, start);
    }

    private Expr Product(List<Expr> factors, int start) => factors is [var only] ? only : new ProductExpr([.. factors]) { Span = Since(start).Span };

    private QuotientExpr Quotient(int start, Expr numerator)
    {
        var slash = _at++;
        Deeper();
        var denominator = Signed(isTerm: false);
        if (StartsFactor())
        {
            var (top, bottom, rest) = (_text.Part(start, slash).Quoted, Since(slash + 1).Quoted, RestOfTerm());
            throw Since(start).Ambiguous($"{top}/({bottom} {rest})", $"({top}/{bottom})*{rest}");
        }

        return new(numerator, denominator) { Span = Since(start).Span };
    }

    // Passes over the factors that follow, for a message.
    private string RestOfTerm()
    {
        var start = _at;
        while (StartsFactor())
        {
            Power();
        }

        return Since(start).Quoted;
    }

    // A number after another factor is more often a lost exponent, a digit group or an equation's number than a factor.
    private Expr Juxtaposed(int termStart, Expr previous)
    {
        var start = _at;
        if (_phrases == 1 && _text[start - 1] == ' ' && StatementSplitter.IsEquationNumber(_text.From(start)))
        {
            throw _text.From(start).Error($"{_text.From(start).Quoted} is ambiguous: it may be the equation's number", "remove it, or write * before it if it is a factor");
        }

        var factor = Power();
        if (_text[start] is '.' or (>= '0' and <= '9') && (factor is NumberExpr || previous is NumberExpr))
        {
            var (left, right) = (_text.Part(termStart, start).Quoted, Since(start).Quoted);
            throw previous is NumberExpr
                ? Since(termStart).Error($"two numbers stand side by side in {Since(termStart).Quoted}", "write a number without spaces and with at most one point, or put an operator between them")
                : Since(termStart).Ambiguous($"{left}*{right}", $"{left}^{right}");
        }

        return previous is NumberExpr { Value.IsInteger: true } && _text[start] == '\\' && factor is QuotientExpr { Numerator: NumberExpr, Denominator: NumberExpr }
            ? throw Since(termStart).Ambiguous($"{_text.Part(termStart, start).Quoted} + {Since(start).Quoted}", $"{_text.Part(termStart, start).Quoted} \\cdot {Since(start).Quoted}")
            : factor;
    }

    private Expr Power()
    {
        var start = _text.SkipSpaces(_at);
        var isEuler = IsEulerPower();
        var value = isEuler ? null : Primary();
        if (value is not null && Next() == '!')
        {
            _at++;
            value = _text[_at] == '!'
                ? throw _text.Part(start, _at + 1).Ambiguous("factorial(factorial(…))", "the double factorial as a prod(…)")
                : new BuiltinExpr(Builtin.Factorial, [value]) { Span = Since(start).Span };
        }

        if (Next() != '^')
        {
            return value!;
        }

        var exponent = Exponent(start, value);
        return (value is null ? new BuiltinExpr(Builtin.Exp, [exponent]) : (Expr)new PowerExpr(value, exponent)) with { Span = Since(start).Span };
    }

    private Expr Exponent(int start, Expr? value)
    {
        var caret = _at++;
        var (first, from) = (Next(), _at);
        Deeper();
        var exponent = first == '{' ? Primary() : Signed(isTerm: false);
        _depth--;
        var (written, power) = (_text.Part(start, caret), Since(from));
        if (first == '{' && Next() == '^')
        {
            throw _text.Part(start, _at + 1).Ambiguous($"({Since(start).Quoted})^…", $"{written.Quoted}^({power.Quoted}^…)");
        }

        if (first == '{' && value is ConstantExpr && _text.Inside(from) is { IsGroup: true } order && order.Inside(order.Start).IsDigits)
        {
            throw Since(start).Ambiguous($"{written.Quoted}^{order.Inside(order.Start)} for a power", $"a name such as {written.Quoted}_{order.Inside(order.Start)} for a moment");
        }

        // In e^-λz and e^λ(z-1) the braces of the exponent were probably lost.
        var mayGoOn = !Characters.IsOpening(first) && (value is null || (first == '-' && _text[power.End] != ' '));
        if (mayGoOn && StartsFactor() && (_at == power.End || _text[_at] == '(' || first == '-'))
        {
            var rest = RestOfTerm();
            throw Since(start).Ambiguous($"{written.Quoted}^({power.Quoted} {rest})", $"{written.Quoted}^({power.Quoted})*{rest}");
        }

        return exponent;
    }

    private Expr Primary()
    {
        budget.Spend(30 + (5L * scope.Variables.Length));
        var (c, start) = (Next(), _at);
        if (Characters.IsOpening(c))
        {
            return Nested(Bracket());
        }

        var value = c switch
        {
            _ when Characters.IsLetter(c) => Named(),
            _ when char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(_text[_at + 1])) => Number(),
            '∞' => Infinity(),
            '√' => Root(),
            '∑' or '∏' => BigOperator(),
            '\\' when _text.Has(_at, "\\frac ") => Fraction(),
            '\\' when _text.Has(_at, "\\binom ") => Choose(),
            _ => throw Refusal.At(_text, _at),
        };
        return value with { Span = Since(start).Span };
    }

    private Phrase Bracket()
    {
        var inside = _text.Inside(_at);
        _at = _text.After(_at);
        return inside;
    }

    private Expr Nested(Phrase phrase)
    {
        Deeper();
        var value = Read(phrase);
        _depth--;
        return value;
    }

    private InfinityExpr Infinity()
    {
        _at++;
        return new();
    }

    private NumberExpr Number()
    {
        var start = _at;
        SkipDigits();
        if (_text[_at] == '.' && _text[_at + 1] != '.')
        {
            _at++;
            SkipDigits();
        }

        var (mantissa, exponent) = (Since(start), 0.0);
        if (_text[_at] is 'e' or 'E' && char.IsAsciiDigit(_text[_text[_at + 1] is '+' or '-' ? _at + 2 : _at + 1]))
        {
            _at += 2;
            SkipDigits();
            exponent = double.Parse(Since(mantissa.End + 1).Text, CultureInfo.InvariantCulture);
            if (_text[mantissa.End + 1] is '+' or '-' && symbols[_text[mantissa.End].ToString()] is { IsImplicit: false } letter)
            {
                throw Since(start).Ambiguous($"{mantissa}*10^({Since(mantissa.End + 1)})", $"{mantissa}*{letter.Name} {Since(mantissa.End + 1)}");
            }
        }

        budget.Require(Limit.Digits, mantissa.Text.Length + Math.Abs(exponent), "the count of digits in this number", Since(start).Span);
        var size = mantissa.Text.Length + (long)Math.Abs(exponent);
        budget.Spend(size + (size * size / 2000));
        return new(Since(start).IsDigits ? BigInteger.Parse(mantissa.Text, CultureInfo.InvariantCulture) : Rational.ParseDecimal(Since(start).ToString()));
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(_text[_at]))
        {
            _at++;
        }
    }
}
