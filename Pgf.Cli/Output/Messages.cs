using System.Globalization;
using System.Text;
using Pgf.Symbolic.Printing;

namespace Pgf.Cli.Output;

/// <summary>Shows diagnostics on standard error, as rustc does.</summary>
internal sealed class Messages(Terminal terminal, bool isAscii)
{
    private const string Gutter = " | ";

    public void Show(Diagnostic diagnostic)
    {
        var lines = diagnostic.ToString().Split('\n').Select(Escapes.OneLine).ToArray();
        var carets = diagnostic.Line is null ? -1 : Array.FindIndex(lines, line => line.TrimStart().StartsWith('|') && line.EndsWith('^'));
        if (isAscii)
        {
            if (carets > 0)
            {
                lines[carets] = CaretsInAscii(lines[carets - 1], lines[carets]);
            }

            lines = Array.ConvertAll(lines, Spelling.Ascii);
        }

        if (terminal is { ErrorIsScreen: true, AllowsColour: true })
        {
            Paint(lines, carets, diagnostic.Severity switch { Severity.Error => "1;31", Severity.Warning => "1;33", _ => "1;36" });
        }

        Say(string.Join('\n', lines));
    }

    public void Say(string text)
    {
        try
        {
            terminal.Error.Write(Encoding.UTF8.GetBytes(text + "\n"));
            terminal.Error.Flush();
        }
        catch (IOException)
        {
            // There is nowhere left to complain to. The exit code still tells.
        }
    }

    // A spelled-out letter is wider than the letter, so the carets move with it.
    private static string CaretsInAscii(string source, string carets)
    {
        var (line, margin) = (new StringInfo(source), carets.IndexOf('|') + 1);
        int Width(int columns) => columns > line.LengthInTextElements
            ? Spelling.Ascii(source).Length + columns - line.LengthInTextElements
            : Spelling.Ascii(line.SubstringByTextElements(0, columns)).Length;
        var start = Width(carets.IndexOf('^'));
        return carets[..margin].PadRight(start) + new string('^', Math.Max(1, Width(carets.Length) - start));
    }

    private static void Paint(string[] lines, int carets, string colour)
    {
        static string Split(string line, int at, string before, string after) => $"\e[{before}m{line[..at]}\e[0m\e[{after}m{line[at..]}\e[0m";
        lines[0] = Split(lines[0], lines[0].IndexOf(':'), colour, "1");
        if (carets > 0)
        {
            var margin = lines[carets].IndexOf(Gutter, StringComparison.Ordinal) + Gutter.Length;
            lines[carets - 1] = Split(lines[carets - 1], margin, "1;34", "0");
            lines[carets] = Split(lines[carets], margin, "1;34", colour);
        }

        if (lines[^1].StartsWith("help:", StringComparison.Ordinal))
        {
            lines[^1] = Split(lines[^1], "help".Length, "1;36", "0");
        }
    }
}
