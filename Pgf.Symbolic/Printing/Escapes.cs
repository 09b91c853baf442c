using System.Text;

namespace Pgf.Symbolic.Printing;

/// <summary>Keeps a user's text as text in each kind of output.</summary>
internal static class Escapes
{
    /// <summary>With a space for each line break and each character that a terminal would obey.</summary>
    public static string OneLine(string text) => Map(text, _ => null);

    public static string Html(string text) => Map(text, c => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '"' => "&quot;",
        _ => null,
    });

    public static string Markdown(string text) => Map(text, c => @"\`*_[]<>|$&~#!".Contains(c) ? $"\\{c}" : null);

    /// <summary>For LaTeX's text mode, in ASCII wherever a letter or sign has a command.</summary>
    public static string Latex(string text) => Map(text, c => c switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $"\\{c}",
        '\\' => @"\(\backslash\)",
        '^' => @"\^{}",
        '~' => @"\~{}",
        '<' or '>' or '|' => $@"\({c}\)",
        _ when char.IsAscii(c) || (char.IsLetter(c) && c is >= 'À' and <= 'ÿ' && !"ÐðÞþ".Contains(c)) => null,
        _ when Spelling.Ascii(c.ToString()) is var name && Spelling.IsGreek(name) => $@"\({Spelling.Latex(name)}\)",
        _ => Latex(Spelling.Ascii(c.ToString())),
    });

    /// <summary>A cell of a CSV file that no spreadsheet takes for a formula.</summary>
    public static string Csv(string text)
    {
        var line = OneLine(text);
        var cell = line.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + line : line;
        return cell.AsSpan().ContainsAny(",;\"") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    private static string Map(string text, Func<char, string?> escape)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var isLayout = char.IsControl(c) || c is '\u2028' or '\u2029' or (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = isLayout ? escaped.Append(' ') : escape(c) is { } replacement ? escaped.Append(replacement) : escaped.Append(c);
        }

        return escaped.ToString();
    }
}
