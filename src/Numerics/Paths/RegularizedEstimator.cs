namespace SparseSimplex.Numerics.Paths;

/// <summary>The full estimator that a regularizer stands for: a warm-started path of λ, selection, and the refit.
/// Without noise it finds the exact fit of least penalty.</summary>
internal sealed class RegularizedEstimator(IRegularizer regularizer, ISimplexSolver solver, ModelSelector selector)
    : IEstimator<Problem>
{
    /// <summary>The usual number of λ on a path. A matrix's each cost far more.</summary>
    private const int VectorPoints = 100;
    private const int MatrixPoints = 20;

    private static readonly Parameter<int?> Points = Parameter.OptionalCount(
        "points",
        2,
        10_000,
        "The number of values of lambda on the path. Unset, 100 for a vector and 20 for a matrix."
    );

    public string Id => regularizer.Id;

    public string Description => regularizer.Description;

    public IReadOnlyList<Parameter> Parameters =>
        [.. regularizer.Parameters, PathParameters.Lambda, Points, PathParameters.Refit];

    public Estimate Fit(Problem problem, FitContext context)
    {
        var penalty = regularizer.ForProblem(problem, context.Settings);
        if (problem.Sigma == 0 && context.Settings.Get(PathParameters.Lambda) is null)
        {
            using var exactFits = solver.OpenFeasibleSet(problem, context);
            exactFits.EnterExactFits();
            return exactFits.Descend(penalty);
        }

        using var session = solver.Open(problem, context);
        if (context.Settings.Get(PathParameters.Lambda) is { } lambda)
        {
            return selector.Refit(problem, context, session.Descend(penalty, lambda));
        }

        double[] grid = session.Lambdas(
            penalty,
            context.Settings.Get(Points) ?? (problem is MatrixProblem ? MatrixPoints : VectorPoints)
        );
        return selector.Choose(problem, context, Path, thinsOut: true);

        IEnumerable<Estimate> Path(Problem part)
        {
            using var own = part == problem ? null : solver.Open(part, context);
            var estimate = (own ?? session).Descend(penalty, 0);
            yield return estimate;

            // No weights are sparser than a vertex, so the path ends at the first one.
            for (int i = 0; i < grid.Length && estimate.Nonzero > part.Limits.FewestNonzero; i++)
            {
                yield return estimate = (own ?? session).Descend(penalty, grid[i]);
            }
        }
    }
}
