using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary><c>simplex portfolio</c> on a given covariance matrix and mean returns.</summary>
internal sealed class CovarianceJob : PortfolioJob
{
    private readonly ColumnMatrix covariance;
    private readonly double[]? means;

    public CovarianceJob(
        DataSource source,
        DataSource? meanSource,
        Goals goals,
        JobOptions options,
        ILinearAlgebra algebra
    )
        : base(goals, options)
    {
        var files = CovarianceFiles.Read(source, meanSource, options);
        Names = files.Names;
        means = files.Means;
        try
        {
            covariance = new QuadraticLoss(
                new(Names.Count, Names.Count, files.Covariance),
                new double[Names.Count]
            ).Quadratic;
            Convexity.Require(covariance, algebra);
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException($"{source}: {fault.Message}", fault);
        }
    }

    public override IReadOnlyList<string> Names { get; }

    protected override ReadOnlyMemory<double> Means => means;

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        var weights = fit.Weights.Span;
        double variance = Math.Max(0, Vectors.Dot(weights, covariance.Combine(weights)));
        return new PortfolioResult(outcome)
        {
            Return = means is null ? null : Vectors.Dot(means, weights),
            Volatility = Math.Sqrt(variance),
            Frontier = TraceFrontier(fit, followUp),
        };
    }

    protected override Problem PoseFor(double? minReturn)
    {
        double[] linear = means?.Select(mean => Goals.Tau * mean / 2).ToArray() ?? new double[Names.Count];
        var floor = minReturn is { } minimum ? new LinearFloor(means, minimum) : null;
        return Options.Pose(new QuadraticLoss(covariance, linear), Names, inTimeOrder: false, floor);
    }
}
