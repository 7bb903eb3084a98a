using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Portfolio;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>Chooses a portfolio without short positions. It is <c>simplex portfolio</c>.</summary>
public sealed record PortfolioRequest : JobRequest<PortfolioResult>
{
    private const int MostFrontierPoints = 100_000;

    /// <summary>A column of prices for each asset. Rows without dates must be oldest first.</summary>
    public DataSource? Prices { get; init; }

    /// <summary>Whether that table holds returns, and not prices.</summary>
    public bool Returns { get; init; }

    /// <summary>Whether to take logarithmic returns from the prices.</summary>
    public bool LogReturns { get; init; }

    /// <summary>
    /// A column whose returns are followed as closely as possible, in place of minimising the variance.
    /// </summary>
    public string? Track { get; init; }

    /// <summary>Minimises the variance minus this times the mean return.</summary>
    public double? Tau { get; init; }

    /// <summary>The least mean return per period, such as 0.002.</summary>
    public double? MinReturn { get; init; }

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

    internal override IEnumerable<DataSource?> Sources => [Prices, Covariance, Mean];

    internal override bool TakesLoss => true;

    internal override void Check()
    {
        base.Check();
        Rules.RequireRange("--tau", Tau, 0);
        Rules.RequireRange("--min-return", MinReturn);
        Rules.RequireRange("--frontier", Frontier, 2, MostFrontierPoints);
        Rules.RequireRange("--walk-forward", WalkForward, 1);
        CheckSources();
        if (Track is null)
        {
            Rules.Refuse("without --track", new("--sigma", Sigma), new("--loss", !IsSquared));
        }
        else
        {
            Rules.Refuse("with --track", new("--tau", Tau), new("--shrink", Shrink), new("--frontier", Frontier));
        }

        if (Returns)
        {
            Rules.Refuse("with --returns, which takes the table as it is", new Setting("--log-returns", LogReturns));
        }

        if (Frontier is not null)
        {
            Rules.Refuse("with --frontier", new Setting("--tau", Tau));
        }

        if (Train is null)
        {
            Rules.Refuse("without --train, which gives its window", new Setting("--walk-forward", WalkForward));
        }
    }

    internal override IWorkload Open(JobSession session)
    {
        var goals = new Goals(Tau ?? 0, MinReturn, Frontier);
        if (Prices is not null)
        {
            var history = new History(new SeriesKind(Returns, LogReturns), Track, Shrink, WalkForward);
            return new OneTarget(
                session,
                new HistoryJob(Prices.Called(nameof(Prices)), history, goals, session.Options)
            );
        }

        var job = new CovarianceJob(
            Covariance!.Called(nameof(Covariance)),
            Mean?.Called(nameof(Mean)),
            goals,
            session.Options,
            session.Host.Algebra
        );
        return new OneTarget(session, job);
    }

    private void CheckSources()
    {
        if ((Prices is null) == (Covariance is null))
        {
            throw new InvalidInputException("Give either PRICES or --covariance F.");
        }

        if (Covariance is null)
        {
            Rules.Refuse("without --covariance", new Setting("--mean", Mean));
            return;
        }

        Rules.Refuse(
            "with --covariance",
            new("--returns", Returns),
            new("--log-returns", LogReturns),
            new("--track", Track),
            new("--shrink", Shrink),
            new("--walk-forward", WalkForward),
            new("--train", Train),
            new("--missing", Read.Missing != MissingPolicy.Refuse)
        );
        if (Mean is null)
        {
            Rules.Refuse(
                "without the mean returns, which --mean gives",
                new("--min-return", MinReturn),
                new("--frontier", Frontier),
                new("--tau", Tau > 0)
            );
        }
    }
}
