using System.Text;
using Pgf.Numerics;
using Pgf.Symbolic.Binding;
using Pgf.Symbolic.Syntax;
using static Pgf.Tests.Binding.Reading;

namespace Pgf.Tests.Binding;

public sealed class ImportTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("modèles à lire ");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_file_comes_in_once_and_its_importer_overrides_its_settings()
    {
        Save("base.pgf", "param a; set a = 1; show first: a");
        Save("more/variant.pgf", "set a = 2; import “../base.pgf”");
        var model = Load("import \"base.pgf\"; import \"more/variant.pgf\"; show second: 2a");
        Assert.Equal("2", Write(model.Constants.Single().Value));
        Assert.Equal(["first", "second"], model.Queries.Select(q => q.Name));
    }

    [Fact]
    public void A_cycle_of_imports_is_refused()
    {
        Save("other.pgf", "import \"main.pgf\"");
        Assert.Contains("cycle", Assert.Throws<PgfException>(() => Load("import \"other.pgf\"")).Message);
    }

    [Fact]
    public void Imports_nest_only_to_their_limit()
    {
        for (var i = 0; i < 40; i++)
        {
            Save($"{i}.pgf", $"import \"{i + 1}.pgf\"");
        }

        Assert.Equal(Limit.Imports, Assert.Throws<PgfException>(() => Load("import \"0.pgf\"")).Limit);
    }

    [Fact]
    public void A_name_without_an_extension_comes_from_the_catalogue() =>
        Assert.Equal("w", Bind(new ModelInput(new("model", "import \"queue\""), false) { Catalogue = name => new(name, "param w") }).Constants.Single().Name);

    [Theory]
    [InlineData("Table(\"données 1.csv\")")]
    [InlineData("Table('données 1.csv')")]
    [InlineData("Table(données 1.csv)")]
    public void A_table_is_found_beside_its_model(string law)
    {
        File.WriteAllText(Path.Combine(_folder.FullName, "données 1.csv"), "Größe;Anzahl\r\n0;1\r\n2;3\r\n", Encoding.Latin1);
        Assert.Equal("(1/4 + (3/4*(#0^2)))", Load($"A = {law}").Body("A"));
    }

    [Theory]
    [InlineData("import \"none.pgf\"")]
    [InlineData("A = Table(\"none.csv\")")]
    public void A_missing_file_is_reported_where_it_is_named(string text)
    {
        var diagnostic = Assert.Throws<PgfException>(() => Load("\n" + text)).Diagnostic;
        Assert.Contains("no such file", diagnostic.Message);
        Assert.Equal(2, diagnostic.Line);
    }

    private string Save(string name, string text)
    {
        var path = Path.Combine(_folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, text);
        return path;
    }

    private BoundModel Load(string text) => Bind(new ModelInput(SourceFile.Read(Save("main.pgf", text), new Budget(Limits.Default)), false));
}
