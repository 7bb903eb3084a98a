using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>How a portfolio fared after the fitted periods.</summary>
/// <param name="Held">With the weights of the first fit.</param>
/// <param name="Equal">With equal weights.</param>
/// <param name="Start">The number of periods before.</param>
/// <param name="Labels">Those of the rows at the start and after each period, if the data have any.</param>
internal sealed record Backtest(PortfolioPerformance Held, PortfolioPerformance Equal, int Start, RowLabels? Labels)
{
    /// <summary>With the weights of a walk forward.</summary>
    public PortfolioPerformance? Refitted { get; init; }

    public IReadOnlyList<Rebalance>? Rebalances { get; init; }
}
