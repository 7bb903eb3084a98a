using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Portfolio.Searches;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>
/// What portfolios from a history and from a covariance share: the goal, the trades and the efficient frontier.
/// </summary>
internal abstract class PortfolioJob : Job
{
    public override string RiskName => Goals.Tau == 0 ? Goals.Risk.Name : $"{Goals.Risk.Name} − tau × return";

    public override bool SeeksLowestRisk => !Goals.TakesASearch;

    public override string ScoreName =>
        (Goals.MaxSharpe, Goals.TakesASearch) switch
        {
            (true, _) => $"negative {Goals.Risk.RatioName}",
            (_, true) => "negative return",
            _ => RiskName,
        };

    protected abstract Goals Goals { get; }

    public override Problem Pose() => PoseMarket().Problem;

    public override Solution Solve(Fitter fitter, Func<Problem> pose, int repeats = 1)
    {
        if (!Goals.TakesASearch)
        {
            return base.Solve(fitter, pose, repeats);
        }

        return Solution.Repeated(repeats, () => GoalSearch.Run(fitter, MarketOf(pose()), Goals));
    }

    public override double Score(Problem scoring, Estimate estimate)
    {
        if (!Goals.TakesASearch)
        {
            return scoring.Risk(estimate);
        }

        double mean = MarketOf(scoring).ReturnOf(estimate.Weights);
        return Goals.MaxSharpe ? (Goals.RiskFree - mean) / Goals.Risk.Size(scoring.Risk(estimate)) : -mean;
    }

    public override void Review(Fitter fitter, FitResult fit, Problem problem)
    {
        base.Review(fitter, fit, Goals.TakesASearch ? GoalSearch.Restated(MarketOf(problem), fit) : problem);
        if (Goals.TakesASearch)
        {
            // That least return is the answer's own, and no limit of the user's.
            fit.Binding = [.. fit.Binding.Where(limit => limit.Limit != "min-return")];
        }
    }

    /// <summary>The problem on the fitted rows.</summary>
    protected abstract Market PoseMarket();

    /// <summary>The variance of a portfolio's return on those rows.</summary>
    protected abstract double VarianceOf(ReadOnlySpan<double> weights);

    /// <summary>Refuses a goal that no estimator could meet, in the user's own units.</summary>
    protected void RequireReachableGoal()
    {
        if (Goals.MaxSharpe && SharpeSearch.Obstacle(PoseMarket(), Goals) is { } obstacle)
        {
            throw new InvalidInputException(obstacle);
        }

        if (
            Goals is { IsAnnual: true, MinReturn: { } wanted }
            && PoseMarket().HighestReturn() is { } highest
            && highest < wanted
        )
        {
            throw new InvalidInputException(
                $"No portfolio reaches --min-return of {Goals.SayReturn(wanted)}: the highest within the limits is {Goals.SayReturn(highest)}."
            );
        }
    }

    /// <summary>With a frontier: each asset's own risk and return.</summary>
    protected (double Risk, double Return)[] AssetsAlone()
    {
        if (Goals.Frontier is null)
        {
            return [];
        }

        var market = PoseMarket();
        return [.. market.Means.ToArray().Select((mean, asset) => (market.RiskOf(asset), mean))];
    }

    /// <summary>The efficient frontier, if it was asked for.</summary>
    protected FrontierPoint[]? TraceFrontier(FitResult result, FollowUp followUp)
    {
        if (Goals.Frontier is not { } count)
        {
            return null;
        }

        // The returns are evenly spaced, from that of the least risk up to the highest possible.
        var market = PoseMarket();
        var safest = Goals.TakesASearch ? followUp.Refit(market.Problem) : result;
        double lowest = market.ReturnOf(safest.Weights);
        double highest = Math.Max(lowest, market.HighestReturn() ?? lowest);
        var points = new FrontierPoint?[count];
        var refusals = new string?[count];
        followUp.RepeatInSeries("frontier point", count, (i, memory) =>
        {
            try
            {
                double least = Math.Min(highest, double.Lerp(lowest, highest, i / (count - 1.0)));
                var fit = i == 0 ? safest : followUp.Refit(market.WithFloor(least), memory);
                double variance = Goals.Risk.IsVariance ? fit.Objective : VarianceOf(fit.Weights.Span);
                points[i] = new FrontierPoint(market.ReturnOf(fit.Weights), variance, fit);
            }
            catch (Exception refusal) when (refusal is DeclinedException or InvalidInputException)
            {
                refusals[i] = refusal.Message;
            }
        });
        if (refusals.OfType<string>().ToList() is [var reason, ..] missing)
        {
            followUp.Note($"{missing.Count} of the frontier's {count} points are missing. {reason}");
        }

        return [.. points.OfType<FrontierPoint>()];
    }

    // A part of the rows has means of its own.
    private Market MarketOf(Problem problem)
    {
        var own = (VectorProblem)problem;
        return new Market(own, Market.MeansOf(own.Loss) ?? PoseMarket().Means);
    }
}
