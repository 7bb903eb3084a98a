using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class DensityCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var sample = Flags.File("SAMPLE", "A column of numbers, or a table that has one.");
        var column = Flags.Text("--column", "COL", "The column to use, if there are several.");
        var flags = new JobFlags(shared, terminal);
        var command = new GroupedCommand("density", "Estimate a density as a mixture of a few Gaussians.")
        {
            sample,
            column,
        };
        flags.AddTo(command, flags.Sigma, flags.Loss);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        DensityRequest Request(ParseResult parsed) =>
            new() { Sample = shared.Data(parsed.GetValue(sample)!), Column = parsed.GetValue(column) };
    }
}
