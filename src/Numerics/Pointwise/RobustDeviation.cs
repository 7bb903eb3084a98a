using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Pointwise;

/// <summary>The scale of a target's noise, from the residuals of least absolute deviations.</summary>
internal static class RobustDeviation
{
    private static readonly LossFunction Absolute = new(
        (prediction, response) => Math.Abs(prediction - response),
        (prediction, response) => Math.Sign(prediction - response)
    )
    {
        Curvature = (_, _) => 0,
    };

    public static double Of(
        ColumnMatrix design,
        ReadOnlyMemory<double> response,
        ILinearAlgebra algebra,
        CancellationToken cancellation
    )
    {
        var loss = new PointwiseLoss(design, response, Absolute);
        using var solver = new PointwiseSolver(loss, sumsToOne: true, algebra);
        solver.Solve([], Region.Under(WeightLimits.None), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new Scatter(loss, solver.Weights).Deviation;
    }
}
