namespace SparseSimplex.WeightedL1;

/// <summary>
/// The common heuristic: drop the sum constraint so that the lasso works, minimise R/2 + λ Σβ over β ≥ 0, and
/// normalise.
/// </summary>
public sealed class NormalizedL1(
    ISimplexSolver solver,
    IModelSelector selector,
    IProjections projections,
    ILinearPrograms programs
) : IEstimator<VectorProblem>
{
    /// <summary>The grid of λ, as shares of the value that makes all weights zero.</summary>
    private const double LowestShare = 1e-3;
    private const double HighestShare = 0.9;

    /// <summary>The number of values in that grid.</summary>
    private const int GridPoints = 30;

    /// <summary>A linear program's weight below this is a zero that rounding has moved.</summary>
    private const double Dust = 1e-11;

    private static readonly Parameter<string> Normalization = Parameter.Choice(
        "normalize",
        ["divide", "project"],
        "Divide by the sum, or project on the simplex."
    );

    private static readonly Parameter<double?> Lambda = Parameter.OptionalNumber(
        "lambda",
        0,
        double.MaxValue,
        "The penalty's weight. Unset, it is the noise level for a squared loss, and else selected."
    );

    private static readonly Parameter<bool> Fixed = Parameter.Flag(
        "fixed",
        false,
        "Take the noise level for an unset lambda on a density too, and select nothing."
    );

    public string Id => "l1-normalized";

    public string Description => "The non-negative lasso, scaled to sum to one: the baseline that the others beat";

    public IReadOnlyList<Parameter> Parameters => [Lambda, Normalization, Fixed];

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        if (problem.Loss is MeanVarianceLoss or QuadraticLoss { Sample: null } or MixtureLoss)
        {
            throw new DeclinedException(
                problem.Loss is MixtureLoss
                    ? "on a likelihood, the l1 penalty only rescales the weights of erm"
                    : "without the sum constraint, the portfolio of least variance is empty"
            );
        }

        double? given = context.Settings.Get(Lambda);
        if (problem.Loss is SquaredLoss loss && problem.Sigma == 0 && given is null)
        {
            return Normalized(LeastSumOfExactFits(loss, context), problem, context);
        }

        if (
            given is not null
            || context.Settings.Get(Fixed)
            || (problem.Loss is SquaredLoss && problem.Limits.MaxNonzero is null)
        )
        {
            return Path(problem, [given ?? selector.NoiseLevel(problem, context)], context).First();
        }

        // From λ = max(−∇R(0))/2 on, all weights are zero.
        var gradient = new double[problem.Components];
        problem.Loss.Gradient(new double[problem.Components], gradient);
        double highest = Math.Max(0, -gradient.Min() / 2);
        if (!double.IsFinite(highest))
        {
            throw new DeclinedException("this loss is infinite at zero weights, where the lasso's path starts");
        }

        double[] grid = [.. PathParameters.Grid(LowestShare * highest, HighestShare * highest, GridPoints).Reverse()];
        bool mustRefit = problem.Limits is not { IsConvex: true, IsUniform: true };
        return selector.Choose(
            problem,
            context with
            {
                Settings = context.Settings.With(PathParameters.Refit, mustRefit),
            },
            part => Path(part, grid, context)
        );
    }

    private IEnumerable<Estimate> Path(VectorProblem problem, double[] lambdas, FitContext context)
    {
        using var session = solver.Open(problem, context);
        int yielded = 0;
        for (int i = 0; i < lambdas.Length; i++)
        {
            // The first answer that is not zero stands in for those before it.
            var lasso = session.Minimize(
                new Subproblem
                {
                    Cost = Enumerable.Repeat(2 * lambdas[i], problem.Components).ToArray(),
                    SumsToOne = false,
                }
            );
            for (; (lasso.Nonzero > 0 || i == lambdas.Length - 1) && yielded <= i; yielded++)
            {
                yield return Normalized(lasso.WithTuning("lambda", lambdas[i]), problem, context);
            }
        }
    }

    // The lasso's limit as λ falls to zero.
    private Estimate LeastSumOfExactFits(SquaredLoss loss, FitContext context)
    {
        using var program = programs.Open(loss.Design, context);
        for (int row = 0; row < loss.Rows; row++)
        {
            program.BoundRow(row, loss.Response.Span[row], loss.Response.Span[row]);
        }

        var status = program.Minimize([.. Enumerable.Repeat(1.0, loss.Components)]);
        if (status == LinearStatus.Limit && context.Cancellation.IsCancellationRequested)
        {
            return new Estimate(new double[loss.Components], FitStatus.Limit);
        }

        if (status != LinearStatus.Optimal)
        {
            throw new DeclinedException("it found no non-negative weights that fit the data exactly");
        }

        return new Estimate(
            program.Solution.ToArray().Select(weight => weight < Dust ? 0 : weight).ToArray(),
            FitStatus.Stationary
        );
    }

    private Estimate Normalized(Estimate lasso, VectorProblem problem, FitContext context)
    {
        double[] weights = lasso.Weights.ToArray();
        if (context.Settings.Get(Normalization) == "project")
        {
            projections.OntoSimplex(weights, problem.Limits.MaxWeight);
            return lasso.WithWeights(weights);
        }

        double sum = weights.Sum();
        if (sum == 0)
        {
            if (lasso.Status != FitStatus.Limit)
            {
                throw new DeclinedException("the lasso sets every weight to zero, so there is no sum to divide by");
            }

            // Out of time, the solver's feasible start is all there is.
            using var session = solver.Open(problem, context);
            return session.Minimize().WithStatus(FitStatus.Limit);
        }

        return lasso.WithWeights(weights.Select(weight => weight / sum).ToArray());
    }
}
