using System.Reflection;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Pgf.Interactive;

// The host keeps its formatters in one table for the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Pgf.NotebookTests;

/// <summary>A notebook's kernels in this process, with the extension loaded as its package would load it.</summary>
internal sealed class Session : IDisposable
{
    private readonly CompositeKernel _kernel = new() { new CSharpKernel().UseKernelHelpers() };

    private Session() => _kernel.UseImportMagicCommand().DefaultKernelName = "csharp";

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The line that loads the package of this build.</summary>
    public static string Reference { get; } =
        $"#r \"nuget:Pgf.Interactive, {typeof(Notebook).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0]}\"";

    public static async Task<Session> Start()
    {
        var session = new Session();
        var libraries = Directory.GetFiles(AppContext.BaseDirectory, "Pgf.*.dll").Where(path => path != typeof(Session).Assembly.Location);
        await session.Run(string.Join('\n', libraries.Select(path => $"#r \"{path}\"")));
        await session.Run($"#!import \"{Path.Combine(Root, "Pgf.Interactive", "extension.dib")}\"");
        return session;
    }

    public async Task<IReadOnlyList<KernelEvent>> Send(string code) => (await _kernel.SendAsync(new SubmitCode(code))).Events;

    /// <summary>What a cell shows. It must not fail.</summary>
    public async Task<IReadOnlyList<DisplayEvent>> Run(string code)
    {
        var events = await Send(code);
        if (events.OfType<CommandFailed>().FirstOrDefault() is { } failure)
        {
            Assert.Fail($"This cell failed:\n{code}\n\n{failure.Message}");
        }

        return [.. events.OfType<DisplayEvent>()];
    }

    /// <summary>The one thing that a cell shows, by medium.</summary>
    public async Task<Dictionary<string, string>> Shown(string code) =>
        Assert.Single(await Run(code)).FormattedValues.ToDictionary(value => value.MimeType, value => value.Value);

    public void Dispose() => _kernel.Dispose();

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "PgfEngine.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}
