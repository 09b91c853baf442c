using Pgf.Numerics;
using Pgf.Symbolic.Syntax;

namespace Pgf.Symbolic.Binding;

/// <summary>
/// A statement and where it came from. A higher <c>Rank</c> overrides a lower one: a file ranks above all that
/// it imports, and each option above all that come before it.
/// </summary>
internal readonly record struct Sourced(Statement Statement, int Rank, bool DeclaresByUse);

/// <summary>Gathers the statements of a model, its imports and the options, each file once.</summary>
internal sealed class ModelLoader(ModelInput input, Budget budget)
{
    private readonly List<Sourced> _statements = [];
    private readonly HashSet<string> _seen = [];
    private readonly List<string> _open = [];
    private int _finished;

    public List<Sourced> Load()
    {
        Include(input.Source, File.Exists(input.Source.Name) ? Identity(input.Source.Name) : "", input.DeclaresByUse);
        foreach (var (keyword, sources) in new[] { ("set", input.Settings), ("show", input.Shows), ("claim", input.Claims) })
        {
            foreach (var source in sources)
            {
                var rank = _finished++;
                _statements.AddRange(PgfException.At(new(source, 0, 0), () => StatementParser.ParseOption(keyword, source, budget)).Select(s => new Sourced(s, rank, input.DeclaresByUse)));
            }
        }

        return _statements;
    }

    private static string Identity(string path)
    {
        try
        {
            return File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Path.GetFullPath(path);
        }
    }

    private void Include(SourceText source, string identity, bool declaresByUse)
    {
        budget.Descend();
        _seen.Add(identity);
        _open.Add(identity);
        var own = new List<int>();
        foreach (var statement in PgfException.At(new(source, 0, 0), () => StatementParser.Parse(source, budget)))
        {
            if (statement is ImportStatement import)
            {
                Import(import, source.Folder);
            }
            else
            {
                own.Add(_statements.Count);
                _statements.Add(new(statement, 0, declaresByUse));
            }
        }

        own.ForEach(i => _statements[i] = _statements[i] with { Rank = _finished });
        _finished++;
        _open.RemoveAt(_open.Count - 1);
    }

    private void Import(ImportStatement import, string? folder)
    {
        var path = Path.Combine(folder ?? "", import.Target);
        var listed = import.Target.EndsWith(".pgf", StringComparison.Ordinal) ? null : input.Catalogue(import.Target);
        if (listed is null && !File.Exists(path))
        {
            throw import.Whole.Error(
                $"cannot import {import.Whole.Quoted}: there is no such {(Path.HasExtension(import.Target) ? "file" : "catalogue model or file")}",
                File.Exists(path + ".pgf") ? $"did you mean \"{import.Target}.pgf\"?" : "a path is taken from the folder of the file that imports it");
        }

        var identity = listed is null ? Identity(path) : import.Target;
        if (_open.Contains(identity))
        {
            throw import.Whole.Error($"{import.Whole.Quoted} imports itself, in a cycle", "move what the files share into a file of its own");
        }

        if (!_seen.Contains(identity))
        {
            budget.Require(Limit.Imports, _open.Count, "the depth of imports", import.Whole.Span);
            Include(listed ?? SourceFile.Read(path, budget, import.Whole.Span), identity, declaresByUse: false);
        }
    }
}
