using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>One point of the frontier that an estimator has found.</summary>
/// <param name="Fit">Its fit.</param>
/// <param name="Tau">The reward for return that it was fitted under.</param>
/// <param name="Return">Its mean return.</param>
/// <param name="Risk">Its risk, without that reward.</param>
internal sealed record Trial(FitResult Fit, double Tau, double Return, double Risk);

/// <summary>What a search ends with.</summary>
/// <param name="Best">Its best trial.</param>
/// <param name="IsSettled">Whether the search has converged there.</param>
/// <param name="Bound">If it has shown one: a bound on the risk, which proves the goal met if it is reached.</param>
/// <param name="Miss">See <see cref="Solution"/>.</param>
internal sealed record Found(Trial Best, bool IsSettled, RiskBound? Bound = null, string? Miss = null);

/// <summary>The fits of one search. They share one time limit, and each starts from what the last one learnt.</summary>
internal sealed class Trials(Fitter fitter, Market market, SearchMemory memory)
{
    /// <summary>Far more fits than any search needs.</summary>
    private const int Most = 200;

    /// <summary>
    /// Short of a proof, a fit may take this share of the time that is left, so that others can follow it.
    /// </summary>
    private const double TimeShare = 1.0 / 3;

    private readonly List<Trial> all = [];
    private Trial? safest;

    /// <summary>The least risk. It is fitted when it is first asked for.</summary>
    public Trial Safest => safest ??= AtTau(0);

    public IReadOnlyList<Trial> All => all;

    public TimeSpan Elapsed { get; private set; }

    /// <summary>
    /// Whether fits must be proved. A search first gets close without that, since it is much quicker.
    /// </summary>
    public bool Proves { get; set; }

    /// <summary>Whether the user asked for proofs, and the estimator is one that gives them.</summary>
    public bool ShouldProve => fitter.Options.Prove && all.Exists(trial => trial.Fit.Bound is not null);

    public bool MustStop =>
        all.Count >= Most
        || Elapsed >= fitter.Options.TimeLimit
        || fitter.Options.Cancellation.IsCancellationRequested
        || (Proves && fitter.Options.StopProving.IsCancellationRequested);

    public Trial AtTau(double tau) => Run(tau == 0 ? market.Problem : market.WithTau(tau), tau);

    public Trial AtReturn(double least) => Run(market.WithFloor(least), 0);

    /// <summary>
    /// The best weights under the convex limits alone, which are no trial; or null if time has run out.
    /// </summary>
    public Estimate? Relaxed(double tau)
    {
        var timer = fitter.StartTimer();
        bool hasTime = !(Elapsed >= fitter.Options.TimeLimit * TimeShare) && !MustStop;
        var weights = hasTime ? fitter.Review.Relaxed(market.WithTau(tau)) : null;
        Elapsed += timer.Elapsed;
        return weights;
    }

    private Trial Run(VectorProblem problem, double tau)
    {
        fitter.Options.Progress?.Invoke($"{fitter.Estimator.Id}: fit {all.Count + 1} towards the goal");
        var left = (fitter.Options.TimeLimit - Elapsed) * (Proves || problem.Limits.IsConvex ? 1 : TimeShare);
        var options = fitter.Options with { Prove = Proves, TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left };
        var fit = fitter.With(options).Fit(() => problem, memory: memory);
        Elapsed += fit.Elapsed;
        all.Add(new Trial(fit, tau, market.ReturnOf(fit.Weights), market.Problem.Risk(fit.Estimate)));
        return all[^1];
    }
}
