using Pgf.Numerics;
using Pgf.Symbolic.Computing;

namespace Pgf.Symbolic.Binding;

/// <summary>Turns the user's text into a <see cref="BoundModel"/>.</summary>
internal static class Binder
{
    public static BoundModel Bind(ModelInput input, Budget budget) =>
        PgfException.At(default, () => Supplements.Attach(Bind(Supplements.Extend(new ModelLoader(input, budget).Load(), budget), budget)));

    public static BoundModel Bind(List<Sourced> statements, Budget budget)
    {
        var applied = new HashSet<string>();
        while (true)
        {
            try
            {
                return new ModelBinder(statements, new SymbolTable { Applied = applied }, budget).Bind();
            }
            catch (NameIsFunctionException)
            {
                budget.Check();
            }
        }
    }
}
