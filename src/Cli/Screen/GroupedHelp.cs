using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using SparseSimplex.Cli.Commands;

namespace SparseSimplex.Cli.Screen;

/// <summary>
/// The help of a <see cref="GroupedCommand"/>. The parser's own has no headings, and serves all other commands.
/// </summary>
internal sealed class GroupedHelp : SynchronousCommandLineAction
{
    /// <summary>The column at which descriptions start, unless an option is longer. </summary>
    private const int Indent = 28;
    private const int Widest = 120;
    private const int Narrowest = 60;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not GroupedCommand command)
        {
            return new HelpAction().Invoke(parseResult);
        }

        var output = parseResult.InvocationConfiguration.Output;
        var files = command.Arguments.Select(file =>
            file.Arity.MinimumNumberOfValues == 0 ? $"[<{file.Name}>]" : $"<{file.Name}>"
        );
        output.WriteLine($"Description:\n  {command.Description}\n");
        output.WriteLine($"Usage:\n  simplex {command.Name} {string.Join(' ', files)} [options]\n");
        output.WriteLine("Arguments:");
        foreach (var file in command.Arguments)
        {
            Write(output, $"<{file.Name}>", file.Description);
        }

        var shared = parseResult.RootCommandResult.Command.Options.Where(option => option.Recursive);
        foreach (var group in command.Options.GroupBy(command.HeadingOf).Concat(shared.GroupBy(_ => "Every command")))
        {
            output.WriteLine($"\n{group.Key}:");
            foreach (var option in group)
            {
                string usage = option.HelpName is null ? option.Name : $"{option.Name} <{option.HelpName}>";
                Write(output, usage, option.Description + (option.Required ? " Required." : ""));
            }
        }

        return 0;
    }

    private static void Write(TextWriter output, string usage, string? description)
    {
        int width = Console.IsOutputRedirected ? Widest : Math.Clamp(Console.WindowWidth - 1, Narrowest, Widest);
        string line = $"  {usage} ".PadRight(Indent - 1);
        foreach (string word in description?.Split(' ') ?? [])
        {
            if (line.Length + 1 + word.Length > width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', Indent - 1);
            }

            line += $" {word}";
        }

        output.WriteLine(line);
    }
}
