using System.CommandLine;

namespace Pgf.Cli;

/// <summary>The options that several commands take. Values stay text here, and <see cref="Invocation"/> reads them.</summary>
internal sealed class SharedOptions
{
    public Option<string> Expression { get; } = Valued("-e", "TEXT", "The model itself, in place of a file");

    public Option<string[]> Set { get; } = Repeated("--set", "NAME=EXPR", "Give a parameter or function a value, as 'A=Poisson(0.3)'");

    public Option<string[]> Show { get; } = Repeated("--show", "QUERY", "One more result, as 'skew: Cumulant[F, 3]'");

    public Option<bool> Expand { get; } = Flag("--expand", "One expanded numerator, with no search for a short form");

    public Option<bool> Steps { get; } = Flag("--steps", "Show each differentiated equation, and what it gave");

    public Option<string> Plot { get; } = Valued("--plot", "FILE.svg", "Draw the table as well");

    public Option<bool> Log { get; } = Flag("--log", "Give the plot a logarithmic vertical axis");

    public Option<string> Format { get; } = Valued("--format", "FORMAT", "The kind of output; see below");

    public Option<string> Digits { get; } = Valued("--digits", "N", "Significant digits of numbers");

    public Option<string> Output { get; } = Valued("--output", "FILE", "Write to a file, whole or not at all", "-o");

    public Option<bool> Watch { get; } = Flag("--watch", "Run again whenever an input file is saved");

    public Option<bool> Ascii { get; } = Flag("--ascii", "Write text in ASCII alone");

    public Option<string> Timeout { get; } = Valued("--timeout", "SECONDS", "Stop after this long");

    public Option<string[]> Limit { get; } = Repeated("--limit", "NAME=N", "Change a limit, as memory=8000 or order=5000");

    public Option<bool> Help { get; } = Flag("--help", "Show this help", "-h");

    /// <summary>What every command on a model takes first.</summary>
    public Option[] OfModel => [Expression, Set];

    /// <summary>What every command on a model takes last.</summary>
    public Option[] OfRun => [Format, Digits, Output, Watch, Ascii, Timeout, Limit];

    public static Option<string> Valued(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description + "; repeatable", Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Flag(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, Arity = ArgumentArity.Zero };
}
