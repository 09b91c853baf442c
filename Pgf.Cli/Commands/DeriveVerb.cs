using System.CommandLine;
using Pgf.Cli.Output;

namespace Pgf.Cli.Commands;

internal sealed class DeriveVerb : Verb
{
    public override string Name => "derive";

    public override string Usage => "(FILE | -e TEXT | -) [OPTIONS]";

    public override string Summary => "Derive each result: a formula, and a number once the parameters have values";

    public override IReadOnlyList<(string Purpose, string Line)> Examples =>
    [
        ("the mean and variance, with A and B left unspecified", "pgf derive -e \"Theta(z) = z A(Theta) B(Theta)\""),
        ("how they were found", """pgf derive -e "T(z) = z A(T)" --steps"""),
        ("another moment, typeset", """pgf derive -e "T(z) = z A(T)" --show "Cumulant[T, 3]" --format latex"""),
        ("a far tail, to 30 digits", """pgf derive -e "T(z) = z A(T)" --set "A=Poisson(0.8)" --show "Pr[T > 1000]" --digits 30"""),
    ];

    public override IReadOnlyList<Format> Formats => Enum.GetValues<Format>();

    public override IEnumerable<Option> Options(SharedOptions shared) => [.. shared.OfModel, shared.Show, shared.Expand, shared.Steps, .. shared.OfRun];

    public override ExitCode Run(Invocation call)
    {
        var (model, _) = ModelSource.Read(call);
        Results.Write(call, call.Busy("deriving", _ => model.DeriveAll(call.AskedDigits, call.Arguments.Has(call.Options.Steps), call.Cancellation)));
        return ExitCode.Done;
    }
}
