using SparseSimplex.Numerics.Lifted;
using SparseSimplex.Numerics.Likelihood;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

internal static class ConvexSolvers
{
    /// <summary>The solver for a loss on the simplex, in regions with these rows.</summary>
    public static IConvexSolver For(Loss loss, RowSet? rows, ILinearAlgebra algebra) =>
        rows?.Purchases is { } purchases
            ? new TurnoverSolver(loss, purchases, parts => For(parts, sumsToOne: true, algebra), algebra)
            : For(loss, sumsToOne: true, algebra);

    /// <summary>The solver for a loss.</summary>
    public static IConvexSolver For(Loss loss, bool sumsToOne, ILinearAlgebra algebra) =>
        loss switch
        {
            ReturnsLoss when !sumsToOne => throw new DeclinedException(
                "without the sum constraint, the portfolio of least risk is empty"
            ),
            SemivarianceLoss semivariance => new SemivarianceSolver(semivariance, algebra),
            TailLoss tail => new TailSolver(tail, algebra),
            IRowLoss => new NewtonSolver(loss, sumsToOne, algebra),
            PointwiseLoss pointwise => new PointwiseSolver(pointwise, sumsToOne, algebra),
            _ => new QuadraticSolver(
                QuadraticModel.Of(loss, [], sumsToOne, algebra),
                sumsToOne ? SharedTarget.Of(loss)?.Minimiser : null
            ),
        };
}
