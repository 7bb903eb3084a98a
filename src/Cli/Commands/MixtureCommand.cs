using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class MixtureCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var likelihoods = Flags.File("LIKELIHOODS", "A row per observation, and a column per component or model.");
        var logarithms = Flags.Switch("--log", "The table holds log-likelihoods.");
        var rowWeights = Flags.Text("--row-weights", "F", "A column that says how often each row was observed.");
        var flags = new JobFlags(shared, terminal);
        var command = new GroupedCommand(
            "mixture",
            "Find mixture proportions, or stack models, from their likelihoods."
        )
        {
            likelihoods,
            logarithms,
            rowWeights,
        };
        flags.AddTo(command, flags.Sigma, flags.Loss);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        MixtureRequest Request(ParseResult parsed) =>
            new()
            {
                Likelihoods = shared.Data(parsed.GetValue(likelihoods)!),
                Log = parsed.GetValue(logarithms),
                RowWeights = shared.Data(parsed.GetValue(rowWeights)),
            };
    }
}
