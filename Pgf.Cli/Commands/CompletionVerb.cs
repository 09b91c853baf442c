using System.CommandLine;

namespace Pgf.Cli.Commands;

/// <summary>Prints a shell's completion script, made from the commands and their options.</summary>
internal sealed class CompletionVerb(IReadOnlyList<Verb> verbs) : Verb
{
    private const string Shells = "bash zsh fish powershell";

    public override string Name => "completion";

    public override string Usage => Shells.Replace(' ', '|');

    public override string Summary => "Print a script that lets a shell complete pgf's commands and options";

    public override IReadOnlyList<(string Purpose, string Line)> Examples =>
    [
        ("in ~/.bashrc", "source <(pgf completion bash)"),
        ("in ~/.zshrc, after compinit", "source <(pgf completion zsh)"),
        ("in ~/.config/fish/config.fish", "pgf completion fish | source"),
        ("in $PROFILE", "pgf completion powershell | Out-String | Invoke-Expression"),
    ];

    public override IReadOnlyList<Format> Formats => [Format.Text];

    private string Commands => string.Join(' ', verbs.Select(verb => verb.Name)) + " --help --version";

    public override IEnumerable<Option> Options(SharedOptions shared) => [];

    public override ExitCode Run(Invocation call)
    {
        var script = call.Operands switch
        {
            ["bash"] => Bash(call.Options),
            ["zsh"] => Zsh(call.Options),
            ["fish"] => Fish(call.Options),
            ["powershell"] => PowerShell(call.Options),
            _ => throw new PgfException("completion needs the name of one shell", help: $"pgf {Name} {Usage}"),
        };
        call.WriteText(output => output.WriteLine(script));
        return ExitCode.Done;
    }

    private static string FormatsOf(Verb verb) => string.Join(' ', verb.Formats.Select(Invocation.NameOf));

    private static string FlagsOf(Verb verb, SharedOptions shared) => string.Join(' ', verb.Options(shared).Append(shared.Help).Select(option => option.Name));

    private string Each(Func<Verb, string> line) => string.Join('\n', verbs.Select(line));

    // Where a function offers nothing, the shell completes file names.
    private string Bash(SharedOptions shared) => $$"""
        _pgf() {
          local word=${COMP_WORDS[COMP_CWORD]} flags= formats= words=
          case ${COMP_WORDS[1]} in
        {{Each(verb => $"    {verb.Name}) flags='{FlagsOf(verb, shared)}' formats='{FormatsOf(verb)}' ;;")}}
          esac
          if [[ $COMP_CWORD == 1 ]]; then words='{{Commands}}'
          elif [[ ${COMP_WORDS[COMP_CWORD-1]} == --format ]]; then words=$formats
          elif [[ $word == -* ]]; then words=$flags
          elif [[ ${COMP_WORDS[1]} == {{Name}} ]]; then words='{{Shells}}'
          fi
          COMPREPLY=($(compgen -W "$words" -- "$word"))
        }
        complete -o default -F _pgf pgf
        """;

    private string Zsh(SharedOptions shared) => $$"""
        _pgf() {
          local -a flags formats
          case $words[2] in
        {{Each(verb => $"    {verb.Name}) flags=({FlagsOf(verb, shared)}); formats=({FormatsOf(verb)}) ;;")}}
          esac
          if (( CURRENT == 2 )); then compadd -- {{Commands}}
          elif [[ $words[CURRENT-1] == --format ]]; then compadd -- $formats
          elif [[ $words[CURRENT] == -* ]]; then compadd -- $flags
          elif [[ $words[2] == {{Name}} ]]; then compadd -- {{Shells}}
          else _files
          fi
        }
        compdef _pgf pgf
        """;

    private string Fish(SharedOptions shared) => Each(verb => string.Join('\n', verb.Options(shared)
        .Select(option => $"complete -c pgf -n '__fish_seen_subcommand_from {verb.Name}' "
            + (option.Name[1] == '-' ? $"-l {option.Name[2..]}" : $"-s {option.Name[1..]}")
            + (option == shared.Format ? $" -x -a '{FormatsOf(verb)}'" : option.HelpName is null ? "" : " -r")
            + $" -d \"{option.Description}\"")
        .Prepend($"complete -c pgf -n __fish_use_subcommand -f -a {verb.Name} -d \"{verb.Summary}\"")))
        + $"\ncomplete -c pgf -n '__fish_seen_subcommand_from {Name}' -f -a '{Shells}'";

    private string PowerShell(SharedOptions shared) => $$"""
        Register-ArgumentCompleter -Native -CommandName pgf -ScriptBlock {
          param($word, $command, $cursor)
          $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
          $flags, $formats = switch ($before[1]) {
        {{Each(verb => $"    '{verb.Name}' {{ '{FlagsOf(verb, shared)}', '{FormatsOf(verb)}' }}")}}
          }
          $words = if ($before.Count -eq 1) { '{{Commands}}' }
            elseif ($before[-1] -eq '--format') { $formats }
            elseif ($word.StartsWith('-')) { $flags }
            elseif ($before[1] -eq '{{Name}}') { '{{Shells}}' }
          "$words".Split(' ') | Where-Object { $_ -and $_.StartsWith($word) }
        }
        """;
}
