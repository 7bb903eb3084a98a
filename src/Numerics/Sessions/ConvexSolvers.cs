using SparseSimplex.Numerics.Likelihood;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

internal static class ConvexSolvers
{
    /// <summary>The solver for a loss.</summary>
    public static IConvexSolver For(Loss loss, bool sumsToOne, ILinearAlgebra algebra) =>
        loss switch
        {
            IRowLoss => new NewtonSolver(loss, sumsToOne, algebra),
            PointwiseLoss pointwise => new PointwiseSolver(pointwise, sumsToOne, algebra),
            _ => new QuadraticSolver(
                QuadraticModel.Of(loss, [], sumsToOne, algebra),
                sumsToOne ? SharedTarget.Of(loss)?.Minimiser : null
            ),
        };
}
