using System.Text;

namespace Pgf.Cli.Output;

/// <summary>The three streams of a run, and what is known of the devices behind them. Tests make their own.</summary>
internal sealed record Terminal(Stream Input, Stream Output, Stream Error)
{
    private const int UsualWidth = 100;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public Func<string, string?> Variable { get; init; } = _ => null;

    public Func<int> Columns { get; init; } = () => 0;

    public int Width => Columns() is >= 40 and var columns ? columns : UsualWidth;

    public bool ObeysEscapes => Variable("TERM") != "dumb";

    public bool AllowsColour => ObeysEscapes && string.IsNullOrEmpty(Variable("NO_COLOR"));

    /// <summary>False where the locale names a character set other than UTF-8.</summary>
    public bool ShowsUnicode => (Setting("LC_ALL") ?? Setting("LC_CTYPE") ?? Setting("LANG")) switch
    {
        null => true,
        "C" or "POSIX" => false,
        var locale => locale.Replace("-", "", StringComparison.Ordinal).Contains("utf8", StringComparison.OrdinalIgnoreCase) || !locale.Contains('.'),
    };

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        // These streams drop what is written to a closed pipe, so `pgf … | head` is quiet.
        return new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.OpenStandardError())
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
            Variable = Environment.GetEnvironmentVariable,
            Columns = () => Console.IsOutputRedirected ? 0 : Console.WindowWidth,
        };
    }

    /// <summary>UTF-8 with no mark and with line feeds, on every system. Disposing it leaves the stream open.</summary>
    public static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 15, leaveOpen: true) { NewLine = "\n" };

    private string? Setting(string name) => Variable(name) is { Length: > 0 } value ? value : null;
}
