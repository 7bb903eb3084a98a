using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var sources = new Argument<string[]>("DIR")
        {
            Description = "The folder of a run that any release stored.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = Flags.Text(
            "--out",
            "DIR",
            "The folder for the report and the tables. By default, that of the one run."
        );
        var metric = Flags.Text("--metric", "NAME", "Rank by this metric, in every study that has it.");
        var against = Flags.Text(
            "--against",
            "LABEL",
            "Take the differences from this entrant, in place of the leader."
        );
        var command = new Command("report", "Write the report and tables of stored runs, merged, and fit nothing.")
        {
            sources,
            output,
            metric,
            against,
        };
        command.SetAction(parsed =>
        {
            using var host = shared.CreateHost(parsed);
            var runs = host.ReadRuns(parsed.GetValue(sources)!, terminal);
            runs = parsed.GetValue(metric) is { } name ? runs.RankedBy(name) : runs;
            runs = parsed.GetValue(against) is { } label ? runs.Against(label) : runs;
            shared.ShowStackTraces(runs, parsed, terminal);
            terminal.Show(runs.WriteReport(parsed.GetValue(output), terminal), parsed.GetValue(shared.Json));
        });
        return command;
    }
}
