using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Portfolio;

namespace SparseSimplex;

/// <summary>Chooses a portfolio without short positions. It is <c>simplex portfolio</c>.</summary>
public sealed record PortfolioRequest : JobRequest<PortfolioResult>
{
    /// <summary>A column of prices for each asset. Rows without dates must be oldest first.</summary>
    public DataSource? Prices { get; init; }

    /// <summary>Whether that table holds returns, and not prices.</summary>
    public bool Returns { get; init; }

    /// <summary>Whether to take logarithmic returns from the prices.</summary>
    public bool LogReturns { get; init; }

    /// <summary>
    /// A column whose returns are followed as closely as possible, in place of minimising the risk.
    /// </summary>
    public string? Track { get; init; }

    /// <summary>Minimises the risk minus this times the mean return.</summary>
    public double? Tau { get; init; }

    /// <summary>The least mean return per period, such as 0.002.</summary>
    public double? MinReturn { get; init; }

    /// <summary>Whether to seek the greatest ratio of the return above <see cref="RiskFree"/> to the risk.</summary>
    public bool MaxSharpe { get; init; }

    /// <summary>The risk-free rate per period, for every Sharpe ratio. Null is zero.</summary>
    public double? RiskFree { get; init; }

    /// <summary>
    /// A limit on the volatility. Without <see cref="MaxSharpe"/>, the goal is the highest return within it.
    /// </summary>
    public double? MaxVolatility { get; init; }

    /// <summary>What counts as risk.</summary>
    public PortfolioRisk Risk { get; init; }

    /// <summary>The CVaR is the mean of the losses beyond this share of them. Null is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>Whether the least return, the risk-free rate and the limit on volatility are yearly.</summary>
    public bool Annual { get; init; }

    /// <summary>The number of periods in a year. Null takes it from the dates.</summary>
    public double? PeriodsPerYear { get; init; }

    /// <summary>Today's weights or values, by asset.</summary>
    public DataSource? Holdings { get; init; }

    /// <summary>
    /// A limit on half the summed change from <see cref="Holdings"/>, and on that of each refit of a walk.
    /// </summary>
    public double? MaxTurnover { get; init; }

    /// <summary>Out of sample: what is paid for each unit that is bought or sold, such as 0.001.</summary>
    public double? Cost { get; init; }

    /// <summary>Out of sample: whether weights move with the prices between two fits.</summary>
    public bool Drift { get; init; }

    /// <summary>The number of points of the efficient frontier to trace.</summary>
    public int? Frontier { get; init; }

    /// <summary>Whether to shrink the covariance towards the identity, as Ledoit and Wolf do.</summary>
    public bool Shrink { get; init; }

    /// <summary>
    /// Refits every so many periods on the last <see cref="JobRequest.Train"/> returns, and reports how that fares.
    /// </summary>
    public int? WalkForward { get; init; }

    /// <summary>In place of the prices: a covariance matrix.</summary>
    public DataSource? Covariance { get; init; }

    /// <summary>With a covariance: the mean returns.</summary>
    public DataSource? Mean { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Prices, Covariance, Mean, Holdings];

    internal override bool TakesPairwise => true;

    internal override bool TakesLoss => true;

    internal override void Check()
    {
        base.Check();
        PortfolioRules.Check(this);
    }

    internal override IWorkload Open(JobSession session)
    {
        var goals = new Goals
        {
            Risk = new RiskMeasure(Risk, Confidence ?? RiskMeasure.UsualConfidence, Shrink),
            Tau = Tau ?? 0,
            MinReturn = MinReturn,
            MaxSharpe = MaxSharpe,
            RiskFree = RiskFree ?? 0,
            MaxVolatility = MaxVolatility,
            Frontier = Frontier,
            PeriodsPerYear = PeriodsPerYear,
            IsAnnual = Annual,
        };
        var trading = new Trading
        {
            Holdings = Holdings?.Called(nameof(Holdings)),
            MaxTurnover = MaxTurnover,
            Cost = Cost ?? 0,
            Drifts = Drift,
        };
        if (Prices is not null)
        {
            var history = new History(new SeriesKind(Returns, LogReturns), Track, WalkForward) { Trading = trading };
            return new OneTarget(
                session,
                new HistoryJob(Prices.Called(nameof(Prices)), history, goals, session.Options, session.Host.Algebra)
            );
        }

        var job = new CovarianceJob(
            Covariance!.Called(nameof(Covariance)),
            Mean?.Called(nameof(Mean)),
            goals,
            trading,
            session.Options,
            session.Host.Algebra
        );
        return new OneTarget(session, job);
    }
}
