using System.Text;
using SparseSimplex.Execution;
using SparseSimplex.Output;
using SparseSimplex.Reports;

namespace SparseSimplex.Runs;

/// <summary>What a stored run says of itself, beside its rows. Its fields are a stored format: add to them, and never rename one.</summary>
internal sealed record Manifest(string Format, int Version, string Title, IReadOnlyList<string> Origins, IReadOnlyList<StudyOutline> Studies)
{
    public const string FileName = "simplex-run.json";

    private const string FormatName = "simplex-run";
    private const int LatestVersion = 1;

    public static Manifest Of(RunResults run) =>
        new(FormatName, LatestVersion, run.Title, run.Origins, [.. run.Studies.Select(results => results.Study)]);

    /// <summary>Null if the folder has none, as those of release 1.0 do not.</summary>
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
            throw new InvalidInputException($"{path} is of version {header.Version}, and this release reads up to version {LatestVersion}. Update SparseSimplex.");
        }

        return JsonLine.Read<Manifest>(text) ?? throw new InvalidInputException($"{path} is damaged. Delete it: the results do not depend on it.");
    }

    public void Write(string folder) =>
        OutputFile.Replace(Path.Combine(folder, FileName), stream => stream.Write(Encoding.UTF8.GetBytes(JsonLine.Write(this))));
}
