namespace Pgf.Symbolic.Syntax;

/// <summary>
/// A source in one plain notation: ASCII, Greek letters and <c>√ ∑ ∏ ∞ ≈</c>, without comments or layout commands.
/// A quoted string is the one character <c>"</c>. Each character knows the stretch of the source that it came from.
/// </summary>
internal sealed class CleanText(SourceText source, string text, List<int> starts, List<int> ends)
{
    /// <summary>Stands for LaTeX's <c>\\</c>: a line break after which an indent means nothing.</summary>
    public const char RowBreak = '\v';

    public SourceText Source { get; } = source;

    public string Text { get; private set; } = text;

    /// <summary>For each opening bracket the place of its closing one, and the reverse.</summary>
    public int[] Partners { get; } = new int[text.Length];

    public Span SpanOf(int from, int to)
    {
        var start = from < starts.Count ? starts[from] : ends.Count > 0 ? ends[^1] : 0;
        return new(Source, start, to > from ? Math.Max(start, ends[to - 1]) : start);
    }

    /// <summary>Turns line breaks into spaces, once the statements are told apart.</summary>
    public void JoinLines() => Text = Text.Replace('\n', ' ').Replace(RowBreak, ' ').Replace('\t', ' ');
}
