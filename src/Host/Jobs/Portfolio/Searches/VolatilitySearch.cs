using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>
/// Finds the highest return within a volatility. The least variance at a return never falls as that return rises,
/// whatever the limits, so the search brackets the return at which it passes the limit.
/// </summary>
internal sealed class VolatilitySearch(Trials trials, Market market, Goals goals)
{
    /// <summary>A volatility within this share of the limit is at it.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Where the volatility jumps past the limit, the return is found to this share of its range.</summary>
    private const double JumpWidth = 1e-7;

    /// <summary>
    /// Across that width, a rise of the volatility by this share is a jump. A smaller one is followed on.
    /// </summary>
    private const double LeastJump = 1e-4;

    private readonly double limit = goals.MaxVolatility!.Value;
    private readonly HashSet<double> probed = [];
    private Trial? easiest;

    public Found Run()
    {
        trials.Proves = false;
        var safest = trials.Safest;
        if (!Admits(safest) && trials.ShouldProve)
        {
            trials.Proves = true;
            safest = trials.AtTau(0);
        }

        if (!Admits(safest))
        {
            string wanted = $"a volatility of at most {goals.SayVolatility(limit)}";
            string lowest = goals.SayVolatility(Volatility(safest));
            string when = safest.Fit.Status == FitStatus.Limit ? " before it was stopped" : "";
            string miss = safest.Fit.Proved
                ? $"No portfolio has {wanted}: the lowest within the limits is {lowest}."
                : $"{safest.Fit.Estimator} found no portfolio with {wanted}{when}: the lowest that it found is {lowest}.";
            return new Found(safest, IsSettled: true, Miss: miss);
        }

        double highest = Math.Max(safest.Return, market.HighestReturn() ?? safest.Return);
        double width = JumpWidth * (highest - safest.Return);
        var found = Rise(safest, highest, width);
        if (trials.ShouldProve && found.Bound?.Proves(found.Best.Risk) != true && !trials.MustStop)
        {
            trials.Proves = true;
            var again = trials.AtReturn(found.Best.Return);
            found = Rise(again.Risk <= found.Best.Risk * (1 + Rounding) ? again : found.Best, highest, width);
        }

        return found;
    }

    public bool Admits(Trial trial) => Volatility(trial) <= limit * (1 + Rounding);

    private double Volatility(Trial trial) => goals.Risk.Size(trial.Risk);

    private bool IsAtLimit(Trial trial) => Volatility(trial) >= limit * (1 - Rounding);

    private Found Rise(Trial best, double highest, double width)
    {
        var bracket = new Bracket(best.Return, Volatility(best) - limit, highest);
        Trial? above = null;
        bool Jumps() => above is null || Volatility(above) - Volatility(best) > LeastJump * limit;
        bool IsOpen() => !IsAtLimit(best) && bracket.High - bracket.Low > (Jumps() ? width : width * JumpWidth);
        probed.Clear();
        for (double least = highest; IsOpen() && !trials.MustStop; least = Next(bracket, best, width))
        {
            var trial = TryAt(least);
            if (trial is not null && Admits(trial))
            {
                best = trial;
                bracket.Add(Math.Max(least, trial.Return), -Math.Abs(Volatility(trial) - limit) - double.Epsilon);
            }
            else
            {
                above = trial;
                bracket.Add(least, trial is null ? double.NaN : Volatility(trial) - limit);
            }
        }

        // Short of the limit, a bound proves the goal only if no higher return is left.
        bool isLast =
            IsAtLimit(best)
            || (!IsOpen() && (bracket.Low >= highest - width || !Jumps() || above?.Fit.Bound > limit * limit));
        return new Found(best, !IsOpen(), isLast ? best.Fit.Proof : null);
    }

    /// <summary>
    /// A jump comes where the best weights' assets can give no more, so that return is tried, and then just above.
    /// </summary>
    private double Next(Bracket bracket, Trial best, double width)
    {
        var limits = market.Problem.Limits;
        int[] support = best.Fit.Estimate.Support();
        if (
            limits.IsConvex
            || Reach.Highest(Vectors.Gather(market.Means.Span, support), limits.Among(support)) is not { } top
        )
        {
            return bracket.Next();
        }

        if (top > bracket.Low + (width / 2))
        {
            return Math.Min(top, bracket.Next());
        }

        return bracket.High - bracket.Low > width && probed.Add(top) ? bracket.Low + (width / 2) : bracket.Next();
    }

    /// <summary>Null if the estimator cannot reach this return.</summary>
    private Trial? TryAt(double least)
    {
        try
        {
            return trials.AtReturn(least);
        }
        catch (DeclinedException)
        {
            // An estimator that declines any least return should say so, and not seem stuck at the safest weights.
            easiest ??= trials.AtReturn(market.Problem.Floor?.Minimum ?? market.Means.ToArray().Min());
            return null;
        }
    }
}
