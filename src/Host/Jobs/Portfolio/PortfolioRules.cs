using SparseSimplex.Messages;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>Refuses the settings of a portfolio that are out of range, or that make no sense together.</summary>
internal static class PortfolioRules
{
    private const int MostFrontierPoints = 100_000;

    /// <summary>A dearer trade could cost all the wealth, and was surely meant in percent or basis points.</summary>
    private const double HighestCost = 0.25;

    public static void Check(PortfolioRequest request)
    {
        CheckRanges(request);
        CheckSources(request);
        CheckGoal(request);
        CheckRisk(request);
        CheckTrading(request);
    }

    private static void CheckRanges(PortfolioRequest request)
    {
        Rules.RequireRange("--tau", request.Tau, 0);
        Rules.RequireRange("--min-return", request.MinReturn);
        Rules.RequireRange("--risk-free", request.RiskFree);
        Rules.RequireRange("--max-volatility", request.MaxVolatility, 0);
        Rules.RequireRange("--periods-per-year", request.PeriodsPerYear, 0.01);
        Rules.RequireRange("--frontier", request.Frontier, 2, MostFrontierPoints);
        Rules.RequireRange("--walk-forward", request.WalkForward, 1);
        Rules.RequireShare("--max-turnover", request.MaxTurnover, 0, 1);
        Rules.RequireShare("--cost", request.Cost, 0, HighestCost);
        Rules.RequireConfidence(request.Confidence);
        Rules.RequireNamed<PortfolioRisk>("--risk", request.Risk);
    }

    private static void CheckSources(PortfolioRequest request)
    {
        if ((request.Prices is null) == (request.Covariance is null))
        {
            throw new InvalidInputException("Give either PRICES or --covariance F.");
        }

        if (request.Returns)
        {
            Rules.Refuse(
                "with --returns, which takes the table as it is",
                new Setting("--log-returns", request.LogReturns && request.Prices is not null)
            );
        }

        if (request.Covariance is null)
        {
            Rules.Refuse("without --covariance", new Setting("--mean", request.Mean));
            return;
        }

        Rules.Refuse(
            "with --covariance",
            new("--returns", request.Returns),
            new("--log-returns", request.LogReturns),
            new("--track", request.Track),
            new("--shrink", request.Shrink),
            new("--walk-forward", request.WalkForward),
            new("--train", request.Train),
            new("--missing", request.Read.Missing != MissingPolicy.Refuse)
        );
        Rules.Refuse(
            "with --covariance, which tells no risk but the variance",
            new Setting("--risk", request.Risk != PortfolioRisk.Variance)
        );
        if (request.Mean is null)
        {
            Rules.Refuse(
                "without the mean returns, which --mean gives",
                new("--min-return", request.MinReturn),
                new("--frontier", request.Frontier),
                new("--tau", request.Tau > 0),
                new("--max-sharpe", request.MaxSharpe),
                new("--max-volatility", request.MaxVolatility),
                new("--risk-free", request.RiskFree)
            );
        }
    }

    private static void CheckGoal(PortfolioRequest request)
    {
        if (request.Track is null)
        {
            Rules.Refuse("without --track", new("--sigma", request.Sigma), new("--loss", !request.IsSquared));
        }
        else
        {
            Rules.Refuse(
                "with --track, which has a goal and a risk of its own",
                new("--tau", request.Tau),
                new("--shrink", request.Shrink),
                new("--frontier", request.Frontier),
                new("--max-sharpe", request.MaxSharpe),
                new("--max-volatility", request.MaxVolatility),
                new("--risk", request.Risk != PortfolioRisk.Variance)
            );
        }

        if (request.Tau is not null)
        {
            Rules.Refuse("with --frontier", new Setting("--tau", request.Frontier));
            Rules.Refuse(
                "with --tau, since each chooses its own point of the frontier",
                new("--max-sharpe", request.MaxSharpe),
                new("--max-volatility", request.MaxVolatility)
            );
        }
    }

    private static void CheckRisk(PortfolioRequest request)
    {
        if (request.Risk != PortfolioRisk.Cvar)
        {
            Rules.Refuse("without --risk cvar", new Setting("--confidence", request.Confidence));
        }

        if (request.Risk != PortfolioRisk.Variance)
        {
            Rules.Refuse(
                "to this --risk, since it concerns the variance",
                new("--shrink", request.Shrink),
                new("--max-volatility", request.MaxVolatility)
            );
        }
    }

    private static void CheckTrading(PortfolioRequest request)
    {
        if (request.Train is null)
        {
            Rules.Refuse("without --train, which gives its window", new Setting("--walk-forward", request.WalkForward));
            Rules.Refuse(
                "without --train, since it concerns the periods after the fit",
                new("--cost", request.Cost),
                new("--drift", request.Drift)
            );
        }

        if (request is { Holdings: null, WalkForward: null })
        {
            Rules.Refuse(
                "without weights to trade from, which --holdings or --walk-forward gives",
                new Setting("--max-turnover", request.MaxTurnover)
            );
        }
    }
}
