using CsCheck;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Printing;

namespace Pgf.Tests.Printing;

public class ShortFormTests
{
    [Theory]
    [InlineData("1 − ρ")]
    [InlineData("λ b₂/[2(1 − ρ)]")]
    [InlineData("ρ + λ²b₂/[2(1 − ρ)]")]
    [InlineData("λ b₃/[3(1 − ρ)] + λ²b₂²/[4(1 − ρ)²]")]
    [InlineData("b₃/(1 − ρ)⁴ + 3λ b₂²/(1 − ρ)⁵")]
    [InlineData("b + v₂/(2v) + λ b₂/[2(1 − ρ)]")]
    public void A_textbook_formula_of_the_MG1_queue_comes_back_from_its_expansion(string formula) =>
        Assert.Equal(formula, new Workbench("λ, b, b_2, b_3, v, v_2", "ρ = λ b").Shorten(formula));

    [Theory]
    [InlineData("(A″(1) + λ − λ² + α − α²)/(1 − λ − α)³")]
    [InlineData("(A″(1) + A′(1) − A′(1)² + C″(1) + C′(1) − C′(1)²)/(1 − A′(1) − C′(1))³")]
    public void Terms_that_make_a_variance_stand_together(string formula) => Assert.Equal(formula, new Workbench("λ, α").Shorten(formula));

    [Fact]
    public void An_abbreviation_may_be_made_of_others() => Assert.Equal(
        "b₂/(1 − ρ₁) + (λ₁s₁ + λ₂s₂)/[2(1 − ρ₁)(1 − ρ)]",
        new Workbench("λ_1, λ_2, b_1, b_2, s_1, s_2", "ρ_1 = λ_1 b_1", "ρ_2 = λ_2 b_2", "ρ = ρ_1 + ρ_2")
            .Shorten("b_2/(1 - ρ_1) + (λ_1 s_1 + λ_2 s_2)/(2(1 - ρ_1)(1 - ρ))"));

    [Fact]
    public void An_abbreviation_may_be_a_quotient_or_a_derivative()
    {
        Assert.Equal("ρ/(1 − ρ)²", new Workbench("λ, μ", "ρ = λ/μ").Shorten("λ μ/(μ - λ)^2"));
        Assert.Equal("B₁₁/(1 − σ)", new Workbench("σ", "B_11 = B'[2,0](1,1)").Shorten("B'[2,0](1,1)/(1 - σ)"));
    }

    [Theory]
    [InlineData("exp(-p)^2 p", "p e^(−2p)")]
    [InlineData("K (1 - K) p^2 (1 - p)^K/(-2 (p - 1)^2)", "K·(K − 1)p²(1 − p)^(K − 2)/2")]
    [InlineData("p/((1 - p) sqrt(1 - p))", "p/(1 − p)^(3/2)")]
    public void Powers_of_one_base_are_merged(string formula, string expected) => Assert.Equal(expected, new Workbench("K, p").Shorten(formula));

    [Fact]
    public void A_factor_that_is_known_to_be_positive_keeps_its_sign()
    {
        Assert.Equal("1/(a − b)²", new Workbench("a, b").Shorten("1/(b - a)^2", "a - b"));
        Assert.Equal("1/(b − a)²", new Workbench("a, b").Shorten("1/(a - b)^2", "b - a"));
    }

    [Theory]
    [InlineData("1 - λ - α", ">", "λ + α < 1")]
    [InlineData("1 - λ b", ">", "ρ < 1")]
    [InlineData("0.7 - λ", ">=", "λ ≤ 7/10")]
    [InlineData("2α - λ", ">", "λ < 2α")]
    [InlineData("λ - 1", ">", "λ > 1")]
    [InlineData("-λ", "<", "λ > 0")]
    public void A_condition_has_no_minus_sign(string value, string relation, string expected)
    {
        var bench = new Workbench("λ, α, b", "ρ = λ b");
        var toZero = relation switch { ">" => Relation.Greater, ">=" => Relation.GreaterOrEqual, _ => Relation.Less };
        Assert.Equal(expected, Notations.Write(bench.Short().Condition(bench.Read(value), toZero), Notation.Text));
    }

    [Fact]
    public void The_short_form_has_the_value_of_the_fraction()
    {
        string[] above = ["λ", "b", "μ", "K", "ρ", "2", "(1/3)", "(-1)", "A''(1)", "A'(1)", "u", "(1 - σ)", "(K - 2)", "(1 - 2σ)", "exp(-λ)", "sqrt(1 - σ)", "σ^K"];
        string[] below = ["(1 - ρ)", "(1 - σ)", "(μ - λ)", "(1 - σ b)", "(2 - 3λ - σ)", "(1 - A'(1))", "(1 - t)", "μ", "(1 + σ^2)", "1"];
        Gen<string> Product(string[] factors) => Gen.Int[0, factors.Length - 1].Array[1, 3].Select(picks => string.Join('*', picks.Select(i => factors[i])));
        var formulas = Gen.Select(Product(above), Product(below), (top, bottom) => $"{top}/({bottom})").Array[1, 3].Select(terms => string.Join(" + ", terms));
        var random = new PCG(3, 1964);
        for (var trial = 0; trial < 50; trial++)
        {
            var bench = new Workbench("λ, b, μ, σ, K", "ρ = λ b", "u = λ/(2μ)", "t = ρ + σ");
            var formula = formulas.Generate(random, null, out _);
            var text = bench.Shorten(formula);
            Assert.True(bench.Field.Simplify(bench.Read(text) - bench.Read(formula)).IsZero, $"{formula} became {text}");
        }
    }

    [Fact]
    public void A_formula_too_long_for_the_search_is_still_laid_out_rightly()
    {
        var bench = new Workbench("a, b, c, d");
        const string Formula = "((1 + a + 2b + 3c + d)^11 + a)/((1 - a)^3 (1 - b c))";
        Assert.Equal(bench.Read(Formula), bench.Read(bench.Shorten(Formula)));
    }
}
