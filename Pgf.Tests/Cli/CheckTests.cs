namespace Pgf.Tests.Cli;

public sealed class CheckTests
{
    private const string Tree = Checking.VerdictTests.Tree;

    [Theory]
    [InlineData("E[T] = 1/(1 - λ)", 0)]
    [InlineData("E[T] = 1/(1 + λ)", 1)]
    [InlineData("E[T] ≈ 2.0", 1)]
    [InlineData("E[T] = 1/0", 2)]
    [InlineData("E[T] <", 2)]
    public void The_exit_code_tells_a_failed_claim_from_bad_input(string claim, int exit) => Assert.Equal(exit, Shell.Pgf("check", "-e", Tree, "--claim", claim).Exit);

    [Fact]
    public void Json_has_a_verdict_and_a_hint_for_each_claim()
    {
        var json = Shell.Pgf("check", "-e", Tree + "; claim \"right\" E[T] = 1/(1 - λ); claim \"wrong\" E[T] = 1/(1 + λ)", "--format", "json").Json;
        Assert.Equal(
            [("right", "proved", null), ("wrong", "refuted", "wrong sign: the + before λ should be -")],
            json.GetProperty("claims").EnumerateArray().Select(claim => (claim.GetProperty("label").GetString(), claim.GetProperty("verdict").GetString(), claim.GetProperty("hint").GetString())));
        Assert.Contains("lambda < 1", json.GetProperty("conditions").EnumerateArray().Select(condition => condition.GetString()));
    }

    [Theory]
    [InlineData("latex", @"\$x\_1\$ \&")]
    [InlineData("markdown", @"\$x\_1\$ \&")]
    public void A_label_stays_text(string format, string escaped) =>
        Assert.Contains(escaped, Shell.Pgf("check", "-e", Tree + "; claim \"$x_1$ &\" E[T] = 2", "--format", format).Output);

    [Fact]
    public void Ascii_output_holds_nothing_else() =>
        Assert.All(Shell.Pgf("check", "-e", Tree, "--claim", "Var[T] = λ/(1 − λ)²", "--ascii").Output, c => Assert.True(char.IsAscii(c)));
}
