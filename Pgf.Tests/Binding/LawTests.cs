using Pgf.Symbolic.Binding;
using static Pgf.Tests.Binding.Reading;

namespace Pgf.Tests.Binding;

public class LawTests
{
    private const double Point = 0.7;

    public static TheoryData<string, Func<int, double>> Masses => new()
    {
        { "Deterministic(3)", k => k == 3 ? 1 : 0 },
        { "Bernoulli(0.3)", k => k == 0 ? 0.7 : k == 1 ? 0.3 : 0 },
        { "Binomial(4, 0.3)", k => Choose(4, k) * Math.Pow(0.3, k) * Math.Pow(0.7, 4 - k) },
        { "Geometric(0.3)", k => k == 0 ? 0 : 0.3 * Math.Pow(0.7, k - 1) },
        { "Geometric0(0.3)", k => 0.3 * Math.Pow(0.7, k) },
        { "NegativeBinomial(3, 0.3)", k => Choose(k + 2, k) * 0.027 * Math.Pow(0.7, k) },
        { "Poisson(2)", k => Enumerable.Range(1, k).Aggregate(Math.Exp(-2), (p, j) => p * 2 / j) },
        { "DiscreteUniform(2, 5)", k => k is >= 2 and <= 5 ? 0.25 : 0 },
        { "Table(1/2, 0, 0.2, 0.3)", k => k switch { 0 => 0.5, 2 => 0.2, 3 => 0.3, _ => 0 } },
    };

    public static TheoryData<string, Func<double, double>> Densities => new()
    {
        { "Exponential(2)", t => 2 * Math.Exp(-2 * t) },
        { "Erlang(3, 2)", t => 4 * t * t * Math.Exp(-2 * t) },
        { "Gamma(2.5, 1)", t => Math.Pow(t, 1.5) * Math.Exp(-t) / (0.75 * Math.Sqrt(Math.PI)) },
        { "Hyperexponential(0.25, 1, 0.75, 3)", t => (0.25 * Math.Exp(-t)) + (2.25 * Math.Exp(-3 * t)) },
        { "Uniform(1, 3)", t => t is > 1 and < 3 ? 0.5 : 0 },
    };

    [Theory]
    [MemberData(nameof(Masses))]
    public void A_discrete_law_is_the_sum_of_its_probabilities_times_powers(string law, Func<int, double> mass) =>
        Assert.Equal(Enumerable.Range(0, 100).Sum(k => mass(k) * Math.Pow(Point, k)), Value(Bind($"A = {law}", byUse: false).Functions[0].Body), 1e-12);

    [Theory]
    [MemberData(nameof(Densities))]
    public void A_continuous_law_is_the_Laplace_integral_of_its_density(string law, Func<double, double> density)
    {
        var function = Bind($"S = {law}", byUse: false).Functions[0];
        Assert.Equal(FunctionKind.Lst, function.Kind);
        Assert.Equal(Enumerable.Range(0, 20_000).Select(i => (i + 0.5) / 1000).Sum(t => density(t) * Math.Exp(-Point * t) / 1000), Value(function.Body), 1e-6);
    }

    [Fact]
    public void A_fixed_time_follows_the_kind_of_its_function() => Assert.Equal("Exp<-(2*#0)>", Bind("lst S(s)", false, "S=Deterministic(2)").Body("S"));

    [Fact]
    public void A_symbolic_parameter_brings_its_bounds() => Assert.Equal(
        ["the chance of a Bernoulli law is at least 0", "the chance of a Bernoulli law is at most 1"],
        Bind("param p; pgf A(z) = Bernoulli(p)", byUse: false).Assumptions.Select(a => a.Reason));

    [Fact]
    public void A_formula_that_only_holds_a_law_is_not_one() => Assert.False(Bind("F(z) = 2 Poisson(1) - Poisson(2)").Functions[0].IsNamedLaw);

    [Theory]
    [InlineData("Bernoulli(1.5)", "at most 1")]
    [InlineData("Geometric(0)", "is positive")]
    [InlineData("Binomial(2.5, 0.5)", "whole number")]
    [InlineData("Table(0.5, 0.4)", "9/10")]
    [InlineData("Table(0,5, 0,5)", "decimal comma")]
    [InlineData("Poisson(0,3)", "decimal comma")]
    [InlineData("Poisson(z)", "cannot depend on z")]
    [InlineData("Exponential(1)", "no pgf")]
    public void A_law_that_cannot_be_is_refused(string law, string cause) => Assert.Contains(cause, Refusal($"pgf A(z) = {law}", byUse: false));

    private static double Choose(int n, int k) => Enumerable.Range(1, k).Aggregate(1.0, (c, j) => c * (n - j + 1) / j);

    private static double Value(Expr expr) => expr switch
    {
        NumberExpr e => e.Value.ToDouble(),
        VariableExpr => Point,
        SumExpr e => e.Terms.Sum(Value),
        NegateExpr e => -Value(e.Operand),
        ProductExpr e => e.Factors.Aggregate(1.0, (product, factor) => product * Value(factor)),
        QuotientExpr e => Value(e.Numerator) / Value(e.Denominator),
        PowerExpr e => Math.Pow(Value(e.Base), Value(e.Exponent)),
        _ => Math.Exp(Value(((BuiltinExpr)expr).Arguments[0])),
    };
}
