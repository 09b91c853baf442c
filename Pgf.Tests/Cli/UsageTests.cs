using System.Text.RegularExpressions;
using Pgf.Cli;
using Pgf.Cli.Output;

namespace Pgf.Tests.Cli;

public class UsageTests
{
    private const string Model = "F(z)=1-p+pz";

    [Theory]
    [InlineData("derve", "did you mean derive?")]
    [InlineData("derive", "needs a model")]
    [InlineData("derive F(z)=z", "put -e before it")]
    [InlineData("derive missing.pgf", "no such file")]
    [InlineData("derive -e M --stpes", "did you mean --steps?")]
    [InlineData("derive -e M --digits 0", "whole number")]
    [InlineData("derive -e M --digits 3 --digits 4", "more than once")]
    [InlineData("derive -e M --timeout soon", "positive number")]
    [InlineData("derive -e M --limit size=3", "the names are input")]
    [InlineData("derive -e M --set", "--set needs a value")]
    [InlineData("derive -e M --set p=1 stray", "stray")]
    [InlineData("derive - --watch", "needs a file")]
    [InlineData("dist -e M F --to 3", "needs a value for p")]
    [InlineData("dist -e M G --to 3", "this model has F")]
    [InlineData("dist -e M F --to -1", "0 or more")]
    [InlineData("dist -e M F --log", "there is none")]
    [InlineData("sweep -e M", "something to vary")]
    [InlineData("sweep -e M --vary p=0.1..0.9", "needs a step")]
    [InlineData("sweep -e M --vary p=1..0:0.1", "never reaches")]
    [InlineData("sweep -e M --vary p=0.1,x", "x is not a number")]
    [InlineData("sweep -e M --vary q=0.1", "no parameter q")]
    public void A_slip_gets_exit_2_and_its_cause_in_JSON_too(string line, string cause)
    {
        string[] words = [.. line.Split(' ').Select(word => word == "M" ? Model : word)];
        var ran = Shell.Pgf([words[0], "--format", "json", .. words[1..]]);
        Assert.Equal(2, ran.Exit);
        Assert.Contains(cause, ran.Error);
        Assert.Equal("error", ran.Json.GetProperty("diagnostics")[0].GetProperty("severity").GetString());
    }

    [Theory]
    [InlineData("derive -e M --show Moment[F,9] --limit order=5", "--limit order=N")]
    [InlineData("sweep -e M --vary p=0..1:1e-30", "--limit terms=N")]
    [InlineData("derive -e F(z)=zA(F)B(F) --show Moment[F,17] --timeout 0.05", "--timeout SECONDS")]
    public void A_limit_gets_exit_3_and_the_way_to_raise_it(string line, string way)
    {
        var ran = Shell.Pgf([.. line.Split(' ').Select(word => word == "M" ? Model : word)]);
        Assert.Equal((3, ""), (ran.Exit, ran.Output));
        Assert.Contains(way, ran.Error);
    }

    [Fact]
    public void An_interrupt_is_quiet() => Assert.Equal(new Ran(130, "", ""), new Shell { Interrupt = new(canceled: true) }.Run("derive", "-e", Model));

    [Fact]
    public void An_unexpected_exception_is_one_line()
    {
        using MemoryStream readOnly = new([], writable: false), error = new();
        Assert.Equal(70, Application.Run(["derive", "-e", "F(z)=z"], new Terminal(Stream.Null, readOnly, error)));
        Assert.Matches(@"^error: internal error .*\n$", System.Text.Encoding.UTF8.GetString(error.ToArray()));
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("derive --help")]
    [InlineData("dist --help")]
    [InlineData("sweep --help")]
    public void Every_example_in_the_help_runs(string line)
    {
        var examples = Shell.Pgf(line.Split(' ')).Output.Split('\n').Where(text => text.StartsWith("  pgf ", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(examples);
        foreach (var example in examples.Select(text => Regex.Replace(text, @" --plot \S+( --log)?", "")))
        {
            var ran = Shell.Pgf([.. Regex.Matches(example, "\"[^\"]*\"|\\S+").Skip(1).Select(word => word.Value.Trim('"'))]);
            Assert.True(ran.Exit == 0, $"{example}\n{ran.Error}");
        }
    }

    [Fact]
    public void The_model_in_the_help_derives()
    {
        var model = Shell.Pgf("--help").Output.Split("a line:\n")[1].Split("\n\n")[0];
        Assert.StartsWith("wait = λ b₂/[2(1 − ρ)]", new Shell { Input = model }.Run("derive", "-").Output);
    }

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("fish")]
    [InlineData("powershell")]
    public void A_completion_script_knows_the_commands_options_and_formats(string shell) =>
        Assert.All(["sweep", "vary", "angourimath"], word => Assert.Contains(word, Shell.Pgf("completion", shell).Output));
}
