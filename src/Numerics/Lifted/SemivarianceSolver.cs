using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Lifted;

/// <summary>The semivariance is a loss of one prediction on the centred returns, and the reward is a cost.</summary>
internal sealed class SemivarianceSolver(SemivarianceLoss loss, ILinearAlgebra algebra)
    : LiftedSolver(loss, new PointwiseSolver(Pointwise(loss), sumsToOne: true, algebra))
{
    public override int[] FreeComponents() => Inner.FreeComponents();

    protected override Region Lift(Region bounds) => bounds;

    protected override double[] Lift(ReadOnlySpan<double> cost)
    {
        double[] total = Array.ConvertAll(loss.Means, mean => -loss.Tau * mean);
        Vectors.AddScaled(1, cost, total);
        return total;
    }

    protected override double[] Lower(ReadOnlySpan<double> answer, Region bounds) => answer.ToArray();

    private static PointwiseLoss Pointwise(SemivarianceLoss loss)
    {
        var shortfall = new LossFunction(
            (deviation, _) => deviation * Math.Min(deviation, 0),
            (deviation, _) => 2 * Math.Min(deviation, 0)
        )
        {
            Curvature = (deviation, _) => deviation <= 0 ? 2 : 0,
        };
        return new PointwiseLoss(loss.Returns.Centred(), new double[loss.Rows], shortfall);
    }
}
