namespace Pgf.Tests.Evaluation;

public class FunctionalEquationTests
{
    // Poisson immigration with thinning by p leaves a Poisson law of mean λ/(1 − p).
    [Theory]
    [InlineData("G(z) = G(0.5 + 0.5 z) exp(z - 1); show ln(G(0.25))", -1.5)]
    [InlineData("G(z) = G(0.5 + 0.5 z) exp(z - 1); show Var[G]", 2)]
    [InlineData("G(z) = G(0.5 + 0.5 z) exp(z - 1); show G'[3](0) exp(2)", 8)]
    [InlineData("unknown pgf G(z); given for z: G(z) = G(0.1 + 0.9 z) exp(z - 1); show ln(G(3))", 20)]
    [InlineData("unknown pgf G(z); given for z: exp(1 - z) G(z) - G(0.5 + 0.5 z) = 0; show ln(G(0))", -2)]
    [InlineData("lst W(s) = W(s/2) (2 + s)/(2 + 2s); show W(3)", 0.25)]
    [InlineData("F(z) = G(0.5 + 0.5 z) exp(z - 1); G(z) = F(0.5 + 0.5 z); show ln(F(0))", -4.0 / 3)]
    [InlineData("G(z) = G(0.75 + 0.25 z)^2 exp(z - 1); show ln(G(0))", -2)]
    public void Iteration_reaches_the_known_solution(string model, double expected) => Numbers.AssertClose(expected, Numbers.Of(model));
}
