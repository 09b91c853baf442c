using System.Globalization;
using Microsoft.DotNet.Interactive;
using Pgf.Symbolic.Printing;

namespace Pgf.Interactive;

/// <summary>One value in each medium of a notebook. A browser shows the HTML alone, and an export to PDF the LaTeX.</summary>
internal sealed record View(string Html, string Latex, string Text)
{
    /// <summary>Few enough that a stored output is the same on every machine.</summary>
    public const int Digits = 7;

    /// <summary>Stops the work when the running cell is interrupted.</summary>
    public static CancellationToken Cancellation => KernelInvocationContext.Current?.CancellationToken ?? default;

    public static View Of(Action<TextWriter> html, Action<TextWriter> latex, Action<TextWriter> text) =>
        new($"<div style=\"overflow-x:auto;padding:0.2em 0\">{Enlarged(Written(html))}</div>", Body(Written(latex)), Written(text));

    /// <summary>A value that cannot be shown, such as a law with a parameter unset, shows the reason in its place.</summary>
    public static View OrError(Func<View> draw)
    {
        try
        {
            return draw();
        }
        catch (PgfException failure)
        {
            return new View("", "", "").With([failure.Diagnostic]);
        }
    }

    /// <summary>The view with a line of small print under it.</summary>
    public View With(string remark, string colour = "#777") => new(
        $"{Html}<div style=\"font-size:90%;color:{colour}\">{Escapes.Html(remark)}</div>",
        $"{Latex}\n\n{Escapes.Latex(remark)}".TrimStart(),
        $"{Text}\n{Escapes.OneLine(remark)}".TrimStart('\n'));

    public View With(IEnumerable<Diagnostic> diagnostics) => diagnostics.Aggregate(this, (view, diagnostic) => view.With(
        $"{diagnostic.Severity.ToString().ToLowerInvariant()}: {diagnostic.Message}{(diagnostic.Help is { } help && diagnostic.Severity != Severity.Note ? $" ({help})" : "")}",
        diagnostic.Severity switch { Severity.Error => "#d1242f", Severity.Warning => "#9a6700", _ => "#777" }));

    private static string Written(Action<TextWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        write(text);
        return text.ToString().ReplaceLineEndings("\n").TrimEnd();
    }

    // A font for mathematics looks small beside a notebook's sans-serif text, and fractions on successive lines would touch.
    private static string Enlarged(string html) => html.Replace("<math ", "<math style=\"font-size:120%;padding:0.15em 0\" ", StringComparison.Ordinal);

    // The reports are whole documents, and a notebook has a preamble of its own.
    private static string Body(string latex) => latex.Split(@"\begin{document}", 2)[^1].Replace(@"\end{document}", "", StringComparison.Ordinal).Trim();
}
