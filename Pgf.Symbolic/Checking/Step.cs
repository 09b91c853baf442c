using System.Collections.Immutable;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;

namespace Pgf.Symbolic.Checking;

/// <summary>One link of a claim's chain. <c>LastDigit</c> is set if its right side is a printed figure.</summary>
internal sealed record Step(ImmutableArray<string> Variables, Expr Left, Expr Right, int? LastDigit = null)
{
    public Expr Both => new SumExpr([Left, Right]) { Span = Left.Span.To(Right.Span) };

    /// <summary>Whether the quantity stands on the right and the formula for it on the left.</summary>
    public bool IsReversed => IsQuantity(Right) && !IsQuantity(Left);

    /// <summary>Whether a side only names something, as E[W] and T′(z) do, and is no formula.</summary>
    public static bool IsQuantity(Expr side) => side.FunctionName() is not null && side.Children().All(part => part is NumberExpr or VariableExpr);

    public static IEnumerable<Step> Of(Claim claim) => Enumerable.Range(1, claim.Sides.Length - 1)
        .Select(i => new Step(claim.Variables, claim.Sides[i - 1], claim.Sides[i], i == claim.Sides.Length - 1 ? claim.LastDigit : null));

    /// <summary>A formula with numbers for its variables.</summary>
    public static Expr At(Expr expr, Rational[] point) =>
        expr is VariableExpr variable ? new NumberExpr(point[variable.Position]) { Span = expr.Span } : expr.MapChildren(child => At(child, point));

    /// <summary>What it says at one point.</summary>
    public Step At(Rational[] point) => new([], At(Left, point), At(Right, point));
}
