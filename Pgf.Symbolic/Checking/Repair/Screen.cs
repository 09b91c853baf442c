using Pgf.Numerics;
using Pgf.Symbolic.Algebra;
using Pgf.Symbolic.Binding;

namespace Pgf.Symbolic.Checking.Repair;

/// <summary>A fast test that nearly every wrong edit fails. It proves nothing.</summary>
internal interface IScreen
{
    bool Passes(Expr left, Expr right);
}

/// <summary>Evaluates formulas at one point. The step's own parts are kept, so an edit costs only the way from its place to the root.</summary>
internal abstract class Screen<T>(Step step, Budget budget) : IScreen
    where T : struct
{
    // For a quantity that the step does not hold already.
    private const long LeafWork = 3_000_000;

    private readonly HashSet<Expr> _own = new(step.Both.Nodes(), ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, T?> _known = new(ReferenceEqualityComparer.Instance);

    public bool Passes(Expr left, Expr right) => Of(left) is { } a && Of(right) is { } b && Agree(a, b);

    /// <summary>Null if it has no value.</summary>
    public T? Of(Expr expr)
    {
        if (_known.TryGetValue(expr, out var value))
        {
            return value;
        }

        budget.Descend();
        budget.Spend(30);
        value = expr switch
        {
            NumberExpr number => From(number.Value),
            SumExpr sum => Fold(sum.Terms, Add),
            ProductExpr product => Fold(product.Factors, Multiply),
            NegateExpr negation => Of(negation.Operand) is { } operand ? Multiply(From(-1), operand) : null,
            QuotientExpr quotient => Of(quotient.Numerator) is { } top && Of(quotient.Denominator) is { } bottom && Power(bottom, -1) is { } inverse ? Multiply(top, inverse) : null,
            PowerExpr { Exponent: NumberExpr exponent } power when exponent.Value.AsInt() is { } whole => Of(power.Base) is { } root ? Power(root, whole) : null,
            _ => _known[expr] = budget.Try(_own.Contains(expr) ? long.MaxValue / 2 : LeafWork, () => Leaf(expr)),
        };
        return _own.Contains(expr) ? _known[expr] = value : value;
    }

    protected abstract T From(Rational value);

    protected abstract T Add(T a, T b);

    protected abstract T Multiply(T a, T b);

    protected abstract T? Power(T value, int exponent);

    protected abstract bool Agree(T a, T b);

    protected abstract T? Leaf(Expr expr);

    private T? Fold(IEnumerable<Expr> parts, Func<T, T, T> combine)
    {
        T? total = null;
        foreach (var part in parts)
        {
            budget.Spend(5);
            if (Of(part) is not { } next)
            {
                return null;
            }

            total = total is { } known ? combine(known, next) : next;
        }

        return total;
    }
}

/// <summary>Modulo a prime, for a step whose symbols no equation ties together.</summary>
internal sealed class ModularScreen(Judge judge, Step step) : Screen<ulong>(step, judge.Solver.Budget)
{
    private readonly Step _step = step;

    protected override ulong From(Rational value) => Modular.Reduce(value);

    protected override ulong Add(ulong a, ulong b) => Modular.Add(a, b);

    protected override ulong Multiply(ulong a, ulong b) => Modular.Multiply(a, b);

    protected override ulong? Power(ulong value, int exponent) => value == 0 && exponent < 0 ? null : Modular.Power(value, exponent);

    protected override bool Agree(ulong a, ulong b) => a == b;

    protected override ulong? Leaf(Expr expr) => judge.Value(expr, _step).Residue;
}

/// <summary>In balls on a specimen, for a step with roots or implicit values, whose residues would not obey their equations.</summary>
internal sealed class NumericScreen(Judge specimen, Step step) : Screen<FastBall>(step, specimen.Solver.Budget)
{
    private const int Digits = 12;
    private const int ToleranceBits = 30;

    private readonly FastBallField _field = FastBallField.Instance;
    private readonly Rational[] _point = [.. step.Variables.Select((_, i) => new Rational(7 + (4 * i), 17 + (6 * i)))];

    protected override FastBall From(Rational value) => _field.From(value);

    protected override FastBall Add(FastBall a, FastBall b) => a + b;

    protected override FastBall Multiply(FastBall a, FastBall b) => a * b;

    protected override FastBall? Power(FastBall value, int exponent) => value.ContainsZero && exponent < 0 ? null : _field.Power(value, From(exponent));

    protected override bool Agree(FastBall a, FastBall b) => (a - b).IsFinite && (a - b).Widen(a.Log2Size - ToleranceBits).ContainsZero;

    protected override FastBall? Leaf(Expr expr) => expr switch
    {
        PowerExpr power => Of(power.Base) is { Sign: > 0 } root && Of(power.Exponent) is { } exponent ? _field.Power(root, exponent) : null,
        BuiltinExpr { Function: Builtin.Exp } exp => Of(exp.Arguments[0]) is { } argument ? _field.Exp(argument) : null,
        _ => specimen.Derivation.Solve(Step.At(expr, _point), Digits).Number is { } number ? _field.Convert(number) : null,
    };
}

/// <summary>The proof itself, where there are neither residues nor numbers to be had.</summary>
internal sealed class ExactScreen(Judge judge, Step step) : IScreen
{
    private const long Work = 3_000_000;

    public bool Passes(Expr left, Expr right) => judge.Solver.Budget.Try(Work, () => judge.Proves(step with { Left = left, Right = right }));
}
