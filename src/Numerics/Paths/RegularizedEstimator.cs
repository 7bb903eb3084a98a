using SparseSimplex.Numerics.Sessions;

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
        IEnumerable<Estimate> Path(Problem part)
        {
            using var own = part == problem ? null : solver.Open(part, context);
            var used = own ?? session;
            foreach (var point in UpToVertex(part, used, penalty, grid.Select(each => used.Descend(penalty, each))))
            {
                yield return point;
            }
        }

        var outline = session is VectorSession vector
            ? UpToVertex(problem, session, penalty, vector.Outline(penalty, grid))
            : null;
        return selector.Choose(problem, context, Path, outline);
    }

    /// <summary>
    /// The point at λ = 0, and the later ones. No weights are sparser than a vertex, so they end at one.
    /// </summary>
    private static IEnumerable<Estimate> UpToVertex(
        Problem problem,
        ISolverSession session,
        IRegularizer penalty,
        IEnumerable<Estimate> later
    )
    {
        foreach (var point in later.Prepend(session.Descend(penalty, 0)))
        {
            yield return point;
            if (point.Nonzero <= problem.Limits.FewestNonzero)
            {
                yield break;
            }
        }
    }
}
