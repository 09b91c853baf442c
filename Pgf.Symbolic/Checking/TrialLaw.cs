using System.Collections.Immutable;
using Pgf.Symbolic.Binding;

namespace Pgf.Symbolic.Checking;

/// <summary>A family of real distributions for an unspecified transform.</summary>
/// <param name="Count">Its number of parameters, which are all positive.</param>
/// <param name="IsMixture">Whether they are chances. <c>Setting</c> then gets the chance that is left over before them.</param>
/// <param name="Setting">What follows <c>set</c>, from the parameters' texts.</param>
internal sealed record TrialLaw(int Count, bool IsMixture, Func<string[], string> Setting)
{
    /// <summary>The number of families for each function. The simplest come first, and the richest can meet several givens.</summary>
    public const int Kinds = 6;

    public static TrialLaw Named(FunctionDefinition function, string law, int count = 1) => new(count, false, values => $"{function.Name}={law}({string.Join(",", values)})");

    public static TrialLaw For(FunctionDefinition function, int kind) => (function.Arity, function.Kind, kind) switch
    {
        (1, FunctionKind.Lst, 0) => Named(function, "Exponential"),
        (1, FunctionKind.Lst, 1) => new(1, false, values => $"{function.Name}=Erlang(2,{values[0]})"),
        (1, FunctionKind.Lst, 2) => new(1, true, chances => $"{function.Name}=Hyperexponential({chances[0]},5,{chances[1]},1)"),
        (1, FunctionKind.Lst, 3) => Named(function, "Deterministic"),
        (1, FunctionKind.Lst, 4) => Named(function, "Gamma", 2),
        (1, FunctionKind.Lst, _) => Mixture(function, [[0], [1], [2], [4], [8]]),
        (1, _, 0) => Table(function, 2, ""),
        (1, _, 1) => Table(function, 2, "0,"),
        (1, _, 2) => Named(function, "Geometric0"),
        (1, _, 3) => Table(function, 4, ""),
        (1, _, 4) => Named(function, "Bernoulli"),
        (1, _, _) => Named(function, "NegativeBinomial", 2),
        _ => Mixture(function, Support(function.Arity, kind)),
    };

    private static TrialLaw Table(FunctionDefinition function, int count, string lead) => new(count, true, chances => $"{function.Name}=Table({lead}{string.Join(",", chances)})");

    /// <summary>The origin, a point on each axis, and one off them. Odd kinds have a second point on each axis.</summary>
    private static int[][] Support(int arity, int kind)
    {
        IEnumerable<int[]> OnAxes(int height) => Enumerable.Range(0, arity).Select(axis => Enumerable.Range(0, arity).Select(i => i == axis ? height : 0).ToArray());
        return [new int[arity], .. OnAxes(1), [.. Enumerable.Repeat(1 + (kind / 4), arity)], .. kind % 2 == 1 ? OnAxes(2 + (kind / 2)) : []];
    }

    private static TrialLaw Mixture(FunctionDefinition function, int[][] support) => new(support.Length - 1, true, chances =>
        $"{function.Name}({string.Join(",", function.Variables)})={string.Join("+", support.Select((point, i) => chances[i] + Atom(function.Kind, function.Variables, point)))}");

    private static string Atom(FunctionKind kind, ImmutableArray<string> variables, int[] point) => string.Concat(variables.Zip(point, (variable, value) =>
        value == 0 ? "" : kind == FunctionKind.Lst ? FormattableString.Invariant($"*exp(-{value}*{variable})") : value == 1 ? $"*{variable}" : FormattableString.Invariant($"*{variable}^{value}")));
}
