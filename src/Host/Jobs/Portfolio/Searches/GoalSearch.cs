using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>Meets a goal by a series of ordinary fits, so that every estimator, risk and limit can take part.</summary>
internal static class GoalSearch
{
    public static Solution Run(Fitter fitter, Market market, Goals goals, SearchMemory? memory = null)
    {
        if (!goals.TakesASearch)
        {
            return new Solution(fitter.Fit(() => market.Problem, memory: memory));
        }

        var trials = new Trials(fitter, market, memory ?? new SearchMemory());
        var found = Search(trials, market, goals);
        var own = found.Best.Fit;
        var notes = own.Notes.Except(own.Doubts).ToList();
        if (fitter.Options.Prove && !trials.ShouldProve)
        {
            notes.Add("--prove can prove this goal only through the fits of erm or best-subset.");
        }

        // The objective of the trial had a reward in it. That of the answer is its risk alone.
        var fit = fitter.Judged(Restated(market, own), own.Estimate.WithStatus(Status(found, trials)), notes);
        fit.Proof = found.Bound;
        fit.Elapsed = trials.Elapsed;
        fit.Path = own.Path;
        fit.BackendUsed = trials.All.Any(trial => trial.Fit.BackendUsed);
        return new Solution(fit, found.Miss);
    }

    /// <summary>The problem that a goal's answer solves: the least risk at its own return.</summary>
    public static VectorProblem Restated(Market market, FitResult fit) =>
        market.WithFloor(market.ReturnOf(fit.Weights));

    private static Found Search(Trials trials, Market market, Goals goals)
    {
        if (!goals.MaxSharpe)
        {
            return new VolatilitySearch(trials, market, goals).Run();
        }

        var sharpe = new SharpeSearch(trials, market, goals);
        var found = sharpe.Run();
        var calm = goals.MaxVolatility is null ? null : new VolatilitySearch(trials, market, goals);
        if (calm is null || calm.Admits(found.Best))
        {
            return found;
        }

        // On a convex frontier the ratio rises up to its top, so the best is at the limit. Else it may be any trial.
        found = calm.Run();
        var best = trials.All.Where(calm.Admits).Prepend(found.Best).MaxBy(sharpe.Ratio)!;
        if (found.Miss is null && !(sharpe.Ratio(best) > 0))
        {
            return found with { Miss = "No portfolio within --max-volatility was found to beat the risk-free rate." };
        }

        return found.Miss is not null || found.Best.Fit.HasLowestRisk ? found : new Found(best, found.IsSettled);
    }

    private static FitStatus Status(Found found, Trials trials)
    {
        var (fit, _, _, risk) = found.Best;
        if (found.Bound?.Proves(risk) != true && trials.MustStop)
        {
            return FitStatus.Limit;
        }

        // Where the reward cancels the risk, a trial's own gap cannot be small beside its objective.
        bool claimsLowest =
            fit.Status == FitStatus.Optimal || (fit.Doubts.Count > 0 && found.Bound?.Proves(risk) == true);
        if (!claimsLowest)
        {
            return fit.Status;
        }

        return found.IsSettled && found.Bound?.Proves(risk) == true ? FitStatus.Optimal : FitStatus.Stationary;
    }
}
