using SparseSimplex.Plugins;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;
using SparseSimplex.Suites.Scenarios;

namespace SparseSimplex.Suites.Runs;

/// <summary>
/// Reads a run that any release stored. The journal's keys depend on the release, so they are not used:
/// results.csv says where each result belongs, and the journal adds what no table shows.
/// </summary>
internal static class StoredRun
{
    private const string Unrecorded = "its settings were not stored.";

    public static RunResults Read(string folder, Action<string> note)
    {
        if (!Directory.Exists(folder))
        {
            throw new InvalidInputException($"{folder} is not a folder. Give the --out of a simplex compare.");
        }

        using var journal = new Journal(Path.Combine(folder, Journal.FolderName));
        var records = journal.Read().Values.ToList();
        if (journal.DamagedLines > 0)
        {
            note($"{journal.Folder} has damaged lines, which were left out: {journal.DamagedLines}.");
        }

        var tabled = ReadTables(folder, records);
        var untabled = Untabled(folder, records, tabled.Rows);
        var run = tabled with
        {
            Studies =
            [
                .. tabled.Studies,
                .. Arrange(untabled, [.. tabled.Studies.Select(results => results.Study.Name)]),
            ],
        };
        if (run.Studies.Count <= 0)
        {
            throw new InvalidInputException(
                $"{folder} holds no results: it has no {ResultsFile.FileName} and no journal with a fit."
            );
        }

        return run;
    }

    /// <summary>
    /// The run that the folder's tables show, with the journal's fuller record of each row where there is one.
    /// </summary>
    public static RunResults ReadTables(string folder, IEnumerable<FitRecord> records)
    {
        var manifest = Manifest.Read(folder);
        var method = manifest is null ? Report.ReadMethod(Path.Combine(folder, Report.FileName)) : [];
        var byContent = new Lazy<ILookup<string, FitRecord>>(() => records.ToLookup(Content));
        var traces = new TracesFile(folder);
        List<StudyResults> studies = [];
        foreach (var (name, read) in ResultsFile.Read(folder))
        {
            FitRecord Fuller(Row row) =>
                byContent.Value[Content(row.Record)].FirstOrDefault()
                ?? row.Record with
                {
                    Trace = traces.Of(name, row),
                };
            var rows = read.ConvertAll(row => row with { Record = Fuller(row) });
            string setting = method
                .Find(text => text.StartsWith($"{name}: ", StringComparison.Ordinal))
                ?[(name.Length + 2)..]
                ?? Unrecorded;
            studies.Add(
                new StudyResults(
                    manifest?.Studies.FirstOrDefault(study => study.Name == name) ?? Outline(name, rows, setting),
                    rows
                )
            );
        }

        return new RunResults(
            manifest?.Title ?? RunResults.TitleFor(RunFolder.NameOf(folder)),
            manifest?.Origins ?? [.. method.Take(1)],
            studies
        )
        {
            Participants = manifest?.Participants ?? [],
        };
    }

    /// <summary>The records that neither the given rows nor the tables of earlier runs show.</summary>
    public static List<FitRecord> Untabled(string folder, IEnumerable<FitRecord> records, IEnumerable<Row> shown)
    {
        // Usually every record is a row's own, and no contents need comparing.
        List<FitRecord> others = [.. records.ExceptBy(shown.Select(row => row.Record.Key), record => record.Key)];
        if (others.Count > 0)
        {
            var contents = shown.Concat(RunFolder.EarlierRows(folder)).Select(row => Content(row.Record)).ToHashSet();
            others.RemoveAll(record => contents.Contains(Content(record)));
        }

        return others;
    }

    /// <summary>The same text for a record of the journal and for its row. The fit's time makes it unique.</summary>
    public static string Content(FitRecord record)
    {
        var metrics = record
            .Metrics.OrderBy(metric => metric.Key, StringComparer.Ordinal)
            .Select(metric => FormattableString.Invariant($"{metric.Key}={metric.Value}"));
        return $"{new Cell(new(record.Cell)).Canonical}|{record.Trial}|{record.Status}|{record.Message}|{string.Join(' ', metrics)}";
    }

    // A study for each scenario and setup. A second result for one place is from another run, and starts another study.
    private static IEnumerable<StudyResults> Arrange(List<FitRecord> records, HashSet<string> names)
    {
        const string Setting =
            "these fits are in the journal and in no table, as after an interrupted run. Their settings were not stored.";
        var cells = new CellPool();
        Row RowOf(FitRecord record)
        {
            string label =
                record.Parameters.Count == 0
                    ? record.Estimator
                    : $"{record.Estimator} ({Cell.Describe(record.Parameters)})";
            return new Row(cells.Shared(new Cell(new(record.Cell))), record.Trial, label, record);
        }

        var layers = records
            .Select(RowOf)
            .GroupBy(row => (row.Record.Scenario, row.Record.Setup, row.Cell, row.Trial, row.Label))
            .SelectMany(place => place.Index())
            .GroupBy(entry => (entry.Item.Record.Scenario, entry.Item.Record.Setup, entry.Index), entry => entry.Item);
        foreach (var layer in layers)
        {
            string name = $"{layer.Key.Scenario} (journal)";
            for (int number = 2; !names.Add(name); number++)
            {
                name = $"{layer.Key.Scenario} (journal {number})";
            }

            List<Row> rows = [.. layer];
            yield return new StudyResults(Outline(name, rows, Setting), rows);
        }
    }

    private static StudyOutline Outline(string name, List<Row> rows, string setting)
    {
        string scenario = rows.Select(row => row.Record.Scenario).FirstOrDefault(id => id.Length > 0, name);

        // Trials on the same rows of a file reach the same risk.
        bool repeats =
            scenario is DataScenario.PortfolioId or DataScenario.TableId
            && rows.Where(row => row[BuiltInMetric.Objective] is not null)
                .GroupBy(row => (row.Cell, row.Label))
                .Any(trials =>
                    trials.Count() > 1 && trials.DistinctBy(row => row[BuiltInMetric.Objective]).Count() == 1
                );
        return new StudyOutline(name, scenario, repeats, setting);
    }
}
