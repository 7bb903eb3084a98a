using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>The figures of a backtest, for the screen and for JSON.</summary>
internal static class BacktestFigures
{
    public static IEnumerable<Statistic> Of(Backtest test)
    {
        List<Strategy> strategies = [new("test", "test", test.Held)];
        if (test.Refitted is { } walk)
        {
            strategies.Add(new("walk", "walk", walk));
        }

        strategies.Add(new("equal", "equal weights", test.Equal));
        Statistic[] more = test.Rebalances is { } fits ? [Fits(fits)] : [];
        return
        [
            .. strategies.SelectMany(strategy => Fields(strategy, test)),
            Table(strategies),
            Wealth(strategies, test),
            .. more,
        ];
    }

    private static IEnumerable<Statistic> Fields(Strategy strategy, Backtest test)
    {
        var (key, _, own) = strategy;
        Statistic Field(string name, string? label, double value) =>
            label is null || own == test.Equal
                ? new($"{key}_{name}", null, value)
                : new($"{key}_{name}", $"{key} {label}", value, IsCompared: true) { IsTabled = true };
        yield return Field("return", "return", own.Return);
        yield return Field("volatility", "volatility", own.Volatility);
        yield return Field("sharpe", "Sharpe", own.Sharpe);
        yield return Field("max_drawdown", own == test.Refitted ? "drawdown" : null, own.MaxDrawdown);
        if (own.TrackingError is { } error)
        {
            yield return Field("tracking_error", "tracking error", error);
        }

        if (own is { AnnualReturn: { } mean, AnnualVolatility: { } volatility, AnnualSharpe: { } sharpe })
        {
            yield return Field("annual_return", null, mean);
            yield return Field("annual_volatility", null, volatility);
            yield return Field("annual_sharpe", null, sharpe);
        }
    }

    private static Statistic Table(List<Strategy> strategies)
    {
        (string Name, Func<PortfolioPerformance, double?> Of)[] figures =
        [
            ("return", own => own.Return),
            ("volatility", own => own.Volatility),
            ("Sharpe", own => own.Sharpe),
            ("tracking error", own => own.TrackingError),
            ("yearly return", own => own.AnnualReturn),
            ("yearly volatility", own => own.AnnualVolatility),
            ("yearly Sharpe", own => own.AnnualSharpe),
            ("largest drawdown", own => own.MaxDrawdown),
            ("final wealth", own => own.Wealth[^1]),
        ];
        var known = Array.FindAll(figures, figure => figure.Of(strategies[0].Performance) is not null);
        double[][] rows = Array.ConvertAll(known, figure =>
            strategies.Select(strategy => figure.Of(strategy.Performance)!.Value).ToArray()
        );
        return Statistic.Table(null, [.. strategies.Select(strategy => strategy.Label)], rows) with
        {
            Label = "out of sample",
            Names = Array.ConvertAll(known, figure => figure.Name),
        };
    }

    private static Statistic Wealth(List<Strategy> strategies, Backtest test)
    {
        var rows = new double[test.Held.Wealth.Count][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new double[1 + strategies.Count];
            rows[i][0] = test.Start + i + 1;
            for (int j = 0; j < strategies.Count; j++)
            {
                rows[i][1 + j] = strategies[j].Performance.Wealth[i];
            }
        }

        return Statistic.Table("wealth", ["period", .. strategies.Select(strategy => strategy.Key)], rows) with
        {
            Names = test.Labels?.Texts()[1..],
            NameColumn = "date",
        };
    }

    private static Statistic Fits(IReadOnlyList<Rebalance> fits) =>
        Statistic.Table(
            "walk_fits",
            ["period", "turnover"],
            [.. fits.Select(double[] (fit) => [fit.Period, fit.Turnover])]
        ) with
        {
            Names = fits[0].Date is null ? null : [.. fits.Select(fit => fit.Date!)],
            NameColumn = "date",
            MoreFields = (json, i) =>
                json.WriteNamed("weights", [.. fits[i].Weights.Keys], fits[i].Weights.Values.ToArray()),
        };

    private sealed record Strategy(string Key, string Label, PortfolioPerformance Performance);
}
