using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class TomographyCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var measurements = Flags.File(
            "MEASUREMENTS",
            "Counts in Pauli bases (CSV or JSON), Pauli expectations, or counts of projectors."
        );
        var target = Flags.Text(
            "--target",
            "STATE",
            "Report the fidelity to ghz, w, or a file of amplitudes or a matrix."
        );
        var maxRank = Flags.Count("--max-rank", "R", "The highest rank of the state.");
        var reverseBits = Flags.Switch(
            "--reverse-bits",
            "The first letter of a basis goes with the last bit of an outcome, as in Qiskit."
        );
        var bootstrap = Flags.Count(
            "--bootstrap",
            "N",
            "Give the fidelity a 95% interval, from N resampled data sets.",
            2
        );
        var shots = Flags.Count(
            "--shots",
            "N",
            "The shots behind each expectation, or behind each basis of frequencies."
        );
        var flags = new JobFlags(shared, terminal) { MaxNonzero = maxRank };
        flags.MinWeight.Description = "Each eigenvalue is zero or at least this.";
        var command = new GroupedCommand("tomography", "Estimate a quantum state's density matrix.")
        {
            measurements,
            target,
            maxRank,
            reverseBits,
            shots,
            bootstrap,
        };
        flags.AddTo(
            command,
            flags.Loss,
            flags.Groups,
            flags.Bounds,
            flags.Prove,
            flags.MaxNonzero,
            flags.MaxWeight,
            flags.Train,
            flags.Ignore,
            flags.Read.Missing,
            flags.Read.Dates,
            flags.Read.Keep,
            flags.Read.PairBy
        );
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        TomographyRequest Request(ParseResult parsed) =>
            new()
            {
                Measurements = shared.Data(parsed.GetValue(measurements)!),
                Target = shared.Data(parsed.GetValue(target)),
                ReverseBits = parsed.GetValue(reverseBits),
                Bootstrap = parsed.GetValue(bootstrap),
                Shots = parsed.GetValue(shots),
            };
    }
}
