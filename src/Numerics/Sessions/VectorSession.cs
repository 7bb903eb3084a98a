using SparseSimplex.Numerics.Likelihood;
using SparseSimplex.Numerics.Penalties;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>Checks what a plugin asks for, and turns the solver's state into estimates.</summary>
internal sealed class VectorSession(VectorProblem problem, FitContext context, ILinearAlgebra algebra) : ISolverSession
{
    private readonly Region simplex = Region.Under(problem.Limits);
    private IConvexSolver solver = problem.Floor is { } floor
        ? new FloorSolver(Solver(problem.Loss, sumsToOne: true, algebra), problem.Loss, floor)
        : Solver(problem.Loss, sumsToOne: true, algebra);
    private IConvexSolver? orthantSolver;
    private bool hasStarted;

    public Estimate Minimize()
    {
        bool isFirst = !hasStarted;
        solver.Stepped = context.WantsIterates && isFirst ? TellIterate : null;
        var fit = Solve(default, simplex, FitStatus.Optimal);
        solver.Stepped = null;
        if (
            isFirst
            && fit.Status == FitStatus.Optimal
            && fit.Nonzero > problem.Rows
            && problem is { Sigma: 0, Loss: SquaredLoss, Floor: null }
        )
        {
            // Many weights fit exactly. A greedy solve is slower, but ends at a sparse truth much more often.
            solver.Dispose();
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

        orthantSolver ??= Solver(problem.Loss, sumsToOne: false, algebra);
        var orthant = new Region(
            double.PositiveInfinity,
            subproblem.Support is null && subproblem.MinWeight == 0 ? null : SupportOf(subproblem),
            subproblem.MinWeight
        );
        bool solved = orthantSolver.Solve(subproblem.Cost.Span, orthant, context.Cancellation);
        return new Estimate(orthantSolver.Weights.ToArray(), solved ? FitStatus.Stationary : FitStatus.Limit);
    }

    public Estimate Descend(IRegularizer regularizer, double lambda)
    {
        if (!hasStarted)
        {
            Minimize();
        }

        var status = new Descent(
            solver,
            simplex,
            new Penalty(regularizer, context.Settings, lambda),
            algebra,
            context.Cancellation
        ).Run();
        var estimate = new Estimate(solver.Weights.ToArray(), status).WithTuning("lambda", lambda);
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
        solver.Dispose();
        orthantSolver?.Dispose();
    }

    private static IConvexSolver Solver(Loss loss, bool sumsToOne, ILinearAlgebra algebra) =>
        loss switch
        {
            IRowLoss => new NewtonSolver(loss, sumsToOne, algebra),
            PointwiseLoss pointwise => new PointwiseSolver(pointwise, sumsToOne, algebra),
            _ => new QuadraticSolver(QuadraticModel.Of(loss, [], sumsToOne, algebra)),
        };

    private void TellIterate() =>
        context.ObserverOf(problem)?.Iterate(() => new Estimate(solver.Weights.ToArray(), FitStatus.Stationary));

    private Estimate Solve(ReadOnlySpan<double> cost, Region region, FitStatus success)
    {
        bool solved =
            solver.Solve(cost, region, context.Cancellation)
            || (
                problem.Floor is null
                && Certificate
                    .Of(problem.Loss, solver.Weights, region, cost, tangents: solver.Tangents)
                    .ProvesOptimality
            );
        hasStarted = true;
        var estimate = new Estimate(solver.Weights.ToArray(), solved ? success : FitStatus.Limit);
        estimate = solver.Tangents is null ? estimate : estimate.WithTangents(solver.Tangents);
        return solver is FloorSolver { Multiplier: > 0 and var multiplier }
            ? estimate.WithTuning(LinearFloor.Multiplier, multiplier)
            : estimate;
    }

    private int[] SupportOf(Subproblem subproblem)
    {
        int[] support = [.. subproblem.Support?.Distinct() ?? Enumerable.Range(0, problem.Components)];
        if (support.Length == 0 || support.Any(component => (uint)component >= problem.Components))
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
        if (subproblem.Support is null && subproblem.MinWeight == 0)
        {
            return simplex;
        }

        int[] support = SupportOf(subproblem);
        var limits = new WeightLimits { MaxWeight = problem.Limits.MaxWeight, MinWeight = subproblem.MinWeight };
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
            MinWeight = subproblem.MinWeight,
        };
    }
}
