using SparseSimplex.Files.Tables;
using SparseSimplex.Jobs.Portfolio;

namespace SparseSimplex;

/// <summary>
/// How a portfolio fared over some periods, after any costs. Figures are per period unless they say otherwise.
/// </summary>
public sealed class PortfolioPerformance
{
    private readonly Goals goals;

    /// <param name="returns">The portfolio's returns.</param>
    /// <param name="index">Those of the tracked column over the same periods, if there is one.</param>
    /// <param name="goals">The risk-free rate and the calendar.</param>
    internal PortfolioPerformance(
        ReadOnlySpan<double> returns,
        ReadOnlySpan<double> index = default,
        Goals? goals = null
    )
    {
        this.goals = goals ?? new Goals();
        Return = Vectors.Sum(returns) / returns.Length;
        Volatility = Series.Deviation(returns);
        TrackingError = index.IsEmpty ? null : Math.Sqrt(Vectors.SquaredDistance(index, returns) / returns.Length);
    }

    /// <summary>The mean return.</summary>
    public double Return { get; }

    /// <summary>The standard deviation of the return.</summary>
    public double Volatility { get; }

    /// <summary>The return, less any risk-free rate, divided by the volatility.</summary>
    public double Sharpe => (Return - goals.RiskFree) / Volatility;

    /// <inheritdoc cref="PortfolioResult.AnnualReturn"/>
    public double? AnnualReturn => Return * goals.PeriodsPerYear;

    /// <inheritdoc cref="PortfolioResult.AnnualVolatility"/>
    public double? AnnualVolatility => Volatility * goals.RootOfYear;

    /// <inheritdoc cref="PortfolioResult.AnnualSharpe"/>
    public double? AnnualSharpe => Sharpe * goals.RootOfYear;

    /// <summary>
    /// With <see cref="PortfolioRequest.Track"/>: the root of the mean squared difference from that column's returns.
    /// </summary>
    public double? TrackingError { get; }

    /// <summary>
    /// What one unit has become after each period. It is NaN from a loss of more than everything on, as of returns in
    /// percent.
    /// </summary>
    public IReadOnlyList<double> Wealth { get; internal init; } = [];

    /// <summary>The largest share of the wealth that was lost from an earlier peak.</summary>
    public double MaxDrawdown
    {
        get
        {
            double peak = 1;
            double largest = 0;
            foreach (double wealth in Wealth)
            {
                peak = Math.Max(peak, wealth);
                largest = Math.Max(largest, 1 - (wealth / peak));
            }

            return largest;
        }
    }
}
