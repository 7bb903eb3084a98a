using SparseSimplex.Plugins;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>
/// Reads back the results.csv that <see cref="ResultTables"/> writes. A row's record has no key, scenario or
/// parameters.
/// </summary>
internal sealed class ResultsFile
{
    public const string FileName = "results.csv";

    /// <summary>The last columns of release 1.0. Later ones follow them.</summary>
    private static readonly string[] LastColumns = ["study", "message", "format"];

    private readonly CellPool cells = new();
    private int trialColumn;
    private int studyColumn;

    /// <summary>The rows by study, in the file's order. A folder without the file has none.</summary>
    public static OrderedDictionary<string, List<Row>> Read(string folder)
    {
        var studies = new OrderedDictionary<string, List<Row>>();
        var file = new ResultsFile();
        foreach (var line in StoredLine.Read(Path.Combine(folder, FileName), file.FindColumns))
        {
            studies.TryAdd(line[file.studyColumn], []);
            studies[line[file.studyColumn]].Add(file.Parse(line));
        }

        return studies;
    }

    private int FindColumns(string[] header)
    {
        trialColumn = header.AsSpan().LastIndexOf(["trial", "status"]);
        studyColumn = header.AsSpan().LastIndexOf(LastColumns);
        return trialColumn < 0 || studyColumn < trialColumn ? -1 : studyColumn + 2;
    }

    private Row Parse(StoredLine line)
    {
        var cell = cells.Shared(line.Cell(trialColumn));
        var metrics = line.Filled(trialColumn + 2, studyColumn)
            .ToDictionary(column => line.Header[column], line.Number);
        var later = line.Filled(studyColumn + LastColumns.Length, line.Header.Length)
            .ToDictionary(column => line.Header[column]);
        foreach (string metric in later.Keys.Intersect([BuiltInMetric.Gap, BuiltInMetric.AboveBest]))
        {
            metrics[metric] = line.Number(later[metric]);
        }

        string? Text(string name) => later.TryGetValue(name, out int column) ? line[column] : null;
        var tuning = later
            .Where(entry => entry.Key.StartsWith(ResultTables.TuningPrefix, StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[ResultTables.TuningPrefix.Length..], entry => line.Number(entry.Value));
        int trial = (int)line.Number(trialColumn);
        var record = new FitRecord(
            Key: "",
            Scenario: "",
            cell.Values,
            trial,
            Estimator: line[0],
            Parameters: new Dictionary<string, string>(),
            Status: line[trialColumn + 1],
            Message: line[studyColumn + 1] is { Length: > 0 } message ? message : null,
            metrics
        )
        {
            Tuning = tuning.Count > 0 ? tuning : null,
            Notes = Text(ResultTables.NotesColumn) is { } notes ? [notes] : null,
            Told = Text(ResultTables.ToldColumn),
        };
        return new Row(cell, trial, line[0], record);
    }
}
