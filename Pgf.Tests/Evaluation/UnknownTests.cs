namespace Pgf.Tests.Evaluation;

public class UnknownTests
{
    private static string Servers(int c, string arrivals) =>
        $"A(z) = {arrivals}; unknown u_k for k in 0..{c - 1}; pgf U(z) = A(z) sum(u_k (z^{c} - z^k), k, 0, {c - 1})/(z^{c} - A(z))";

    [Theory]
    [InlineData(3, "exp(2.4 (z - 1))", 3.7293605403221, 0.049841430456079)]
    [InlineData(50, "exp(47.5 (z - 1))", 53.694474569282, 1.0373058258249e-21)]
    public void The_zeros_in_the_disc_fix_a_queue_with_several_servers(int c, string arrivals, double mean, double empty)
    {
        var numbers = new Numbers(Servers(c, arrivals) + "; show E[U]; show U(0)");
        Numbers.AssertClose(mean, numbers.Shown(0), 1e-11);
        Numbers.AssertClose(empty, numbers.Shown(1), 1e-11);
    }

    [Fact]
    public void An_overloaded_queue_is_unstable() =>
        Assert.Contains("unstable", Assert.Throws<PgfException>(() => Numbers.Of(Servers(4, "exp(4.5 (z - 1))") + "; show E[U]")).Message);
}
