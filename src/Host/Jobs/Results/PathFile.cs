using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;

namespace SparseSimplex.Jobs.Results;

/// <summary>Writes the candidates of path methods, as a table or a picture.</summary>
internal static class PathFile
{
    public static readonly string[] Extensions = [".csv", ResultFiles.Picture];

    public static void Write(OutputFile file, ResultSet set)
    {
        JobResult[] results = [.. set.Results.Where(result => result.Outcome.Path is not null)];
        if (file.Extension == ResultFiles.Picture)
        {
            var panels = results.SelectMany(result => new PathChart(result).Panels());
            file.Write(stream => Chart.Write(stream, Chart.ToSvg([.. panels])));
        }
        else
        {
            file.Write(stream => WriteCsv(stream, results, set.IsCompared));
        }
    }

    /// <summary>The tuning values that the points carry.</summary>
    public static IEnumerable<string> TuningNames(ScoredPath path) =>
        path.Points.SelectMany(point => point.Own.Tuning.Keys).Distinct();

    private static void WriteCsv(Stream stream, JobResult[] results, bool isCompared)
    {
        string[] tuning = [.. results.SelectMany(result => TuningNames(result.Outcome.Path!)).Distinct()];
        using var csv = new CsvWriter(stream);
        csv.Text(isCompared ? ["estimator"] : [])
            .Text(tuning)
            .Text("nonzero", "objective", "criterion", "chosen")
            .Text(results[0].Names)
            .EndRow();
        foreach (var result in results)
        {
            var path = result.Outcome.Path!;
            foreach (var (place, point) in path.Points.Index())
            {
                csv.Text(isCompared ? [result.Estimator] : [])
                    .Numbers([.. tuning.Select(name => point.Own.Tuning.GetValueOrDefault(name, double.NaN))])
                    .Numbers(
                        point.Answer.Nonzero,
                        Finite(point.Objective),
                        Finite(point.Criterion),
                        place == path.Chosen ? 1 : 0
                    )
                    .Numbers(point.Answer.Weights.Span)
                    .EndRow();
            }
        }
    }

    private static double Finite(double number) => double.IsFinite(number) ? number : double.NaN;
}
