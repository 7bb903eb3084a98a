using SparseSimplex.Files.Output;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Runs;

namespace SparseSimplex.Suites.Reports;

/// <summary>A suite's CSV files. Their columns are a stored format: a new one goes at the end.</summary>
internal sealed class ResultTables(IReadOnlyList<StudyResults> studies)
{
    public const string Version = "1";
    public const string ToldColumn = "told";
    public const string NotesColumn = "notes";
    public const string TuningPrefix = "tuning.";

    private readonly string[] columns = [.. studies.SelectMany(results => results.Columns).Distinct()];

    /// <summary>
    /// A row per fit. Results of release 1.0 have nothing for the later columns, and come back as they were.
    /// </summary>
    public void WriteResults(Stream stream)
    {
        var all = studies.SelectMany(results => results.Rows);
        string[] metrics = [.. MetricsOf(all).Except([BuiltInMetric.Gap, BuiltInMetric.AboveBest])];
        string[] last = [.. MetricsOf(all).Intersect([BuiltInMetric.AboveBest])];
        string[] tuning =
        [
            .. all.SelectMany(row => row.Record.Tuning?.Keys ?? []).Distinct().Order(StringComparer.Ordinal),
        ];
        bool hasLater = all.Any(row => row[BuiltInMetric.Gap] is not null);
        using var csv = new CsvWriter(stream);
        csv.Text(["estimator", .. columns, "trial", "status", .. metrics, "study", "message", "format"]);
        csv.Text(
                hasLater
                    ?
                    [
                        BuiltInMetric.Gap,
                        ToldColumn,
                        NotesColumn,
                        .. tuning.Select(name => TuningPrefix + name),
                        .. last,
                    ]
                    : []
            )
            .EndRow();
        foreach (var results in studies)
        {
            foreach (var row in results.Rows)
            {
                var record = row.Record;
                csv.Text([row.Label, .. Values(row.Cell)])
                    .Numbers(row.Trial)
                    .Text(record.Status)
                    .Numbers([.. metrics.Select(metric => row[metric] ?? double.NaN)])
                    .Text(results.Study.Name, record.Message ?? "", Version);
                if (hasLater)
                {
                    csv.Numbers(row[BuiltInMetric.Gap] ?? double.NaN)
                        .Text(row.Told ?? "", string.Join(' ', record.Notes ?? []))
                        .Numbers([
                            .. tuning.Select(name => record.Tuning?.GetValueOrDefault(name, double.NaN) ?? double.NaN),
                            .. last.Select(metric => row[metric] ?? double.NaN),
                        ]);
                }

                csv.EndRow();
            }
        }
    }

    /// <summary>A row per scored iterate.</summary>
    public void WriteTraces(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.Text(["estimator", .. columns, .. TracesFile.LastColumns]).EndRow();
        foreach (var results in studies)
        {
            foreach (var row in results.Rows)
            {
                var trace = row.Record.Trace;
                foreach (var (seconds, objective) in trace?.Seconds.Zip(trace.Objectives) ?? [])
                {
                    csv.Text([row.Label, .. Values(row.Cell)])
                        .Numbers(row.Trial, seconds, objective, trace!.Optimum ?? double.NaN)
                        .Text(results.Study.Name, Version)
                        .EndRow();
                }
            }
        }
    }

    /// <summary>
    /// A row per estimator, cell and metric. The shares that failed or were skipped are metrics too, so no mean can
    /// hide them.
    /// </summary>
    public void WriteSummary(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.Text(["estimator", .. columns, "metric", "mean", "stderr", "trials", "study", "format"]).EndRow();
        foreach (
            var group in studies.SelectMany(results =>
                results.Rows.GroupBy(row => (results.Study.Name, row.Cell, row.Label))
            )
        )
        {
            var failed = Summary.Of(group.Select(row => row.Record.IsFailure ? 1.0 : 0));
            var skipped = Summary.Of(group.Select(row => row.Record.Status == FitRecord.Skipped ? 1.0 : 0));
            var summaries = MetricsOf(group)
                .Select(metric => (metric, StudyResults.Summarize(group, metric)))
                .Append((FitRecord.Failed, failed))
                .Append((FitRecord.Skipped, skipped));
            foreach (var (metric, summary) in summaries)
            {
                csv.Text([group.Key.Label, .. Values(group.Key.Cell), metric])
                    .Numbers(summary.Mean, summary.Error, summary.Count)
                    .Text(group.Key.Name, Version)
                    .EndRow();
            }
        }
    }

    private static string[] MetricsOf(IEnumerable<Row> rows) =>
        [.. rows.SelectMany(row => row.Record.Metrics.Keys).Distinct()];

    private IEnumerable<string> Values(Cell cell) =>
        columns.Select(column => cell.Values.GetValueOrDefault(column, ""));
}
