using SparseSimplex.Files.Output;
using SparseSimplex.Messages;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>Reads one stored run, or merges several.</summary>
internal static class StoredRuns
{
    public static SuiteResult Read(IEnumerable<string> given, Reporter reporter)
    {
        string[] folders =
        [
            .. given.DistinctBy(folder => OutputFile.RealPath(Path.TrimEndingDirectorySeparator(folder))),
        ];
        if (folders.Length == 0)
        {
            throw new InvalidInputException("Name the folder of at least one run.");
        }

        var run = folders is [var only] ? StoredRun.Read(only, reporter.Note) : Merged(folders, reporter.Note);
        foreach (string earlier in folders.SelectMany(RunFolder.EarlierRuns).Except(folders))
        {
            reporter.Note($"An earlier run is kept in {earlier}. Name that folder too, to include it.");
        }

        run.TellOfAbsences(reporter);
        return new SuiteResult(run, reporter.Terms, folders.Length == 1 ? folders[0] : null);
    }

    private static RunResults Merged(string[] folders, Action<string> note)
    {
        bool namesDiffer = folders.DistinctBy(RunFolder.NameOf).Count() == folders.Length;
        string Name(string folder) =>
            namesDiffer ? RunFolder.NameOf(folder) : Path.TrimEndingDirectorySeparator(folder);
        return RunMerger.Merge(
            [.. folders.Select(folder => new NamedRun(Name(folder), StoredRun.Read(folder, note)))],
            note
        );
    }
}
