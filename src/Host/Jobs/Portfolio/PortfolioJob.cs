using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>What a portfolio should achieve, beyond a low variance.</summary>
/// <param name="Tau">How much variance a unit of expected return is worth.</param>
/// <param name="MinReturn">The least expected return per period.</param>
/// <param name="Frontier">The number of points of the efficient frontier to trace.</param>
internal sealed record Goals(double Tau = 0, double? MinReturn = null, int? Frontier = null);

/// <summary>
/// What portfolios from a history and from a covariance share: the least return, and the efficient frontier.
/// </summary>
internal abstract class PortfolioJob(Goals goals, JobOptions options) : Job
{
    public override string RiskName => goals.Tau == 0 ? "variance" : "variance − tau × return";

    protected Goals Goals => goals;

    protected JobOptions Options => options;

    /// <summary>The assets' mean returns, or nothing if they are not known.</summary>
    protected abstract ReadOnlyMemory<double> Means { get; }

    public override Problem Pose() => PoseFor(goals.MinReturn);

    /// <summary>The efficient frontier from a fit upwards, if it was asked for.</summary>
    protected FrontierPoint[]? TraceFrontier(FitResult result, FollowUp followUp)
    {
        if (goals.Frontier is not { } count)
        {
            return null;
        }

        // The returns are evenly spaced, from this portfolio's up to the highest possible.
        var means = Means;
        double lowest = Vectors.Dot(means.Span, result.Weights.Span);
        double highest = Math.Max(lowest, Reach.Highest(means, options.LimitsOn(Names)) ?? lowest);
        var points = new FrontierPoint?[count];
        var refusals = new string?[count];
        followUp.RepeatInSeries("frontier point", count, (i, memory) =>
        {
            try
            {
                double least = Math.Min(highest, double.Lerp(lowest, highest, i / (count - 1.0)));
                var fit = i == 0 ? result : followUp.Refit(PoseFor(least), memory);
                points[i] = new FrontierPoint(Vectors.Dot(means.Span, fit.Weights.Span), fit);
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

    /// <summary>The problem on the fitted rows, with a least return.</summary>
    protected abstract Problem PoseFor(double? minReturn);
}
