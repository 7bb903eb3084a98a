namespace SparseSimplex.Numerics.Paths;

/// <summary>
/// Brings weights within a problem's limits without its loss: it keeps the largest, and projects them.
/// </summary>
internal static class NearestFeasible
{
    /// <summary>How far a point's sum and limits may be missed for it to stand as an answer.</summary>
    private const double Slack = 1e-10;

    public static bool IsFeasible(Problem problem, Estimate point)
    {
        var limits = problem.Limits;
        double[] used = Vectors.Gather(point.Weights.Span, point.Support());
        return Math.Abs(used.Sum() - 1) <= Slack
            && used.Length <= limits.MostNonzero
            && used.Min() >= Math.Max(0, limits.MinWeight - Slack)
            && used.Max() <= limits.MaxWeight + Slack
            && problem.Admits(point);
    }

    public static Estimate Find(ISimplexSolver solver, Problem problem, Estimate estimate)
    {
        Vectors.Check(estimate.Weights.Span, "The estimate", problem.Components, "components");
        if (IsFeasible(problem, estimate))
        {
            return estimate;
        }

        int[] kept = Kept(problem, estimate);
        var floor = (problem as VectorProblem)?.Floor;

        // Half the squared distance from the given weights is ‖β‖²/2 − ⟨given, β⟩, and a constant.
        var identity = new double[checked(kept.Length * kept.Length)];
        for (int i = 0; i < kept.Length; i++)
        {
            identity[i * (kept.Length + 1)] = 1;
        }

        var distance = new QuadraticLoss(
            new(kept.Length, kept.Length, identity),
            Vectors.Gather(estimate.Weights.Span, kept)
        );
        var projection = new VectorProblem(distance)
        {
            Limits = problem.Limits.Among(kept) with { MaxNonzero = null, MinWeight = 0 },
            Floor = floor is null ? null : new LinearFloor(Vectors.Gather(floor.Values.Span, kept), floor.Minimum),
        };
        using var session = solver.Open(projection, new FitContext());
        var nearest = session.Minimize(new Subproblem { MinWeight = problem.Limits.MinWeight, Holds = true });
        var weights = new double[problem.Components];
        for (int i = 0; i < kept.Length; i++)
        {
            weights[kept[i]] = nearest.Weights.Span[i];
        }

        var moved = estimate
            .WithWeights(weights)
            .WithStatus(estimate.Status == FitStatus.Limit ? FitStatus.Limit : FitStatus.Stationary);
        return problem.Admits(moved)
            ? moved
            : throw new DeclinedException(
                $"its largest weights cannot {(problem.Limits.IsUniform ? "reach the minimum return" : "meet all the limits")}"
            );
    }

    /// <summary>The required weights and the largest, but for those nearer to zero than to the least weight.</summary>
    private static int[] Kept(Problem problem, Estimate estimate)
    {
        var limits = problem.Limits;
        double[] weights = estimate.Weights.ToArray();
        bool IsWorthy(int j) =>
            limits.MinOf(j) > 0 || (weights[j] > limits.MinHeldOf(j) / 2 && limits.MinHeldOf(j) <= limits.MaxOf(j));
        int worthy = Enumerable.Range(0, weights.Length).Count(IsWorthy);
        int count = Math.Clamp(worthy, limits.FewestNonzero, limits.MostNonzero);
        return
        [
            .. Enumerable
                .Range(0, weights.Length)
                .OrderBy(j => (limits.MinOf(j) == 0, !IsWorthy(j), -weights[j]))
                .Take(count),
        ];
    }
}
