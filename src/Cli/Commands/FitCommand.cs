using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class FitCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var table = Flags.File(
            "TABLE",
            "A table whose numeric columns are the components and the target.",
            optional: true
        );
        var target = Flags.Text("--target", "COL", "The column of TABLE to approximate.");
        var design = Flags.Text("--design", "X", "In place of TABLE: a matrix with a column per component.");
        var response = Flags.Text("--response", "Y", "With --design: a column for each target, with the same rows.");
        var truth = Flags.Text("--truth", "F", "The true weights, for the oracle and for IHT's sparsity.");
        var flags = new JobFlags(shared, terminal);
        var command = new GroupedCommand("fit", "Find the mixture of some columns that is closest to a target.")
        {
            table,
            target,
            design,
            response,
            truth,
        };
        flags.AddTo(command);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        RegressionRequest Request(ParseResult parsed) =>
            new()
            {
                Table = shared.Data(parsed.GetValue(table)),
                Target = parsed.GetValue(target),
                Design = shared.Data(parsed.GetValue(design)),
                Response = shared.Data(parsed.GetValue(response)),
                Truth = shared.Data(parsed.GetValue(truth)),
            };
    }
}
