namespace Pgf.Cli.Output;

/// <summary>Reports a run's failure, so that JSON output is one object whatever happens.</summary>
internal sealed class Outcome(Terminal terminal, bool isJson, bool isAscii)
{
    public Messages Messages { get; } = new(terminal, isAscii);

    /// <summary>Whether results have started on standard output, where nothing else may then follow.</summary>
    public bool HasBegun { get; set; }

    public ExitCode Fail(Diagnostic error, ExitCode code)
    {
        if (isJson && !HasBegun)
        {
            try
            {
                new JsonReport { Diagnostics = [error] }.Write(terminal.Output);
            }
            catch (IOException)
            {
                // The message below still gives the first failure.
            }
        }

        if (code != ExitCode.Interrupted)
        {
            Messages.Show(error);
        }

        return code;
    }
}
