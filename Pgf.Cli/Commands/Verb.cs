using System.CommandLine;

namespace Pgf.Cli.Commands;

/// <summary>One command of <c>pgf</c>. It is listed in <see cref="Application"/>, and help and completion follow from it.</summary>
internal abstract class Verb
{
    public abstract string Name { get; }

    /// <summary>What follows the name on the usage line.</summary>
    public abstract string Usage { get; }

    /// <summary>One line for the list of commands.</summary>
    public abstract string Summary { get; }

    /// <summary>Command lines to copy, each with what it shows.</summary>
    public abstract IReadOnlyList<(string Purpose, string Line)> Examples { get; }

    public virtual IReadOnlyList<Format> Formats => [Format.Text, Format.Json, Format.Csv, Format.Markdown, Format.Latex];

    /// <summary>The options that it takes, in the order of its help.</summary>
    public abstract IEnumerable<Option> Options(SharedOptions shared);

    /// <summary>Does the job. A fault in the input is a <see cref="PgfException"/>.</summary>
    public abstract ExitCode Run(Invocation call);
}
