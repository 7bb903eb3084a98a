namespace SparseSimplex.BestSubset;

/// <summary>
/// The lowest risk with at most K weights, from the host's branch and bound. Where a short search does not settle that,
/// it improves several starts one component at a time.
/// </summary>
public sealed class BestSubsetSearch(ISimplexSolver solver, IModelSelector selector, ISubsetSearch search)
    : IEstimator<VectorProblem>
{
    private const int UsualStarts = 8;

    private static readonly Parameter<int?> Starts = Parameter.OptionalCount(
        "starts",
        1,
        10_000,
        "The number of supports to improve. Unset, 8; or none for a quadratic under a count and a floor alone, where the host swaps faster."
    );

    private static readonly Parameter<int> Breadth = Parameter.Count(
        "breadth",
        10,
        1,
        int.MaxValue,
        "The number of components to try in each place."
    );

    public string Id => "best-subset";

    public string Description =>
        "The lowest risk with at most K weights, by branch and bound and by swapping components";

    public IReadOnlyList<Parameter> Parameters => [Starts, Breadth];

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        if (problem.Limits.IsConvex)
        {
            using var session = solver.Open(problem, context);
            var erm = session.Minimize();
            int size = selector.Choose(problem, context, part => Truncations(part, context)).Nonzero;
            if (context.Cancellation.IsCancellationRequested)
            {
                return selector.Refit(problem, context, erm);
            }

            problem = problem.WithLimits(problem.Limits with { MaxNonzero = size });
        }

        bool hostSwaps =
            problem is
            {
                Loss: SquaredLoss or MeanVarianceLoss or QuadraticLoss,
                Limits: { IsUniform: true, MaxWeight: 1, MinWeight: 0 }
            };
        bool IsNeeded(Estimate? found) =>
            !hostSwaps
            || found is null
            || context.Settings.Get(Starts) is not null
            || context.Cancellation.IsCancellationRequested;
        return search.Minimize(problem, context, found => IsNeeded(found) ? Improve(problem, context, found) : null);
    }

    /// <summary>From the largest weight down, but with those that the limits require first.</summary>
    private static int[] Ranked(Estimate fit, WeightLimits limits) =>
        [.. fit.RankedSupport().OrderBy(j => limits.MinOf(j) == 0)];

    private static int[] Eliminate(
        ISolverSession session,
        Estimate fit,
        WeightLimits limits,
        CancellationToken cancellation
    )
    {
        int[] ranked = Ranked(fit, limits);
        bool HasSlightWeight() =>
            fit.Weights.Span[ranked[^1]] < limits.MinHeldOf(ranked[^1]) / 2 && limits.MinOf(ranked[^1]) == 0;
        bool AreTooMany() =>
            ranked.Length > limits.MostNonzero || (ranked.Length > 1 && ranked.Sum(limits.MinHeldOf) > 1 + 1e-12);
        while (AreTooMany() || (ranked.Length > limits.FewestNonzero && HasSlightWeight()))
        {
            if (cancellation.IsCancellationRequested || limits.MinOf(ranked[^1]) > 0)
            {
                return [.. ranked.Take(limits.MostNonzero)];
            }

            fit = session.Minimize(new Subproblem { Support = ranked[..^1] });
            ranked = Ranked(fit, limits);
        }

        return ranked;
    }

    private Estimate? Improve(VectorProblem problem, FitContext context, Estimate? found)
    {
        using var session = solver.Open(problem, context);
        var erm = session.Minimize();
        var limits = problem.Limits;
        int[] ranked = Ranked(erm, limits);

        // The starts: the minimiser's largest weights, what is left after dropping its smallest one by one, supports
        // grown from each large one, and the best that the branch and bound has found.
        var local = new LocalSearch(problem, session, context.Settings.Get(Breadth), context.Cancellation);
        var starts = ranked
            .Select(seed => (int[])[.. ranked.Prepend(seed).Distinct().Take(limits.FewestNonzero)])
            .Prepend(Eliminate(session, erm, limits, context.Cancellation))
            .Prepend([.. ranked.Take(limits.MostNonzero)])
            .Take(context.Settings.Get(Starts) ?? UsualStarts)
            .Concat(found is null ? [] : [found.Support()]);
        var best = starts.Select(local.Improve).MinBy(subset => subset.Risk)!;
        if (!context.Cancellation.IsCancellationRequested)
        {
            return best.Fit;
        }

        try
        {
            // Out of time, the solves may have stopped at their starts. The selector finishes the better of this and
            // the minimiser cut down.
            return selector.Choose(problem, context, _ => [best.Fit, erm]);
        }
        catch (DeclinedException)
        {
            return null;
        }
    }

    // Without a given K, it is the size that selection picks among the minimiser's largest weights.
    private IEnumerable<Estimate> Truncations(VectorProblem problem, FitContext context)
    {
        using var session = solver.Open(problem, context);
        int[] ranked = session.Minimize().RankedSupport();
        for (int size = problem.Limits.FewestNonzero; size <= ranked.Length; size++)
        {
            yield return session.Minimize(new Subproblem { Support = ranked[..size] });
        }
    }
}
