using OxyPlot;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;
using static System.FormattableString;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>
/// Shows a portfolio's figures. With a frontier, that is what the files hold: a row for each point, with its weights.
/// </summary>
internal sealed class PortfolioView(PortfolioResult result) : ResultView(result)
{
    private readonly RiskMeasure risk = result.Goals.Risk;

    public override Captions Captions => new("asset");

    public override IEnumerable<Statistic> Statistics =>
        [.. InSample(), .. Trading(), .. result.Backtest is { } test ? BacktestFigures.Of(test) : [], .. Frontier()];

    public override string? Footnote =>
        result.EqualWeights is { } equal
            ? Invariant(
                $"equal weights: return {equal.Return:g4}, volatility {equal.Volatility:g4}, Sharpe {equal.Sharpe:g4}, drawdown {equal.MaxDrawdown:g4}, out of sample."
            )
            : null;

    private string[] FrontierColumns =>
        ["return", "variance", "nonzero", .. risk.IsVariance ? [] : (string[])[risk.Key]];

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
        if (result.Frontier is not null)
        {
            WriteFrontier(stream, set);
        }
        else if (result.Trades is { } trades && !set.IsCompared)
        {
            WriteTrades(stream, trades);
        }
        else
        {
            base.WriteCsv(stream, set);
        }
    }

    public override IEnumerable<PlotModel> Plot(ResultSet set)
    {
        PortfolioResult[] results = [.. set.Results.Cast<PortfolioResult>()];
        PlotModel[] frontier = result.Frontier is null ? [] : [PortfolioCharts.Frontier(results)];
        PlotModel[] wealth = result.Backtest is null ? [] : [PortfolioCharts.Wealth(results)];
        return [.. frontier, .. wealth, .. base.Plot(set)];
    }

    private static IReadOnlyList<FrontierPoint> FrontierOf(JobResult result) => ((PortfolioResult)result).Frontier!;

    private static Statistic[] WithYearly(
        string key,
        string label,
        double? value,
        double? yearly,
        bool isCompared = false
    )
    {
        if (value is not { } own)
        {
            return [];
        }

        var perPeriod = new Statistic(key, label, own, isCompared);
        return yearly is { } known
            ? [perPeriod with { Remark = $"yearly {Readable.Number(known)}" }, new($"annual_{key}", null, known)]
            : [perPeriod];
    }

    private List<Statistic> InSample()
    {
        var goals = result.Goals;
        List<Statistic> figures =
        [
            .. WithYearly("return", "return", result.Return, result.AnnualReturn, goals.MaxVolatility is not null),
            .. WithYearly("volatility", "volatility", result.Volatility, result.AnnualVolatility),
            .. WithYearly(
                "sharpe",
                "Sharpe ratio",
                result.Sharpe,
                result.AnnualSharpe,
                goals.MaxSharpe && risk.IsVariance
            ),
        ];
        if (result.DownsideRisk is { } own)
        {
            figures.Add(new(risk.Key, goals.Tau == 0 ? null : risk.Name, own));
            if (goals.MaxSharpe)
            {
                double ratio = (result.Return!.Value - goals.RiskFree) / risk.Size(own);
                figures.Add(new("ratio", "ratio", ratio, IsCompared: true) { Remark = risk.RatioName });
            }
        }

        figures.AddRange(WithYearly("periods_per_year", "periods a year", result.PeriodsPerYear, null));
        figures.AddRange(WithYearly("shrinkage", "shrinkage", result.Shrinkage, null));
        return figures;
    }

    private IEnumerable<Statistic> Trading()
    {
        if (result.Turnover is { } turnover)
        {
            yield return new("turnover", "turnover", turnover, IsCompared: true)
            {
                Remark = result.Walk is null ? null : "the mean of the refits",
            };
        }

        if (result.Trades is { } trades)
        {
            var rows = trades.Select(double[] (trade) => [trade.From, trade.To, trade.Change]);
            yield return Statistic.Table("trades", ["from", "to", "change"], [.. rows]) with
            {
                Label = trades.Count == 0 ? null : "trade",
                Names = [.. trades.Select(trade => trade.Name)],
            };
        }
    }

    private IEnumerable<Statistic> Frontier()
    {
        if (result.Frontier is not { } frontier)
        {
            yield break;
        }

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

    private double[] Row(FrontierPoint point) =>
        [
            point.Return,
            point.Variance,
            point.Estimate.Nonzero,
            .. risk.IsVariance ? [] : (double[])[point.Risk],
            .. point.Weights.Span,
        ];

    private void WriteFrontier(Stream stream, ResultSet set)
    {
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

    private void WriteTrades(Stream stream, IReadOnlyList<Trade> trades)
    {
        var changes = trades.ToDictionary(trade => trade.Name, trade => trade.Change);
        using var csv = new CsvWriter(stream);
        csv.Text("component", "weight", "change").EndRow();
        foreach (var (j, name) in result.Names.Union(changes.Keys).Index())
        {
            csv.Text(name)
                .Numbers(j < result.Names.Count ? result.Weights.Span[j] : 0, changes.GetValueOrDefault(name))
                .EndRow();
        }
    }
}
