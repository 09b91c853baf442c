namespace Pgf.Cli;

/// <summary>
/// Runs a job again whenever one of its input files changes. It polls, since editors save by renaming and
/// network folders send no events.
/// </summary>
internal sealed class Watcher(CancellationToken interrupt)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(150);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, (DateTime Written, long Length)> _files = [];

    /// <summary>Watches a file from its present state on.</summary>
    public void Add(string path)
    {
        lock (_gate)
        {
            _files.TryAdd(path, StateOf(path));
        }
    }

    /// <summary>Repeats the job until the interrupt. A save in mid-run cancels the token that the job was given.</summary>
    public void Repeat(Action<CancellationToken> job)
    {
        while (!interrupt.IsCancellationRequested)
        {
            using var stale = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
            var poller = new Thread(() => CancelOnChange(stale)) { IsBackground = true };
            poller.Start();
            job(stale.Token);
            poller.Join();
        }
    }

    private static (DateTime, long) StateOf(string path)
    {
        try
        {
            var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
            return (file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return default;
        }
    }

    // A change counts once the files have been still for one period, so that a half-saved file is not read.
    private void CancelOnChange(CancellationTokenSource stale)
    {
        for (var hasChanged = false; !interrupt.WaitHandle.WaitOne(Period);)
        {
            var isChanging = Refresh();
            if (hasChanged && !isChanging)
            {
                stale.Cancel();
                return;
            }

            hasChanged = isChanging;
        }
    }

    private bool Refresh()
    {
        lock (_gate)
        {
            var changed = _files.Select(file => (Path: file.Key, Before: file.Value, Now: StateOf(file.Key))).Where(file => file.Before != file.Now).ToList();
            changed.ForEach(file => _files[file.Path] = file.Now);
            return changed.Count > 0;
        }
    }
}
