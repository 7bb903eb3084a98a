using System.Text.Json;
using OxyPlot;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;

namespace SparseSimplex.Jobs.Results;

/// <summary>What the screen calls a component, its weight, the number of those in use, and the gap.</summary>
internal sealed record Captions(
    string Item = "component",
    string Amount = "weight",
    string Count = "non-zero",
    string Gap = "gap"
);

/// <summary>
/// The parts of a screen, of JSON, of a file and of a chart that depend on the kind of job. By default the answer is
/// named weights.
/// </summary>
internal class ResultView(JobResult result)
{
    public virtual Captions Captions => new();

    /// <summary>The weights as the user should see them.</summary>
    public virtual Estimate Answer => result.Outcome.Estimate;

    /// <summary>The job's own figures, in the order in which they are shown.</summary>
    public virtual IEnumerable<Statistic> Statistics => [];

    /// <summary>A line under a comparison, on what does not depend on the estimator.</summary>
    public virtual string? Footnote => null;

    /// <param name="json">Where to write.</param>
    /// <param name="toFile">A file also gets what is too large for standard output.</param>
    public virtual void WriteAnswer(Utf8JsonWriter json, bool toFile) =>
        json.WriteNamed("weights", result.Names, result.Weights);

    public virtual void WriteNpy(Stream stream, ResultSet set)
    {
        int size = result.Names.Count;
        NpyWriter.WriteHeader(stream, set.IsCompared ? [set.Results.Count, size] : [size]);
        foreach (var each in set.Results)
        {
            NpyWriter.WriteNumbers(stream, each.Weights.Span);
        }
    }

    public virtual void WriteCsv(Stream stream, ResultSet set)
    {
        var columns = set.Results.Select(each => each.Weights).ToList();
        using var csv = new CsvWriter(stream);
        csv.Text("component").Text(set.Results.Select(each => set.IsCompared ? each.Estimator : "weight")).EndRow();
        foreach (var (j, name) in result.Names.Index())
        {
            csv.Text(name).Numbers([.. columns.Select(weights => weights.Span[j])]).EndRow();
        }
    }

    /// <summary>The panels of the picture.</summary>
    public virtual IEnumerable<PlotModel> Plot(ResultSet set) =>
        set.Results.Select(each => WeightBars.Plot(each.Estimator, each.Names, each.Outcome.Estimate));
}
