using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive.Events;

namespace Pgf.NotebookTests;

public sealed class StoredNotebookTests
{
    private const string Rewrite = "PGF_REWRITE_NOTEBOOKS";

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, IndentSize = 1, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder, "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    private static string Folder => Path.Combine(Session.Root, "notebooks");

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_notebook_runs_and_gives_its_stored_outputs(string name)
    {
        var (path, rewrites) = (Path.Combine(Folder, name + ".ipynb"), Environment.GetEnvironmentVariable(Rewrite) == "1");
        var notebook = JsonNode.Parse(await File.ReadAllTextAsync(path))!;
        var cells = notebook["cells"]!.AsArray().Where(cell => (string?)cell!["cell_type"] == "code").Select(cell => cell!).ToList();
        Assert.Equal(Session.Reference, Source(cells[0]));
        using var session = await Session.Start();
        foreach (var (index, cell) in cells.Index())
        {
            var outputs = index == 0 ? [] : await Outputs(session, cell, index + 1);
            if (!rewrites && !JsonNode.DeepEquals(outputs, cell["outputs"]))
            {
                Assert.Fail($"{name} has a stale output. Run the tests with {Rewrite}=1, and read the changes.\n{Source(cell)}\n{FirstDifference(cell["outputs"]!, outputs)}");
            }

            (cell["outputs"], cell["execution_count"]) = (outputs, index + 1);
        }

        var text = notebook.ToJsonString(Layout) + "\n";
        Assert.DoesNotContain(Session.Root, text, StringComparison.Ordinal);
        Assert.DoesNotContain("<script", text, StringComparison.Ordinal);
        if (rewrites)
        {
            await File.WriteAllTextAsync(path + ".new", text);
            File.Move(path + ".new", path, overwrite: true);
        }
    }

    private static string Source(JsonNode cell) => cell["source"] is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string)cell["source"]!;

    // A cell with Jupyter's tag for an error that is meant must have one, and no other may.
    private static async Task<JsonArray> Outputs(Session session, JsonNode cell, int count)
    {
        if (cell["metadata"]?["tags"]?.AsArray().Any(tag => (string?)tag == "raises-exception") != true)
        {
            var shown = await session.Run(Source(cell));
            Assert.DoesNotContain(shown.SelectMany(output => output.FormattedValues), value => value.Value.StartsWith("error:", StringComparison.Ordinal));
            return [.. shown.Select(output => Output(output, count))];
        }

        var message = Assert.Single((await session.Send(Source(cell))).OfType<CommandFailed>()).Message;
        return [new JsonObject { ["ename"] = "Error", ["evalue"] = message, ["output_type"] = "error", ["traceback"] = new JsonArray([.. message.Split('\n').Select(line => (JsonNode)line)]) }];
    }

    private static JsonObject Output(DisplayEvent shown, int count)
    {
        var data = new JsonObject(shown.FormattedValues.OrderBy(value => value.MimeType, StringComparer.Ordinal).Select(value => KeyValuePair.Create(value.MimeType, (JsonNode?)Lines(value.Value))));
        return shown switch
        {
            StandardOutputValueProduced => new() { ["name"] = "stdout", ["output_type"] = "stream", ["text"] = Lines(shown.FormattedValues.Single().Value) },
            ReturnValueProduced => new() { ["data"] = data, ["execution_count"] = count, ["metadata"] = new JsonObject(), ["output_type"] = "execute_result" },
            _ => new() { ["data"] = data, ["metadata"] = new JsonObject(), ["output_type"] = "display_data" },
        };
    }

    private static JsonArray Lines(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        return [.. lines.Select((line, i) => i < lines.Length - 1 ? line + "\n" : line).Where(line => line.Length > 0).Select(line => (JsonNode)line)];
    }

    private static string FirstDifference(JsonNode stored, JsonNode computed)
    {
        var (before, after) = (stored.ToJsonString(Layout), computed.ToJsonString(Layout));
        var start = Math.Max(0, before.AsSpan().CommonPrefixLength(after) - 100);
        string Near(string text) => text[start..Math.Min(text.Length, start + 300)];
        return $"stored:   …{Near(before)}\ncomputed: …{Near(after)}";
    }
}
