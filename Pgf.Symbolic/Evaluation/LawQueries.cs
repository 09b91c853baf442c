using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Solving;

namespace Pgf.Symbolic.Evaluation;

/// <summary>The probabilities of a PGF, from its Taylor coefficients at 0.</summary>
internal static class LawQueries
{
    public static T Value<T>(BallExpander<T> expander, FunctionDefinition function, Expr query, Scope<T> scope)
        where T : struct, IBall<T>
    {
        if (query is not ProbabilityExpr probability || function.Kind == FunctionKind.Lst)
        {
            throw PgfException.Undetermined("only the probabilities of a PGF can be evaluated", query.Span);
        }

        var (field, n) = (expander.Balls, expander.Whole(probability.Threshold, scope, "the value", Limit.Order));
        var series = expander.TaylorSeries(function, [field.Zero]);
        T Below(int end) => Enumerable.Range(0, Math.Max(end, 0)).Aggregate(field.Zero, (sum, k) => sum + series[k][0]);
        return probability.Relation switch
        {
            Relation.Equal => n < 0 ? field.Zero : series[n][0],
            Relation.NotEqual => field.One - (n < 0 ? field.Zero : series[n][0]),
            Relation.Less => Below(n),
            Relation.LessOrEqual => Below(n + 1),
            Relation.Greater => field.One - Below(n + 1),
            _ => field.One - Below(n),
        };
    }
}
