using SparseSimplex.Files.Output;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>
/// The folder of a run, held by one writer at a time. Tables that it replaces move to <c>earlier</c> if they would lose
/// a result.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    private const string Earlier = "earlier";
    private const string SummaryName = "summary.csv";

    /// <summary>How Linux, macOS and Windows say that another process holds a file.</summary>
    private static readonly int[] LockErrors = [11, 35, unchecked((int)0x80070020)];

    private static readonly string[] Replaced =
    [
        ResultsFile.FileName,
        SummaryName,
        TracesFile.FileName,
        Report.FileName,
        RankingFiles.LatexName,
        RankingFiles.MarkdownName,
        Manifest.FileName,
    ];

    private readonly string folder;
    private readonly FileStream claim;

    public RunFolder(string folder)
    {
        if (File.Exists(folder))
        {
            throw new InvalidInputException($"--out {folder} is a file, and a suite needs a folder.");
        }

        this.folder = folder;
        try
        {
            Directory.CreateDirectory(folder);
            TemporaryFile.Probe(folder);
            claim = new FileStream(
                Path.Combine(folder, ".lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException failure) when (LockErrors.Contains(failure.HResult))
        {
            throw new InvalidInputException(
                $"Another run is using {folder}. Wait for it to end, or choose another --out.",
                failure
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(
                $"The folder {folder} cannot be written: {TemporaryFile.Reason(failure)}. Choose another --out.",
                failure
            );
        }

        Journal = new Journal(Path.GetFullPath(Path.Combine(folder, Journal.FolderName)));
    }

    public Journal Journal { get; }

    public static string NameOf(string folder) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    /// <summary>Whether writing a report into the folder would replace the file.</summary>
    public static bool Replaces(string folder, string file) =>
        Replaced.Contains(Path.GetFileName(file))
        && OutputFile.RealPath(Path.Combine(folder, Path.GetFileName(file))) == OutputFile.RealPath(file);

    /// <summary>The folders of the tables that later runs replaced.</summary>
    public static string[] EarlierRuns(string folder)
    {
        string parent = Path.Combine(folder, Earlier);
        return Directory.Exists(parent) ? [.. Directory.GetDirectories(parent).Order(StringComparer.Ordinal)] : [];
    }

    /// <summary>The rows of those tables.</summary>
    public static IEnumerable<Row> EarlierRows(string folder) =>
        EarlierRuns(folder)
            .SelectMany(earlier => Attempt(() => ResultsFile.Read(earlier))?.Values.SelectMany(rows => rows) ?? []);

    /// <summary>Writes the tables and the report, and returns the page's path.</summary>
    public string Write(RunResults run, Action<string> note)
    {
        var old = Attempt(() => StoredRun.ReadTables(folder, Journal.Read().Values));
        bool hadTraces = old?.Rows.Any(row => row.Record.Trace is not null) == true;
        if (KeepEarlier(run, old) is { } kept)
        {
            note($"{folder} held results that these do not include. Their tables and report are kept in {kept}.");
        }

        var tables = new ResultTables(run.Studies);
        OutputFile.Replace(Path.Combine(folder, ResultsFile.FileName), tables.WriteResults);
        OutputFile.Replace(Path.Combine(folder, SummaryName), tables.WriteSummary);
        if (run.Rows.Any(row => row.Record.Trace is not null))
        {
            OutputFile.Replace(Path.Combine(folder, TracesFile.FileName), tables.WriteTraces);
        }
        else if (hadTraces)
        {
            File.Delete(Path.Combine(folder, TracesFile.FileName));
        }

        RankingFiles.Write(folder, run);
        Manifest.Write(folder, run);
        return Report.Write(folder, run);
    }

    public void Dispose()
    {
        Journal.Dispose();
        claim.Dispose();
    }

    // A file of that name may be the user's own, or from a later release. It is kept, and must not stop this run.
    private static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static bool Includes(RunResults run, RunResults old)
    {
        static IEnumerable<string> Contents(RunResults results) =>
            results.Rows.Select(row => StoredRun.Content(row.Record));
        return old.Studies.Count == 0 || !Contents(old).Except(Contents(run)).Any();
    }

    private string? KeepEarlier(RunResults run, RunResults? old)
    {
        if (old is not null && Includes(run, old))
        {
            return null;
        }

        string kept = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Path.Combine(folder, Earlier, $"{number}"))
            .First(path => !Path.Exists(path));
        Directory.CreateDirectory(kept);
        foreach (string name in Replaced.Where(name => File.Exists(Path.Combine(folder, name))))
        {
            using var source = File.OpenRead(Path.Combine(folder, name));
            OutputFile.Replace(Path.Combine(kept, name), source.CopyTo);
        }

        // The journal stays behind, so what only it knew goes into the manifest.
        if (old is not null)
        {
            Manifest.Write(kept, old);
        }

        return kept;
    }
}
