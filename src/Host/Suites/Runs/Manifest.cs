using System.Security.Cryptography;
using System.Text;
using SparseSimplex.Files.Output;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>
/// What a stored run says of itself, beside its rows. Its fields are a stored format: add to them, and never rename
/// one.
/// </summary>
internal sealed record Manifest(
    string Format,
    int Version,
    string ResultsHash,
    string Title,
    IReadOnlyList<string> Origins,
    IReadOnlyList<StudyOutline> Studies
)
{
    public const string FileName = "simplex-run.json";

    private const string FormatName = "simplex-run";
    private const int LatestVersion = 1;

    public IReadOnlyList<Participant> Participants { get; init; } = [];

    /// <summary>Null if the folder has none for its present results.csv, as after a run of release 1.0.</summary>
    public static Manifest? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        string text = File.ReadAllText(path);
        if (JsonLine.Read<FormatHeader>(text) is { Version: > LatestVersion } header)
        {
            throw new InvalidInputException(
                $"{path} is of version {header.Version}, and this release reads up to version {LatestVersion}. Update SparseSimplex."
            );
        }

        var manifest = JsonLine.Read<Manifest>(text)
            ?? throw new InvalidInputException($"{path} is damaged. Delete it: the results do not depend on it.");
        return manifest.ResultsHash == HashOfResults(folder) ? manifest : null;
    }

    /// <summary>Describes the run whose results.csv is in the folder.</summary>
    public static void Write(string folder, RunResults run)
    {
        var manifest = new Manifest(
            FormatName,
            LatestVersion,
            HashOfResults(folder),
            run.Title,
            run.Origins,
            [.. run.Studies.Select(results => results.Study)]
        )
        {
            Participants = run.Participants,
        };
        OutputFile.Replace(Path.Combine(folder, FileName), stream =>
            stream.Write(Encoding.UTF8.GetBytes(JsonLine.Write(manifest)))
        );
    }

    private static string HashOfResults(string folder)
    {
        string path = Path.Combine(folder, ResultsFile.FileName);
        using var stream = File.Exists(path) ? File.OpenRead(path) : Stream.Null;
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
