namespace Pgf.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A claim was refuted or could not be decided.</summary>
    NotProved = 1,
    BadInput = 2,
    LimitReached = 3,

    /// <summary>EX_SOFTWARE of sysexits.h.</summary>
    InternalError = 70,

    /// <summary>128 + SIGINT, as shells report it.</summary>
    Interrupted = 130,
}
