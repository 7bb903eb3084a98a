using SparseSimplex.Files.Output;
using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs.Results;

/// <summary>Lays results out for a person.</summary>
internal sealed class ResultScreen(TextPage page)
{
    private const int MostRows = 20;

    /// <summary>One result: its weights, its figures, and any tables.</summary>
    public void Show(JobResult result)
    {
        ShowWeights(result);
        page.Line();
        ShowFacts(result);
        ShowBinding(result);
        foreach (
            var table in result.View.Statistics.Where(statistic => statistic is { Label: not null, Columns: not null })
        )
        {
            page.Line();
            if (table.Names is null)
            {
                ShowTable(table, Remedy(result));
            }
            else
            {
                ShowList(table);
            }
        }
    }

    /// <summary>A comparison: a line for each estimator, best first.</summary>
    public void Show(ResultSet set)
    {
        ShowRanking(set);
        page.Line();
        foreach (string footnote in Told.Footnotes(set.Results.Select(result => result.Outcome.Told)))
        {
            page.Line(footnote);
        }

        string riskName = set.First.Outcome.JobRiskName;
        page.Line(
            set.Scoring is null
                ? $"There are no scores out of sample. The ranking is by {(set.First.Outcome.Goal is null ? "risk" : "the goal on the fitted rows")}, which favours the closest fit, not the best."
                : $"score: {set.First.Outcome.ScoreName ?? riskName}, out of sample {set.Scoring}. Lower is better."
        );
        var others = set
            .Results.Where(result => result.Outcome.RiskName != riskName)
            .Select(result => $"; for {result.Estimator}, {result.Outcome.RiskName}");
        page.Line($"risk: {riskName}, on the fitted rows{string.Concat(others)}.");
        if (set.First.Outcome.Optimum is { } optimum)
        {
            page.Line(
                optimum.IsProved
                    ? $"above best: the risk's distance from {Readable.Number(optimum.Best, 7)}, which is proved the lowest within the limits."
                    : $"above bound: the risk's distance from {Readable.Number(optimum.Bound.Value, 7)}, which no weights within the limits go below. The best were not proved."
            );
        }

        if (set.First.View.Footnote is { } own)
        {
            page.Line(own);
        }

        page.Line($"backend: {Readable.Backend(set.First.Backend, set.Results.Any(result => result.BackendUsed))}");
    }

    private static string Remedy(JobResult result) => result.Outcome.Origin.Terms.Say("--out writes them all");

    private static string Text(Statistic? statistic, int digits)
    {
        if (statistic is null)
        {
            return "-";
        }

        return string.Join(
            " to ",
            (statistic.Values ?? [statistic.Value]).Select(value => Readable.Number(value, digits))
        );
    }

    private static string[] CountRow(JobResult result)
    {
        if (result.Outcome.Batch is null)
        {
            return [result.View.Captions.Count, $"{result.View.Answer.Nonzero} of {result.Names.Count}"];
        }

        string mean = Readable.Number(result.Outcome.Nonzero, 3);
        return ["targets", $"{result.Fitted:N0} of {result.Targets:N0}, with {mean} weights on average"];
    }

    private static string Verdict(JobResult result, double bound)
    {
        if (result.Outcome.Goal is not null)
        {
            return result.Proved
                ? "proved: no weights within the limits meet the goal better"
                : "not proved: other weights may meet the goal better";
        }

        if (result.Proved)
        {
            return "proved: no weights within the limits have a lower risk";
        }

        string share = Percent((result.Objective - bound) / Math.Abs(result.Objective));
        return result.Outcome.Batch is { } batch
            ? $"{batch.Proved:N0} of {batch.Fitted:N0} targets are proved the best"
            : $"not proved: other weights may have a risk up to {share} lower";
    }

    private static string Percent(double? share) =>
        share is { } known && double.IsFinite(known) ? $"{Readable.Number(100 * known, known < 10 ? 3 : 9)}%" : "-";

    private void ShowBinding(JobResult result)
    {
        if (result.Binding.Count == 0)
        {
            return;
        }

        var dearest = result.Binding.OrderByDescending(limit => limit.Price).Take(MostRows);
        var rows = dearest.Select(
            string[] (limit) =>
                [
                    $"{limit.Name} {limit.Limit}".TrimStart(),
                    Readable.Number(limit.Value),
                    Readable.Number(limit.Price ?? double.NaN, 4),
                ]
        );
        page.Line();
        page.Table(
            [
                ["binding limit", "value", "price"],
                .. rows,
            ],
            firstNumeric: 1
        );
        if (result.Binding.Count > MostRows)
        {
            page.Line($"and {result.Binding.Count - MostRows} more, which the JSON lists.");
        }
    }

    private void ShowWeights(JobResult result)
    {
        var view = result.View;
        var weights = result.Weights;
        int[] ranked = view.Answer.RankedSupport();
        var rows = ranked.Take(MostRows).Select(string[] (j) => [result.Names[j], Readable.Weight(weights.Span[j])]);
        page.Table(
            [
                [view.Captions.Item, view.Captions.Amount],
                .. rows,
            ],
            firstNumeric: 1
        );
        if (ranked.Length > MostRows)
        {
            string rest = Readable.Weight(ranked.Skip(MostRows).Sum(j => weights.Span[j]));
            page.Line($"and {ranked.Length - MostRows} smaller, together {rest}. {Remedy(result)}.");
        }
    }

    private void ShowFacts(JobResult result)
    {
        var tuning = result.Tuning.Select(entry => $"{entry.Key} {Readable.Number(entry.Value, 4)}");
        List<string[]> rows =
        [
            ["estimator", string.Join(", ", tuning.Prepend(result.Estimator))],
            ["status", result.Status.Word()],
            CountRow(result),
            ["risk", $"{Readable.Number(result.Objective, 10)} ({result.Outcome.RiskName})"],
            [result.View.Captions.Gap, Readable.Number(result.Gap, 2)],
        ];
        if (result is { Status: not FitStatus.Optimal, Bound: { } bound })
        {
            rows.Add(["bound", $"{Readable.Number(bound, 10)} ({Verdict(result, bound)})"]);
        }

        if (result.Score is { } score)
        {
            rows.Add(["score", $"{Readable.Number(score)} (the {result.Outcome.ScoreName ?? "risk"} out of sample)"]);
        }

        if (result.Outcome.Batch is { Declined: > 0 } batch)
        {
            rows.Add(["declined", $"{batch.Declined}"]);
        }

        foreach (var statistic in result.View.Statistics)
        {
            if (statistic is { Label: { } label, Columns: null, IsTabled: false })
            {
                rows.Add([label, Text(statistic, 6) + (statistic.Remark is { } remark ? $" ({remark})" : "")]);
            }
        }

        rows.Add(["time", Readable.Time(result.Elapsed)]);
        rows.Add(["backend", Readable.Backend(result.Backend, result.BackendUsed)]);
        page.Table(rows);
    }

    private void ShowTable(Statistic table, string remedy)
    {
        string[] columns = table.Columns!;
        int step = (table.Rows.Length + MostRows - 1) / MostRows;
        var shown = table.Rows.Where((_, i) => i % step == 0 || i == table.Rows.Length - 1);
        var rows = shown.Select(row => Array.ConvertAll(row[..columns.Length], value => Readable.Number(value)));
        page.Line(step > 1 ? $"{table.Label}, one point in {step}; {remedy}" : table.Label!);
        page.Table([columns, .. rows], firstNumeric: 0);
    }

    private void ShowList(Statistic table)
    {
        var rows = table.Names!.Zip(table.Rows, string[] (name, row) =>
            [name, .. row.Select(value => Readable.Number(value))]
        );
        page.Table(
            [
                [table.Label!, .. table.Columns!],
                .. rows.Take(MostRows),
            ],
            firstNumeric: 1
        );
        if (table.Rows.Length > MostRows)
        {
            page.Line($"and {table.Rows.Length - MostRows} more, which the JSON lists.");
        }
    }

    private void ShowRanking(ResultSet set)
    {
        List<Column> columns =
        [
            new("estimator", result => Told.Mark(result.Estimator, result.Outcome.Told)),
            new("status", result => result.Status.Word()),
        ];
        if (set.Scoring is not null)
        {
            columns.Add(new("score", result => Readable.Number(result.Score ?? double.NaN, 5)));
        }

        columns.Add(new("risk", result => Readable.Number(result.Objective, 5)));
        if (set.First.Outcome.Optimum is { } optimum)
        {
            columns.Add(
                new(optimum.IsProved ? "above best" : "above bound", result =>
                    Percent(optimum.Excess(result.Objective))
                )
            );
        }

        if (set.Results.Any(result => result.Outcome.Batch is { Declined: > 0 }))
        {
            columns.Add(new("declined", result => $"{result.Outcome.Batch?.Declined}"));
        }

        var compared = set
            .Results.SelectMany(result => result.View.Statistics)
            .Where(statistic => statistic.IsCompared);
        foreach (string label in compared.Select(statistic => statistic.Label!).Distinct())
        {
            columns.Add(
                new(label, result =>
                    Text(result.View.Statistics.FirstOrDefault(statistic => statistic.Label == label), 4)
                )
            );
        }

        // A count in the thousands is shown whole, and not as a power of ten.
        static string Count(double count) => Readable.Number(count, count < 1000 ? 3 : 9);
        columns.Add(new(set.First.View.Captions.Count, result => Count(result.Outcome.Nonzero)));
        columns.Add(new("time", result => Readable.Time(result.Elapsed)));

        string[] headings = [.. columns.Select(column => column.Heading)];
        var rows = set.Ranking.Select(result => columns.Select(column => column.Cell(result)).ToArray());
        page.Table([headings, .. rows], firstNumeric: 2);
    }

    private sealed record Column(string Heading, Func<JobResult, string> Cell);
}
