using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Pgf.Cli.Output;

/// <summary>A line on the terminal that shows a long job to be alive. It appears late, and leaves no trace.</summary>
internal sealed class Progress : IProgress<double>, IDisposable
{
    private const string ClearLine = "\r\e[K";

    private readonly Lock _gate = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Stream _screen;
    private readonly string _activity;
    private readonly Timer? _timer;
    private double _share = double.NaN;
    private bool _isShown;
    private bool _isOver;

    public Progress(Terminal terminal, string activity)
    {
        (_screen, _activity) = (terminal.Error, activity);
        _timer = terminal is { ErrorIsScreen: true, ObeysEscapes: true } ? new Timer(_ => Draw(), null, dueTime: 500, period: 200) : null;
    }

    /// <summary>Takes the share of the work that is done, from any thread.</summary>
    public void Report(double value) => Volatile.Write(ref _share, value);

    public void Dispose()
    {
        _timer?.Dispose();
        lock (_gate)
        {
            _isOver = true;
            if (_isShown)
            {
                Show("");
            }
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (!_isOver)
            {
                var share = Volatile.Read(ref _share) is >= 0 and var done ? string.Create(CultureInfo.InvariantCulture, $" {100 * done:F0}%,") : "";
                Show(string.Create(CultureInfo.InvariantCulture, $"{_activity}:{share} {Stopwatch.GetElapsedTime(_start).TotalSeconds:F0} s (Ctrl-C stops)"));
            }
        }
    }

    private void Show(string line)
    {
        try
        {
            _screen.Write(Encoding.UTF8.GetBytes(ClearLine + line));
            _isShown = true;
        }
        catch (IOException)
        {
            // The terminal has gone, and the job can do without it.
            _isOver = true;
        }
    }
}
