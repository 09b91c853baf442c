using System.Xml.Linq;
using Pgf.Cli;
using Pgf.Cli.Output;

namespace Pgf.Tests.Cli;

public sealed class FileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pgf é ").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData("main.pgf")]
    [InlineData("part.pgf")]
    [InlineData("counts.csv")]
    public void No_input_is_written_over(string name)
    {
        Save("counts.csv", "0,3\n1,1\n");
        Save("part.pgf", "pgf A(z)\nset A = Table(\"counts.csv\")\n");
        var model = Save("main.pgf", "import \"part.pgf\"\nshow E[A]\n");
        var before = File.ReadAllText(At(name));
        var ran = Shell.Pgf("derive", model, "--output", Path.Join(_folder, ".", name));
        Assert.Equal((2, before), (ran.Exit, File.ReadAllText(At(name))));
        Assert.Contains("is an input", ran.Error);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_draft()
    {
        var path = Save("out.txt", "old");
        Assert.Throws<OperationCanceledException>(() => OutputFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new OperationCanceledException();
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder))));
    }

    [Fact]
    public void A_table_and_its_plot_go_to_their_files()
    {
        var ran = Shell.Pgf("sweep", "-e", "F(z) = 1 - p q + p q z", "--vary", "p=0,1", "--vary", "q=0.5,1", "--format", "csv", "-o", At("t.csv"), "--plot", At("t.svg"));
        Assert.Equal((0, ""), (ran.Exit, ran.Output));
        Assert.Equal("1,0.5,0.5,0.25", File.ReadAllLines(At("t.csv"))[3]);
        Assert.Contains(XDocument.Load(At("t.svg")).Descendants(), element => element.Value == "q = 0.5");
    }

    [Fact]
    public async Task Watching_derives_again_when_an_import_is_saved()
    {
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Save("part.pgf", "pgf F(z) = z^2\n");
        var model = Save("main.pgf", "import \"part.pgf\"\nshow m: E[F]\n");
        var watching = Task.Run(() => new Shell { Interrupt = interrupt.Token }.Run("derive", model, "--watch", "-o", At("out.txt")));
        await Until("m = 2\n");
        Save("part.pgf", "pgf F(z) = z^30\n");
        await Until("m = 30\n");
        await interrupt.CancelAsync();
        Assert.Equal((int)ExitCode.Done, (await watching).Exit);

        async Task Until(string expected)
        {
            while (!File.Exists(At("out.txt")) || await File.ReadAllTextAsync(At("out.txt")) != expected)
            {
                await Task.Delay(20, interrupt.Token);
            }
        }
    }

    private string At(string name) => Path.Join(_folder, name);

    private string Save(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }
}
