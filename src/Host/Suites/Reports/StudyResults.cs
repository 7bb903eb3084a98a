using SparseSimplex.Files.Output;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Execution;

namespace SparseSimplex.Suites.Reports;

/// <summary>The mean of some values, with its standard error, which is NaN for fewer than two.</summary>
internal readonly record struct Summary(double Mean, double Error, int Count)
{
    /// <summary>Half the width of the 95% Student interval.</summary>
    public double Margin =>
        Count < 2 ? double.NaN : Error * MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, Count - 1, 0.975);

    public static Summary Of(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Sum() / all.Length;
        return new Summary(
            mean,
            Math.Sqrt(all.Sum(value => (value - mean) * (value - mean)) / (all.Length - 1) / all.Length),
            all.Length
        );
    }
}

/// <summary>A fit's result, and its place in a study.</summary>
internal sealed record Row(Cell Cell, int Trial, string Label, FitRecord Record)
{
    public double? this[string metric] => Record.Metrics.TryGetValue(metric, out double value) ? value : null;

    /// <summary>
    /// What the estimator learnt of the truth. Release 1.0 did not record it, and bundled two that did.
    /// </summary>
    public string? Told =>
        (Record.Told, Record.Estimator, this[BuiltInMetric.Gap], this[BuiltInMetric.LogError]) switch
        {
            (null, "oracle", null, not null) => Fitting.Told.Truth,
            (null, "iht", null, not null) => Fitting.Told.Sparsity,
            _ => Record.Told,
        };

    public bool IsSolved => Record.Status is "optimal" or "stationary";
}

/// <summary>One entrant's line of a ranking.</summary>
/// <param name="Label">The entrant.</param>
/// <param name="Value">The ranked metric, over its fits that gave an answer.</param>
/// <param name="Difference">That metric less the leader's, over the instances where both did.</param>
/// <param name="Seconds">Its median time.</param>
/// <param name="Rows">All its fits.</param>
internal sealed record Standing(
    string Label,
    Summary Value,
    Summary Difference,
    double Seconds,
    IReadOnlyList<Row> Rows
)
{
    public string? Told => Rows.Select(row => row.Told).FirstOrDefault(told => told is not null);

    /// <summary>The label, with a sign if the entrant is told something.</summary>
    public string Marked => Fitting.Told.Mark(Label, Told);

    public int Failed => Rows.Count(row => row.Record.IsFailure);

    public int Skipped => Rows.Count(row => row.Record.Status == FitRecord.Skipped);

    public int Stopped => Rows.Count(row => row.Record.Status == "limit");
}

/// <summary>A study's results, and their ranking.</summary>
internal sealed class StudyResults
{
    /// <summary>The last so many columns of a ranking count the fits that went wrong.</summary>
    public const int MishapColumns = 3;

    public StudyResults(StudyOutline study, List<Row> rows)
    {
        Study = study;
        Rows = rows;
        Cells = [.. rows.Select(row => row.Cell).Distinct()];

        // Without noise the errors are either rounding or large, so their mean says less than the share recovered.
        bool isExact =
            study.Scenario == "compressed-sensing"
            || (study.Scenario == "tomography" && Cells.All(cell => cell.Number("sigma") is null or 0));
        string?[] preferred =
        [
            study.Metric,
            isExact ? BuiltInMetric.Recovered : BuiltInMetric.LogError,
            BuiltInMetric.Score,
        ];
        Metric = preferred.OfType<string>().FirstOrDefault(Has, BuiltInMetric.Objective);
        HigherIsBetter = Describe(Metric).HigherIsBetter;
        var groups = rows.GroupBy(row => row.Label)
            .Select(group => (Label: group.Key, Rows: group.ToList(), Value: Summarize(group, Metric)))
            .OrderByDescending(group => group.Value.Count)
            .ThenBy(group => HigherIsBetter ? -group.Value.Mean : group.Value.Mean)
            .ToList();
        Reference = groups.Exists(group => group.Label == study.Reference) ? study.Reference! : groups[0].Label;
        var leader = groups.Find(group => group.Label == Reference).Rows.ToLookup(row => (row.Cell, row.Trial));
        Summary AgainstLeader(List<Row> own)
        {
            var difference = Summary.Of(
                own.Select(row => row[Metric] - leader[(row.Cell, row.Trial)].FirstOrDefault()?[Metric])
                    .OfType<double>()
            );
            return study.RepeatsInstances ? difference with { Error = double.NaN } : difference;
        }

        Ranking =
        [
            .. groups.Select(group => new Standing(
                group.Label,
                group.Value,
                AgainstLeader(group.Rows),
                MathNet.Numerics.Statistics.Statistics.Median(
                    group.Rows.Select(row => row[BuiltInMetric.Seconds]).OfType<double>()
                ),
                group.Rows
            )),
        ];
    }

    public StudyOutline Study { get; }

    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>The grid's columns, in the order of their first mention.</summary>
    public string[] Columns => Cell.Columns(Cells);

    /// <summary>The entrants, in the suite's order.</summary>
    public IEnumerable<string> Labels => Rows.Select(row => row.Label).Distinct();

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>What the ranking goes by.</summary>
    public string Metric { get; }

    public bool HigherIsBetter { get; }

    /// <summary>The entrant that differences are taken from: the leader, unless another was asked for.</summary>
    public string Reference { get; }

    /// <summary>The study, its metric and that metric's direction.</summary>
    public string Heading => $"{Study.Name}: {Metric}, {(HigherIsBetter ? "higher" : "lower")} is better";

    /// <summary>Every metric that some fit has.</summary>
    public IReadOnlyList<string> Metrics => field ??= [.. Rows.SelectMany(row => row.Record.Metrics.Keys).Distinct()];

    /// <summary>What the signs in the ranking mean.</summary>
    public IEnumerable<string> Footnotes => Fitting.Told.Footnotes(Ranking.Select(standing => standing.Told));

    /// <summary>
    /// Best first. An entrant that left instances unanswered comes after those that answered more, whatever its mean.
    /// </summary>
    public IReadOnlyList<Standing> Ranking { get; }

    public static Summary Summarize(IEnumerable<Row> rows, string metric) =>
        Summary.Of(rows.Select(row => row[metric]).OfType<double>());

    public bool Has(string metric) => Rows.Any(row => row[metric] is not null);

    public StudyResults RankedBy(string metric) =>
        metric == Metric ? this : new(Study with { Metric = metric }, [.. Rows]);

    /// <summary>A scenario's own metric is better when lower, unless the suite says otherwise.</summary>
    public MetricOutline Describe(string metric)
    {
        var builtIn = BuiltInMetric.Find(metric);
        return Study.Metrics.FirstOrDefault(known => known.Name == metric)
            ?? new MetricOutline(metric, builtIn?.HigherIsBetter ?? false, builtIn?.IsShare ?? false);
    }

    /// <summary>The ranking as text, with a heading for each column.</summary>
    public List<string[]> RankingTable()
    {
        string[] headings =
        [
            "estimator",
            Metric,
            $"difference from {Reference}",
            "95% interval",
            "time",
            "fits",
            "at limit",
            "skipped",
            "failed",
        ];
        return [headings, .. Ranking.Select(standing => RankingRow(standing, isLeader: standing.Label == Reference))];
    }

    /// <summary>
    /// For each entrant and status without an answer: how often, and the first reason. Then the same for metrics.
    /// </summary>
    public IEnumerable<(bool IsFailure, string Text)> Absences()
    {
        var unanswered = Rows.Where(row => row.Record.Message is not null);
        foreach (var group in unanswered.GroupBy(row => (row.Label, row.Record.Status)))
        {
            var first = group.First();
            string count = $"{group.Count()} × {first.Record.Status}";
            yield return (first.Record.IsFailure, $"{Study.Name}, {first.Label}: {count}. {first.Record.Message}");
        }

        var faults = Rows.SelectMany(row => row.Record.Notes ?? [])
            .Where(note => note.StartsWith(FitRecord.MetricFault, StringComparison.Ordinal));
        foreach (var group in faults.GroupBy(note => note.Split(':')[0]))
        {
            yield return (true, $"{Study.Name}, {group.Count()} × no value. {group.First()}");
        }

        if (Study.Metric is { } wanted && wanted != Metric)
        {
            yield return (
                true,
                $"{Study.Name} is ranked by {Metric}, since no fit has the metric {wanted}. There are {string.Join(", ", Metrics)}."
            );
        }
    }

    /// <summary>For each entrant whose fits have notes: how many do, and the first.</summary>
    public IEnumerable<string> Remarks() =>
        Rows.Select(row => (row.Label, Notes: string.Join(' ', row.Record.Notes ?? [])))
            .Where(fit =>
                fit.Notes.Length > 0 && !fit.Notes.StartsWith(FitRecord.MetricFault, StringComparison.Ordinal)
            )
            .GroupBy(fit => fit.Label, (label, fits) => $"{label}: {fits.Count()} × a note. {fits.First().Notes}");

    private static string[] RankingRow(Standing standing, bool isLeader)
    {
        double difference = standing.Difference.Mean;
        double margin = standing.Difference.Margin;
        string interval = $"{Readable.Number(difference - margin, 3)} to {Readable.Number(difference + margin, 3)}";
        return
        [
            standing.Marked,
            Readable.Number(standing.Value.Mean, 4),
            isLeader ? "" : Readable.Number(difference, 3),
            isLeader || double.IsNaN(margin) ? "" : interval,
            double.IsNaN(standing.Seconds) ? "-" : Readable.Time(standing.Seconds),
            $"{standing.Value.Count}",
            $"{standing.Stopped}",
            $"{standing.Skipped}",
            $"{standing.Failed}",
        ];
    }
}
