using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class UnmixCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var cube = Flags.File("CUBE", "An ENVI image, a .npy or .mat array, or a table of spectra.");
        var library = Flags.Required("--library", "L", "The pure spectra: a row per band, and a column per material.");
        var scale = Flags.Number(
            "--scale",
            "S",
            "Divide the cube by this. By default, an ENVI header's reflectance scale factor, or 1.",
            1e-100
        );
        var bandAxis = Flags.Count(
            "--band-axis",
            "N",
            "Which axis of an array holds the bands, counting from 1, if their number does not tell.",
            1,
            3
        );
        var flags = new JobFlags(shared, terminal);
        var command = new GroupedCommand("unmix", "Find the abundance of each material in each pixel.")
        {
            cube,
            library,
            scale,
            bandAxis,
        };
        flags.AddTo(command, flags.Read.Dates);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        UnmixRequest Request(ParseResult parsed) =>
            new()
            {
                Cube = shared.Data(parsed.GetValue(cube)!),
                Library = shared.Data(parsed.GetValue(library)!),
                Scale = parsed.GetValue(scale),
                BandAxis = parsed.GetValue(bandAxis),
            };
    }
}
