using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class PluginsCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var list = new Command("list", "Show the plugins with their parameters, and those that did not load.");
        list.SetAction(parsed =>
        {
            using var host = shared.CreateHost(parsed);
            terminal.Show(host.DescribePlugins(), parsed.GetValue(shared.Json));
            terminal.Warnings(host.PluginErrors);
        });
        return new Command("plugins", "List, check and start plugins.")
        {
            list,
            Check(shared, terminal),
            New(shared, terminal),
        };
    }

    private static Command Check(HostFlags shared, Terminal terminal)
    {
        var path = Flags.File("PATH", "A plugin's DLL, or a folder of them.");
        var timeLimit = Flags.Number("--time-limit", "S", "Seconds for all checks of one plugin. By default 60.", 0);
        var set = Flags.Repeatable("--set", "name=value", "A parameter, in place of its default. Repeatable.");
        var command = new Command("check", "Test that plugins keep the contract.") { path, timeLimit, set };
        command.SetAction(parsed =>
        {
            using var host = shared.CreateHost(parsed);
            var options = new PluginCheckOptions { Parameters = Flags.Settings(parsed.GetValue(set)) };
            options = options with { TimeLimit = Flags.Seconds(parsed.GetValue(timeLimit)) ?? options.TimeLimit };
            var result = host.CheckPluginFiles(parsed.GetValue(path)!, options, terminal);
            if (parsed.GetValue(shared.Verbose))
            {
                terminal.StackTraces(result.Findings.Select(finding => (finding.Plugin, finding.StackTrace)));
            }

            terminal.Show(result, parsed.GetValue(shared.Json));
            return result.Passed ? ExitStatus.Done : ExitStatus.Failure;
        });
        return command;
    }

    private static Command New(HostFlags shared, Terminal terminal)
    {
        var name = Flags.File("NAME", "The project's name. In kebab case, it is the plugin's id.");
        var output = Flags.Text("--out", "DIR", "The folder to write to. By default, NAME.");
        var kind = Flags.Choice(
            "--kind",
            "What to start with. By default, a regularizer.",
            [.. Enum.GetValues<PluginKind>().Select(value => (value.ToString().ToLowerInvariant(), value))]
        );
        var command = new Command("new", "Start a plugin project with a working example.") { name, kind, output };
        command.SetAction(parsed =>
        {
            using var host = shared.CreateHost(parsed);
            var project = host.CreatePluginProject(
                parsed.GetValue(name)!,
                parsed.GetValue(output),
                parsed.GetValue(kind)?.Value ?? default
            );
            terminal.Show(project, parsed.GetValue(shared.Json));
        });
        return command;
    }
}
