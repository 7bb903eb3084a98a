using OxyPlot;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>
/// Shows a portfolio's figures. With a frontier, that is what the files hold: a row for each point, with its weights.
/// </summary>
internal sealed class PortfolioView(PortfolioResult result) : ResultView(result)
{
    private static readonly string[] FrontierColumns = ["return", "variance", "nonzero"];

    public override Captions Captions => new("asset");

    public override IEnumerable<Statistic> Statistics
    {
        get
        {
            if (result.Return is { } mean)
            {
                yield return new("return", "return", mean);
            }

            yield return new("volatility", "volatility", result.Volatility);
            if (result.Shrinkage is { } shrinkage)
            {
                yield return new("shrinkage", "shrinkage", shrinkage);
            }

            foreach (var statistic in OutOfSample("test", result.Test).Concat(OutOfSample("walk", result.Walk)))
            {
                yield return statistic;
            }

            if (result.Turnover is { } turnover)
            {
                yield return new("turnover", "turnover", turnover, IsCompared: true);
            }

            if (result.Frontier is { } frontier)
            {
                yield return Statistic.Table("frontier", FrontierColumns, [.. frontier.Select(Row)]) with
                {
                    Label = frontier.All(point => point.Bound is null || point.Estimate.Status == FitStatus.Optimal)
                        ? "efficient frontier"
                        : $"efficient frontier, with {frontier.Count(point => point.Proved)} of {frontier.Count} points proved",
                    MoreFields = (json, i) =>
                    {
                        json.WriteFinite("bound", frontier[i].Bound);
                        json.WriteBoolean("proved", frontier[i].Proved);
                    },
                };
            }
        }
    }

    public override void WriteNpy(Stream stream, ResultSet set)
    {
        if (result.Frontier is null)
        {
            base.WriteNpy(stream, set);
            return;
        }

        var points = set.Results.SelectMany(FrontierOf).ToList();
        NpyWriter.WriteHeader(stream, [points.Count, FrontierColumns.Length + result.Names.Count]);
        foreach (var point in points)
        {
            NpyWriter.WriteNumbers(stream, Row(point));
        }
    }

    public override void WriteCsv(Stream stream, ResultSet set)
    {
        if (result.Frontier is null)
        {
            base.WriteCsv(stream, set);
            return;
        }

        string[] IfCompared(string cell) => set.IsCompared ? [cell] : [];
        using var csv = new CsvWriter(stream);
        csv.Text(IfCompared("estimator")).Text(FrontierColumns).Text(result.Names).EndRow();
        foreach (var each in set.Results)
        {
            foreach (var point in FrontierOf(each))
            {
                csv.Text(IfCompared(each.Estimator)).Numbers(Row(point)).EndRow();
            }
        }
    }

    public override IEnumerable<PlotModel> Plot(ResultSet set)
    {
        if (result.Frontier is null)
        {
            return base.Plot(set);
        }

        var model = Chart.Plot("The efficient frontier", "volatility", "return", legend: true);
        foreach (var (index, each) in set.Results.Index())
        {
            var curve = FrontierOf(each).Select(point => (Math.Sqrt(Math.Max(0, point.Variance)), point.Return));
            model.Line(each.Estimator, Chart.Colors[index % Chart.Colors.Count], curve);
        }

        return [model, .. base.Plot(set)];
    }

    private static IReadOnlyList<FrontierPoint> FrontierOf(JobResult result) => ((PortfolioResult)result).Frontier!;

    private static double[] Row(FrontierPoint point) =>
        [point.Return, point.Variance, point.Estimate.Nonzero, .. point.Weights.Span];

    private static IEnumerable<Statistic> OutOfSample(string test, PortfolioPerformance? performance)
    {
        if (performance is null)
        {
            yield break;
        }

        yield return new($"{test}_return", $"{test} return", performance.Return, IsCompared: true);
        yield return new($"{test}_volatility", $"{test} volatility", performance.Volatility, IsCompared: true);
        yield return new($"{test}_sharpe", $"{test} Sharpe", performance.Sharpe, IsCompared: true);
        if (performance.TrackingError is { } error)
        {
            yield return new($"{test}_tracking_error", $"{test} tracking error", error, IsCompared: true);
        }
    }
}
