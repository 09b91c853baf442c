namespace Pgf.Symbolic.Syntax;

/// <summary>A stretch of clean text whose brackets match, without spaces at its ends.</summary>
internal readonly record struct Phrase
{
    // A message quotes no more characters than this.
    private const int QuoteLength = 60;

    public Phrase(CleanText clean, int start, int end)
    {
        end = Math.Max(start, end);
        while (start < end && char.IsWhiteSpace(clean.Text[start]))
        {
            start++;
        }

        while (end > start && char.IsWhiteSpace(clean.Text[end - 1]))
        {
            end--;
        }

        (Clean, Start, End) = (clean, start, end);
    }

    public CleanText Clean { get; }

    public int Start { get; }

    public int End { get; }

    public bool IsEmpty => Start == End;

    public ReadOnlySpan<char> Text => Clean.Text.AsSpan(Start, End - Start);

    public Span Span => Clean.SpanOf(Start, End);

    /// <summary>Whether it is one pair of brackets and what they hold.</summary>
    public bool IsGroup => Characters.IsOpening(this[Start]) && Clean.Partners[Start] == End - 1;

    public bool IsDigits => !IsEmpty && !Text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The user's own text for a message, cut short if it is long.</summary>
    public string Quoted
    {
        get
        {
            var text = string.Join(' ', Span.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            return string.Concat((text.Length > QuoteLength ? text[..QuoteLength] + "…" : text).EnumerateRunes()
                .Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));
        }
    }

    /// <summary>What stands between the quotes, if it is one quoted string.</summary>
    public string? StringValue => Text is "\"" ? Span.Text[1..^1] : null;

    /// <summary>The character at a place in the whole clean text, or NUL outside this phrase.</summary>
    public char this[int at] => at >= Start && at < End ? Clean.Text[at] : '\0';

    public Phrase Part(int start, int end) => new(Clean, Math.Min(start, End), Math.Min(end, End));

    public Phrase From(int start) => Part(start, End);

    public Phrase Before(int end) => Part(Start, end);

    /// <summary>What the bracket that opens at <paramref name="opening"/> holds.</summary>
    public Phrase Inside(int opening) => Part(opening + 1, Clean.Partners[opening]);

    /// <summary>The place after the character at <paramref name="at"/>, or after the whole bracket that it opens.</summary>
    public int After(int at) => (Characters.IsOpening(this[at]) ? Clean.Partners[at] : at) + 1;

    public int SkipSpaces(int at)
    {
        while (this[at] == ' ')
        {
            at++;
        }

        return at;
    }

    public bool Has(int at, string text) => at < End && Clean.Text.AsSpan(at, End - at).StartsWith(text, StringComparison.Ordinal);

    /// <summary>The first place outside brackets of any of these characters, or −1.</summary>
    public int Find(string characters) => Find((phrase, at) => characters.Contains(phrase[at]));

    /// <summary>The first place outside brackets of a word that stands between spaces, or −1.</summary>
    public int FindWord(string word) => Find((phrase, at) => phrase[at - 1] == ' ' && phrase.Has(at, word) && phrase[at + word.Length] == ' ');

    public int Find(Func<Phrase, int, bool> isWanted)
    {
        for (var at = Start; at < End; at = After(at))
        {
            if (isWanted(this, at))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>The parts between the commas outside brackets.</summary>
    public List<Phrase> SplitAtCommas()
    {
        var parts = new List<Phrase>();
        var from = Start;
        for (var at = Start; at < End; at = After(at))
        {
            if (this[at] == ',')
            {
                parts.Add(Part(from, at));
                from = at + 1;
            }
        }

        parts.Add(From(from));
        return parts;
    }

    /// <summary>The error for the first comma between digits outside brackets, if there is one.</summary>
    public PgfException? DecimalComma()
    {
        var comma = Find((phrase, at) => phrase[at] == ',' && char.IsAsciiDigit(phrase[at - 1]) && char.IsAsciiDigit(phrase[at + 1]));
        if (comma < 0)
        {
            return null;
        }

        var (from, to) = (comma, comma + 1);
        while (char.IsAsciiDigit(this[from - 1]))
        {
            from--;
        }

        while (char.IsAsciiDigit(this[to]))
        {
            to++;
        }

        return Part(from, to).Error(
            $"{Part(from, to).Quoted} looks like a number with a decimal comma",
            $"write {Part(from, comma).Quoted}.{Part(comma + 1, to).Quoted} with a point, and no commas between thousands; in a list, put a space after each comma");
    }

    public PgfException Error(string message, string? help = null) => new(message, Span, help);

    /// <summary>The refusal of text that can reasonably be read in two ways.</summary>
    public PgfException Ambiguous(string first, string second) => Error($"{Quoted} is ambiguous", $"write {first} or {second}");

    public override string ToString() => Text.ToString();
}
