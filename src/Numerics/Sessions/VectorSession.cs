using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Penalties;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>Checks what a plugin asks for, and turns the solver's state into estimates.</summary>
internal sealed class VectorSession(VectorProblem problem, FitContext context, ILinearAlgebra algebra) : ISolverSession
{
    /// <summary>
    /// Where a support cannot meet the rows, their pull is so large that it alone ranks the components.
    /// </summary>
    private const double Overriding = 1e100;

    private readonly Region simplex = Region.Under(problem);
    private IConvexSolver? solver;
    private IConvexSolver? orthantSolver;
    private Descent? descent;
    private bool hasStarted;

    private IConvexSolver Solver => solver ??= ConvexSolvers.For(problem.Loss, simplex.Rows, algebra);

    public Estimate Minimize()
    {
        if (SharedTarget.Of(problem.Loss)?.Minimiser is not { } known || !simplex.Holds(known))
        {
            return SolveFromScratch();
        }

        // The solver has not been there, so a descent must take it there first.
        hasStarted = false;
        var fit = new Estimate(known.AsSpan().ToArray(), FitStatus.Optimal);
        context.ObserverOf(problem)?.FoundMinimiser(fit);
        return fit;
    }

    private Estimate SolveFromScratch()
    {
        bool isFirst = !hasStarted;
        Solver.Stepped = context.WantsIterates && isFirst ? TellIterate : null;
        var fit = Solve(default, simplex, FitStatus.Optimal);
        Solver.Stepped = null;
        if (
            isFirst
            && fit.Status == FitStatus.Optimal
            && fit.Nonzero > problem.Rows
            && problem is { Sigma: 0, Loss: SquaredLoss, Floor: null, Limits.Rows.Count: 0 }
        )
        {
            // Many weights fit exactly. A greedy solve is slower, but ends at a sparse truth much more often.
            Solver.Dispose();
            descent = null;
            solver = new QuadraticSolver(QuadraticModel.Of(problem.Loss, [], true, algebra)) { IsGreedy = true };
            fit = Solve(default, simplex, FitStatus.Optimal) is { Status: FitStatus.Optimal } greedy ? greedy : fit;
        }

        context.ObserverOf(problem)?.FoundMinimiser(fit);
        return fit;
    }

    public Estimate Minimize(Subproblem subproblem)
    {
        if (!subproblem.Cost.IsEmpty)
        {
            Vectors.Check(subproblem.Cost.Span, "The cost", problem.Components, "components");
        }

        if (subproblem.MaxNonzero < problem.Components)
        {
            throw new ArgumentException(
                "For a vector, a session takes a support, not a number of weights.",
                nameof(subproblem)
            );
        }

        if (subproblem.SumsToOne)
        {
            return Solve(subproblem.Cost.Span, RegionOf(subproblem), FitStatus.Stationary);
        }

        if (problem.Loss is MixtureLoss)
        {
            throw new DeclinedException("a mixture's likelihood is only rescaled when the sum constraint is dropped");
        }

        orthantSolver ??= ConvexSolvers.For(problem.Loss, sumsToOne: false, algebra);
        var orthant = new Region(
            double.PositiveInfinity,
            subproblem.Support is null && subproblem.MinWeight == 0 ? null : SupportOf(subproblem),
            subproblem.MinWeight
        );
        bool solved = orthantSolver.Solve(subproblem.Cost.Span, orthant, context.Cancellation);
        return new Estimate(orthantSolver.Weights.ToArray(), solved ? FitStatus.Stationary : FitStatus.Limit);
    }

    public Estimate Descend(IRegularizer regularizer, double lambda) => Descend(regularizer, lambda, start: default);

    /// <summary>
    /// The points of a path after the one at λ = 0, where the session must be. Those that repeat the support before
    /// them may be left out.
    /// </summary>
    public IEnumerable<Estimate> Outline(IRegularizer regularizer, double[] lambdas)
    {
        var glide =
            Solver is QuadraticSolver quadratic && simplex.IsUniform && double.IsInfinity(simplex.Cap)
                ? new Glide(quadratic, new Penalty(regularizer, context.Settings, 1), algebra)
                : null;
        for (int i = 0; i < lambdas.Length; i++)
        {
            double reached = i > 0 ? lambdas[i - 1] : 0;
            int passed = descent is { IsStationary: true }
                ? glide?.Along(reached, lambdas.AsSpan(i..^1), context.Cancellation) ?? 0
                : 0;
            i += passed;
            yield return Descend(regularizer, lambdas[i], passed > 0 ? glide!.Weights : default);
        }
    }

    private Estimate Descend(IRegularizer regularizer, double lambda, ReadOnlySpan<double> start)
    {
        if (!hasStarted)
        {
            SolveFromScratch();
        }

        if (Solver.IsEmpty && SolveFromScratch() is { Status: FitStatus.Limit } stuck)
        {
            return stuck;
        }

        var penalty = new Penalty(regularizer, context.Settings, lambda);
        descent?.Restart(penalty);
        descent ??= new Descent(Solver, simplex, penalty, algebra, context.Cancellation);
        if (!start.IsEmpty)
        {
            descent.AnchorAt(start);
        }

        var status = descent.Run();
        var estimate = new Estimate(Solver.Weights.ToArray(), status).WithTuning("lambda", lambda);
        context.ObserverOf(problem)?.Iterate(() => estimate);
        return estimate;
    }

    public double[] Lambdas(IRegularizer regularizer, int count)
    {
        var grid = LambdaGrid.Find(problem, this, regularizer, context.Settings, count);
        Minimize();
        return grid;
    }

    public void Dispose()
    {
        solver?.Dispose();
        orthantSolver?.Dispose();
    }

    private void TellIterate() =>
        context.ObserverOf(problem)?.Iterate(() => new Estimate(Solver.Weights.ToArray(), FitStatus.Stationary));

    private Estimate Solve(ReadOnlySpan<double> cost, Region region, FitStatus success)
    {
        bool solved = Solver.Solve(cost, region, context.Cancellation);
        hasStarted = true;
        if (Solver.IsEmpty)
        {
            return Inadmissible(region);
        }

        if (!solved && region.Rows?.AreMetBy(Solver.Weights) == false)
        {
            // Rounding has stopped the solver short of the rows, so any weights that meet them must do.
            double[]? spread = LinearMinimum.Spread(region, problem.Components, _ => true);
            return spread is null ? Inadmissible(region) : new Estimate(spread, FitStatus.Limit);
        }

        solved =
            solved
            || Certificate.Of(problem.Loss, Solver.Weights, region, cost, tangents: Solver.Tangents).ProvesOptimality;
        var estimate = new Estimate(Solver.Weights.ToArray(), solved ? success : FitStatus.Limit);
        estimate = Solver.Tangents is null ? estimate : estimate.WithTangents(Solver.Tangents);
        if (region.Rows is null)
        {
            return estimate;
        }

        double[] prices = region.Rows.InOwnUnits(Solver.Multipliers);
        estimate = estimate.WithRowPrices(prices);
        bool isOnFloor =
            problem.Floor is { } floor
            && prices[^1] > 0
            && Vectors.Dot(floor.Values.Span, Solver.Weights) <= floor.Minimum + floor.Slack;
        return isOnFloor ? estimate.WithTuning(LinearFloor.Multiplier, prices[^1]) : estimate;
    }

    /// <summary>The answer for an empty region: weights on its support, which say what is missing.</summary>
    private Estimate Inadmissible(Region region)
    {
        var estimate = new Estimate(region.Middle(problem.Components), FitStatus.Limit);
        if (
            ((Solver as QuadraticSolver)?.Obstacle ?? LinearMinimum.Obstacle(region, problem.Components))
            is not { } obstacle
        )
        {
            return estimate;
        }

        Vectors.Scale(Overriding, obstacle);
        return estimate.WithRowPrices(region.Rows!.InOwnUnits(obstacle));
    }

    private int[] SupportOf(Subproblem subproblem)
    {
        int[] support = [.. subproblem.Support ?? Enumerable.Range(0, problem.Components)];
        bool ascends = true;
        for (int i = 1; i < support.Length; i++)
        {
            ascends &= support[i] > support[i - 1];
        }

        support = ascends ? support : [.. support.Distinct()];
        if (support.Length == 0 || support.AsSpan().ContainsAnyExceptInRange(0, problem.Components - 1))
        {
            throw new ArgumentException(
                $"A support needs components between 0 and {problem.Components - 1}.",
                nameof(subproblem)
            );
        }

        return support;
    }

    private Region RegionOf(Subproblem subproblem)
    {
        if (subproblem is { Support: null, MinWeight: 0, Holds: false })
        {
            return simplex;
        }

        int[] support = SupportOf(subproblem);
        support = problem.Limits.IsUniform ? support : [.. support.Union(problem.Limits.Required)];
        double least = subproblem.Holds
            ? Math.Max(subproblem.MinWeight, problem.Limits.MinWeight)
            : subproblem.MinWeight;
        if (!problem.Limits.IsUniform && least >= 0)
        {
            return subproblem.Holds
                ? simplex.Holding(support, problem, least)
                : simplex.On(support, _ => least, problem.Components);
        }

        var limits = new WeightLimits { MaxWeight = problem.Limits.MaxWeight, MinWeight = least };
        if (!(limits.MinWeight >= 0) || support.Length < limits.FewestNonzero || support.Length > limits.MostNonzero)
        {
            throw new DeclinedException(
                FormattableString.Invariant(
                    $"{support.Length} weights between {limits.MinWeight} and {limits.MaxWeight} cannot sum to 1"
                )
            );
        }

        return simplex with
        {
            Support = support,
            MinWeight = least,
        };
    }
}
