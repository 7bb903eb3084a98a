using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>
/// A portfolio's problem, with the mean returns of its assets. Those are empty if they are not known.
/// </summary>
internal sealed record Market(VectorProblem Problem, ReadOnlyMemory<double> Means)
{
    /// <summary>The mean returns that a loss knows, if it has the returns.</summary>
    public static ReadOnlyMemory<double>? MeansOf(Loss loss) =>
        loss is ReturnsLoss own ? own.Means : (loss as MeanVarianceLoss)?.Means;

    public double ReturnOf(ReadOnlyMemory<double> weights) => Vectors.Dot(Means.Span, weights.Span);

    /// <summary>The highest return that was found within the limits.</summary>
    public double? HighestReturn() => Reach.Highest(Means, Problem.Limits);

    public VectorProblem WithTau(double tau) =>
        Problem.WithLoss(
            Problem.Loss switch
            {
                MeanVarianceLoss own => own.WithTau(tau),
                ReturnsLoss own => own.With(own.Returns, tau),
                var own => Covariance(((QuadraticLoss)own).Quadratic, Means, tau),
            }
        );

    public VectorProblem WithFloor(double least) =>
        Problem.WithLimits(Problem.Limits, new LinearFloor(Means, least) { IsOnMeans = Problem.Rows > 0 });

    /// <summary>The risk of one asset alone.</summary>
    public double RiskOf(int asset)
    {
        var weights = new double[Problem.Components];
        weights[asset] = 1;
        return Problem.Loss.Value(weights);
    }

    /// <summary>β'Σβ − τμ'β.</summary>
    public static QuadraticLoss Covariance(ColumnMatrix covariance, ReadOnlyMemory<double> means, double tau)
    {
        var linear = new double[covariance.Columns];
        Vectors.AddScaled(tau / 2, means.Span, linear);
        return new QuadraticLoss(covariance, linear);
    }
}
