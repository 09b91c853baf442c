using System.Text;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Printing;

/// <summary>How a canonical name such as <c>rho_1</c> looks in print, and how print looks in ASCII.</summary>
internal static class Spelling
{
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public static bool IsGreek(string name) => Letter(name) is not null;

    public static string Superscript(string digits) => string.Concat(digits.Select(digit => Superscripts[digit - '0']));

    public static string Text(string name)
    {
        var (stem, subscript) = Split(name);
        return (Letter(stem) ?? stem) + (subscript.Length == 0 || subscript.All(char.IsAsciiDigit)
            ? string.Concat(subscript.Select(digit => Subscripts[digit - '0']))
            : "_" + (Letter(subscript) ?? subscript));
    }

    public static string Latex(string name) => Split(name) switch
    {
        (var stem, "") => LatexPart(stem),
        (var stem, [var one]) => $"{LatexPart(stem)}_{one}",
        var (stem, subscript) => $"{LatexPart(stem)}_{{{string.Join(',', subscript.Split('_').Select(LatexPart))}}}",
    };

    public static string MathML(string name) => Split(name) switch
    {
        (var stem, "") => MathMLPart(stem),
        var (stem, subscript) => $"<msub>{MathMLPart(stem)}{MathMLPart(subscript)}</msub>",
    };

    public static Edge EdgeOf(string name, bool atEnd)
    {
        var (stem, subscript) = Split(name);
        return (stem.Length > 1 && !IsGreek(stem)) || (!atEnd && stem is "e" or "E") ? Edge.Word
            : char.IsUpper(stem[0]) ? Edge.Capital
            : atEnd && subscript.Length > 0 && subscript.All(char.IsAsciiDigit) ? Edge.Script
            : Edge.Letter;
    }

    /// <summary>Any text, for a device that shows nothing but ASCII.</summary>
    public static string Ascii(string text)
    {
        var ascii = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            var (c, before) = (text[i], i > 0 ? text[i - 1] : ' ');
            ascii.Append(
                char.IsAscii(c) ? c.ToString()
                : Subscripts.IndexOf(c) is >= 0 and var low ? (Subscripts.Contains(before) ? "" : "_") + (char)('0' + low)
                : Superscripts.IndexOf(c) is >= 0 and var high ? (Superscripts.Contains(before) ? "" : "^") + (char)('0' + high)
                : Characters.IsGreek(c) ? Characters.Ascii(c)
                : Sign(c));
        }

        return ascii.ToString();
    }

    private static string Sign(char c) => c switch
    {
        '−' or '–' or '—' or '─' => "-",
        '·' or '×' => "*",
        '′' or '‘' or '’' => "'",
        '″' => "''",
        '‴' => "'''",
        '“' or '”' => "\"",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '≈' => "~=",
        '±' => "+/-",
        '→' or '⇒' => "=>",
        '…' => "...",
        '√' => "sqrt",
        '∂' => "d",
        '∞' => "inf",
        _ => "?",
    };

    private static string? Letter(string name) => Characters.Greek.TryGetValue(name, out var letter) ? letter.ToString() : null;

    private static (string Stem, string Subscript) Split(string name) =>
        name.IndexOf('_') is > 0 and var i ? (name[..i], name[(i + 1)..]) : (name, "");

    private static string LatexPart(string part) =>
        IsGreek(part) ? "\\" + part
        : part.Length == 1 || part.All(char.IsAsciiDigit) ? part
        : $@"\mathit{{{part}}}";

    private static string MathMLPart(string part) => part.All(char.IsAsciiDigit) ? $"<mn>{part}</mn>" : $"<mi>{Escapes.Html(Letter(part) ?? part)}</mi>";
}
