using System.Diagnostics;
using System.Globalization;
using Pgf.Fuzz;

// A smaller stack than any platform gives a thread by default.
const int StackBytes = 512 * 1024;

var first = 0;
if (args.Length is not (1 or 2) || !double.TryParse(args[0], CultureInfo.InvariantCulture, out var minutes)
    || (args.Length == 2 && !int.TryParse(args[1], CultureInfo.InvariantCulture, out first)))
{
    Console.Error.WriteLine("usage: Pgf.Fuzz MINUTES [FIRST-SEED]\nWith 0 minutes, it runs that one seed.");
    return 2;
}

var (trials, accepted) = (0, 0);
var finds = new HashSet<string>();
var clock = Stopwatch.StartNew();
var thread = new Thread(Search, StackBytes);
thread.Start();
thread.Join();
Console.WriteLine(FormattableString.Invariant($"{trials} inputs from seed {first} in {clock.Elapsed.TotalMinutes:F1} minutes: {accepted} accepted, {finds.Count} distinct finds"));
return finds.Count == 0 ? 0 : 1;

void Search()
{
    do
    {
        var seed = first + trials++;
        var trial = new Trial(seed);
        try
        {
            accepted += trial.Run() ? 1 : 0;
        }
        catch (Exception find)
        {
            var place = find.StackTrace?.Split('\n').Where(frame => frame.Contains("Pgf.", StringComparison.Ordinal)).Take(2) ?? [];
            if (finds.Add(string.Concat(place)))
            {
                Console.WriteLine($"seed {seed}: {find.GetType().Name}: {find.Message}\n{string.Join('\n', place)}\n{trial.Input.Replace(Grammar.Declarations, "(declarations)\n", StringComparison.Ordinal)}\n");
            }
        }
    }
    while (clock.Elapsed.TotalMinutes < minutes);
}
