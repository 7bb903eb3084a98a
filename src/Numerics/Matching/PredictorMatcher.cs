using SparseSimplex.Numerics.Sessions;

namespace SparseSimplex.Numerics.Matching;

/// <summary>Donor weights, and the importance of each predictor under which they are the nearest blend.</summary>
internal sealed record Match(double[] Weights, double[] Importance)
{
    /// <summary>Whether the predictors are met exactly, so that any importance would do.</summary>
    public bool IsExact { get; init; }

    public required bool IsSolved { get; init; }
}

/// <summary>Finds the blend of donors that matches some predictors, and among those fits the outcomes best.</summary>
internal static class PredictorMatcher
{
    /// <summary>Predictors this close, in squared deviations, are met exactly.</summary>
    private const double ExactDistance = 1e-24;

    /// <summary>Another blend is taken only if it lowers the error by this share, which rounding cannot.</summary>
    private const double LeastGain = 1e-7;

    /// <param name="predictors">Each donor's predictors, less the treated unit's, in their deviations.</param>
    /// <param name="outcomes">Each donor's outcomes, less the treated unit's.</param>
    /// <param name="context">The seed and the cancellation.</param>
    /// <param name="algebra">The backend.</param>
    public static Match Find(ColumnMatrix predictors, ColumnMatrix outcomes, FitContext context, ILinearAlgebra algebra)
    {
        double[] equal = [.. Enumerable.Repeat(1.0, predictors.Rows)];
        var solver = new NearestBlend(predictors);
        var blend = new Blend(predictors.Rows);
        equal.CopyTo(solver.Scales.Numbers(0));
        bool isExact = solver.Solve(blend) && solver.Distance <= ExactDistance;
        var match = isExact
            ? new Match(blend.On(predictors.Columns), equal) { IsExact = true, IsSolved = true }
            : new PredictorSearch(predictors, outcomes, context.Seed).Run(context.Cancellation);
        return BreakTies(match, predictors, outcomes, context, algebra);
    }

    /// <summary>
    /// The nearest point is unique, but many blends may give it: inside the donors' hull, or where predictors take few
    /// values. This takes the one of least outcome error.
    /// </summary>
    private static Match BreakTies(
        Match match,
        ColumnMatrix predictors,
        ColumnMatrix outcomes,
        FitContext context,
        ILinearAlgebra algebra
    )
    {
        double[] nearest = predictors.Combine(match.Weights);
        var rows = nearest.Select(
            (value, k) =>
                new LinearLimit($"predictor {k + 1}", predictors.SelectRows([k]).Values) { Min = value, Max = value }
        );
        var problem = new VectorProblem(new SquaredLoss(outcomes, new double[outcomes.Rows]))
        {
            Limits = new() { Rows = [.. rows] },
        };
        using var session = new VectorSession(problem, context, algebra);
        var best = session.Minimize();
        bool isSolved = best.Status == FitStatus.Optimal && problem.IsMetBy(best);
        if (isSolved && problem.Risk(best) < (1 - LeastGain) * problem.Loss.Value(match.Weights))
        {
            return match with { Weights = best.Weights.ToArray() };
        }

        // Outside the hull those rows leave one point as a rule, which rounding may hide from the solver.
        return match with
        {
            IsSolved = match.IsSolved && (isSolved || !match.IsExact),
        };
    }
}
