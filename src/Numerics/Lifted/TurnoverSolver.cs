using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Lifted;

/// <summary>Solves under a limit on turnover, on the parts of <see cref="Purchases"/>.</summary>
/// <param name="loss">The risk.</param>
/// <param name="purchases">The parts.</param>
/// <param name="open">Makes the solver for a risk.</param>
/// <param name="algebra">The backend.</param>
internal sealed class TurnoverSolver(
    Loss loss,
    Purchases purchases,
    Func<Loss, IConvexSolver> open,
    ILinearAlgebra algebra
) : LiftedSolver(loss, open(OnParts(loss, purchases.Owners, algebra)))
{
    protected override Region Lift(Region bounds) => purchases.Lift(bounds);

    protected override double[] Lift(ReadOnlySpan<double> cost) => purchases.Repeat(cost);

    protected override double[] Lower(ReadOnlySpan<double> answer, Region bounds) => purchases.Join(answer, bounds);

    private static Loss OnParts(Loss loss, int[] owners, ILinearAlgebra algebra) =>
        loss switch
        {
            SquaredLoss own => new SquaredLoss(own.Design.SelectColumns(owners), own.Response),
            PointwiseLoss own => new PointwiseLoss(own.Design.SelectColumns(owners), own.Response, own.Function),
            ReturnsLoss own => own.With(own.Returns.SelectColumns(owners), own.Tau),
            MeanVarianceLoss { Ridge: 0 } own => new MeanVarianceLoss(own.Returns.SelectColumns(owners), own.Tau),
            _ when loss.ToQuadratic(algebra) is { } own => new QuadraticLoss(
                own.Quadratic.SelectColumns(owners).SelectRows(owners),
                Vectors.Gather(own.Linear.Span, owners)
            ),
            _ => throw new DeclinedException("a likelihood takes no limit on turnover"),
        };
}
