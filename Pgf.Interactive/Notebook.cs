using System.ComponentModel;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;

namespace Pgf.Interactive;

/// <summary>Pgf's entry to a notebook, and short forms of a sweep for its cells.</summary>
public static class Notebook
{
    private const string Html = "text/html";
    private const string Latex = "text/latex";
    private const string Text = "text/plain";

    /// <summary>Adds <c>#!pgf</c> cells and the display of Pgf's values. The package calls it when it is loaded.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Load(Kernel root)
    {
        Register<Report>(FormulaViews.Of);
        Register<Result>(FormulaViews.Of);
        Register<Formula>(FormulaViews.Of);
        Register<Inequality>(FormulaViews.Of);
        Register<DerivationStep>(step => FormulaViews.Of([step]));
        Register<IReadOnlyList<DerivationStep>>(FormulaViews.Of);
        Register<CheckReport>(VerdictViews.Of);
        Register<ClaimResult>(VerdictViews.Of);
        Register<Distribution>(TableViews.Of);
        Register<Sweep>(TableViews.Of);
        Register<Table>(TableViews.Of);
        Register<Estimate>(FormulaViews.Of);
        Formatter.Register<Plot>((plot, output) => output.Write(plot.ToHtml()), Html);
        Formatter.Register<Plot>((plot, output) => output.Write(plot.ToString()), Text);
        Formatter.SetPreferredMimeTypesFor(typeof(Plot), Html, Text);
        if (root is CompositeKernel kernels && kernels.FindKernelByName(PgfKernel.Keyword) is null)
        {
            kernels.Add(new PgfKernel());
        }
    }

    /// <summary>The values from <paramref name="first"/> up to <paramref name="last"/>, stepped in decimals, so that 0.1 to 0.3 by 0.1 ends on 0.3.</summary>
    public static IReadOnlyList<double> Range(double first, double last, double step)
    {
        if (!double.IsFinite(first) || !double.IsFinite(last) || !double.IsFinite(step) || step <= 0 || last < first)
        {
            throw new PgfException("a range needs finite ends in rising order, and a positive step");
        }

        var (start, stride) = (Rational.FromShortestDecimal(first), Rational.FromShortestDecimal(step));
        var steps = ((Rational.FromShortestDecimal(last) - start) / stride).Floor();
        return PgfException.At(default, () =>
        {
            new Budget(Limits.Default).Require(Limit.Terms, (double)steps + 1, "the number of values");
            return Enumerable.Range(0, (int)steps + 1).Select(i => (start + (stride * i)).ToDouble()).ToArray();
        });
    }

    /// <summary>Chosen results over a grid. The first name that is varied runs along a plot's axis.</summary>
    /// <param name="model">The model.</param>
    /// <param name="results">Each is a label of the model, or what would follow <c>show</c>.</param>
    /// <param name="axes">Each name to vary, with its values.</param>
    /// <example><c>model.Sweep(["E[T]", "Var[T]"], ("λ", Notebook.Range(0.1, 0.9, 0.1)))</c></example>
    public static Sweep Sweep(this Model model, IEnumerable<string> results, params IEnumerable<(string Name, IEnumerable<double> Values)> axes)
    {
        ArgumentNullException.ThrowIfNull(model);
        var cancellation = View.Cancellation;
        var (whole, queries) = (model, new List<Query>());
        foreach (var result in results)
        {
            var labelled = whole.Bound.Queries.FirstOrDefault(query => query.IsLabelled && query.Name == result);
            whole = labelled is null ? new(whole.Input with { Shows = whole.Input.Shows.Add(new("result", result)) }, model.Limits, cancellation) : whole;
            queries.Add(labelled ?? whole.Bound.Queries[^1]);
        }

        return whole.Narrowed(queries.DistinctBy(query => query.Name)).Sweep(axes, progress: null, cancellation);
    }

    private static void Register<T>(Func<T, View> draw)
        where T : class
    {
        // A value is asked for once in each medium, and a law's table is too dear to compute three times.
        var drawn = new ConditionalWeakTable<T, View>();
        View Of(T value) => drawn.GetValue(value, key => View.OrError(() => draw(key)));
        Formatter.Register<T>((value, output) => output.Write(Of(value).Html), Html);
        Formatter.Register<T>((value, output) => output.Write(Of(value).Latex), Latex);
        Formatter.Register<T>((value, output) => output.Write(Of(value).Text), Text);
        Formatter.SetPreferredMimeTypesFor(typeof(T), Html, Latex, Text);
    }
}
