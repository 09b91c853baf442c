using System.CommandLine;
using Pgf.Cli.Commands;

namespace Pgf.Cli;

/// <summary>The text of <c>--help</c>. Examples come first, and are in ASCII so that any keyboard can type them.</summary>
internal static class Help
{
    private const string Introduction = """
        pgf derives moments, probabilities and tails from equations between generating functions.

        Type an equation as it stands in a paper. Greek letters may be spelled out.
          pgf derive -e "Theta(z) = z A(Theta) B(Theta)"
              the mean and variance in closed form, for any laws A and B
          pgf derive -e "T(z) = z A(T)" --set "A=Poisson(0.8)" --show "Pr[T > 100]"
              a number, with its error
          pgf dist -e "T(z) = z exp(0.8 (T - 1))" T --to 20
              the law itself
          pgf sweep -e "T(z) = z exp(lambda (T - 1))" --vary lambda=0.1..0.9:0.1
              a table over a grid

        A longer model goes in a file, one statement a line:
          param lambda, b, b_2
          lst S(s)                                          # any service time
          given E[S] = b, Moment[S, 2] = b_2
          rho = lambda b                                    # results use this name
          unknown p_0                                       # found from W(0) = 1
          lst W(s) = p_0 s / (s - lambda + lambda S(s))
          show wait: E[W]
        """;

    public static void WriteOverview(TextWriter output, IEnumerable<Verb> verbs)
    {
        output.WriteLine(Introduction);
        WriteList(output, "Commands:", verbs.Select(verb => (verb.Name, verb.Summary)));
        output.WriteLine();
        output.WriteLine("pgf COMMAND --help gives a command's options and more examples; pgf --version, the version.");
        output.WriteLine("Exit codes: 0 done, 1 a claim is not proved, 2 bad input, 3 a limit was reached.");
    }

    public static void Write(TextWriter output, Verb verb, IReadOnlyList<Option> options)
    {
        output.WriteLine(verb.Summary + ".");
        output.WriteLine();
        output.WriteLine($"Usage: pgf {verb.Name} {verb.Usage}");
        output.WriteLine();
        output.WriteLine("Examples:");
        foreach (var (purpose, line) in verb.Examples)
        {
            output.WriteLine($"  {line}");
            output.WriteLine($"      {purpose}");
        }

        WriteList(output, "Options:", options.Select(option => ($"{string.Join(", ", option.Aliases.Append(option.Name))} {option.HelpName}", option.Description ?? "")));
        if (verb.Formats.Count > 1)
        {
            output.WriteLine();
            output.WriteLine($"Formats: {string.Join(", ", verb.Formats.Select(Invocation.NameOf))}");
        }
    }

    private static void WriteList(TextWriter output, string heading, IEnumerable<(string Term, string Meaning)> entries)
    {
        var rows = entries.ToList();
        output.WriteLine();
        output.WriteLine(heading);
        foreach (var (term, meaning) in rows)
        {
            output.WriteLine($"  {term.PadRight(rows.Max(row => row.Term.Length))}  {meaning}");
        }
    }
}
