using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary><c>simplex portfolio</c> on a given covariance matrix and mean returns.</summary>
internal sealed class CovarianceJob : PortfolioJob
{
    private readonly ColumnMatrix covariance;
    private readonly double[]? means;
    private readonly JobOptions options;
    private readonly Holdings? holdings;
    private readonly WeightLimits limits;

    public CovarianceJob(
        DataSource source,
        DataSource? meanSource,
        Goals goals,
        Trading trading,
        JobOptions options,
        ILinearAlgebra algebra
    )
    {
        this.options = options;
        Goals = goals.PerPeriod(fromDates: null);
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

        holdings = trading.Holdings is { } held ? Holdings.Read(held, Names, options.Read) : null;
        limits = trading.Limit(options.LimitsOn(Names), holdings?.Weights);
        RequireReachableGoal();
    }

    public override IReadOnlyList<string> Names { get; }

    protected override Goals Goals { get; }

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        var weights = fit.Weights.Span;
        return new PortfolioResult(outcome, Goals)
        {
            Return = means is null ? null : Vectors.Dot(means, weights),
            Volatility = Math.Sqrt(VarianceOf(weights)),
            Trades = holdings?.TradesTo(weights.ToArray(), Names),
            Assets = AssetsAlone(),
            Frontier = TraceFrontier(fit, followUp),
        };
    }

    protected override Market PoseMarket()
    {
        var floor = Goals.MinReturn is { } minimum ? new LinearFloor(means, minimum) : null;
        var problem = options.Pose(Market.Covariance(covariance, means, Goals.Tau), Names, inTimeOrder: false);
        return new Market(problem.WithLimits(limits, floor), means);
    }

    protected override double VarianceOf(ReadOnlySpan<double> weights) =>
        Math.Max(0, Vectors.Dot(weights, covariance.Combine(weights)));
}
