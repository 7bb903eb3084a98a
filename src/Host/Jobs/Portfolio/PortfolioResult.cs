using SparseSimplex.Jobs.Portfolio;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex;

/// <summary>A portfolio, and how it fares. Figures are per period unless they say otherwise.</summary>
public sealed class PortfolioResult : JobResult
{
    internal PortfolioResult(Outcome outcome, Goals goals)
        : base(outcome) => Goals = goals;

    /// <summary>The mean return on the fitted periods. It is null for a covariance without means.</summary>
    public double? Return { get; internal init; }

    /// <summary>The standard deviation of the return on the fitted periods.</summary>
    public double Volatility { get; internal init; }

    /// <summary>The return, less any risk-free rate, divided by the volatility.</summary>
    public double? Sharpe => (Return - Goals.RiskFree) / Volatility;

    /// <summary>The number of periods in a year, as given or from the dates; or null.</summary>
    public double? PeriodsPerYear => Goals.PeriodsPerYear;

    /// <summary>The mean return times the periods in a year, if those are known.</summary>
    public double? AnnualReturn => Return * PeriodsPerYear;

    /// <summary>The volatility times the root of the periods in a year, if those are known.</summary>
    public double? AnnualVolatility => Volatility * Goals.RootOfYear;

    /// <summary>The Sharpe ratio of the yearly figures.</summary>
    public double? AnnualSharpe => Sharpe * Goals.RootOfYear;

    /// <summary>The semivariance or CVaR on the fitted periods, if that is the risk.</summary>
    public double? DownsideRisk => Goals.Risk.IsVariance ? null : Objective + (Goals.Tau * Return);

    /// <summary>With <see cref="PortfolioRequest.Holdings"/>: what to buy and sell, the largest trade first.</summary>
    public IReadOnlyList<Trade>? Trades { get; internal init; }

    /// <summary>With <see cref="PortfolioRequest.Shrink"/>: how far the covariance was shrunk, from 0 to 1.</summary>
    public double? Shrinkage { get; internal init; }

    /// <summary>With <see cref="JobRequest.Train"/>: how these weights fare on the later periods.</summary>
    public PortfolioPerformance? Test => Backtest?.Held;

    /// <summary>
    /// With <see cref="PortfolioRequest.WalkForward"/>: how the refitted weights fare on those periods.
    /// </summary>
    public PortfolioPerformance? Walk => Backtest?.Refitted;

    /// <summary>The fits of that walk, oldest first.</summary>
    public IReadOnlyList<Rebalance>? Rebalances => Backtest?.Rebalances;

    /// <summary>How equal weights fare, on the same assets and periods and traded in the same way.</summary>
    public PortfolioPerformance? EqualWeights => Backtest?.Equal;

    /// <summary>
    /// In that walk, the mean share of the portfolio that a refit changes. It is NaN if there was only one fit.
    /// Without a walk, it is the share that <see cref="Trades"/> change.
    /// </summary>
    public double? Turnover =>
        Rebalances is { } fits
            ? fits.Skip(1).Sum(fit => fit.Turnover) / (fits.Count - 1)
            : Trades?.Sum(trade => Math.Abs(trade.Change)) / 2;

    /// <summary>
    /// With <see cref="PortfolioRequest.Frontier"/>: its points, from the least risk up to the highest return.
    /// </summary>
    public IReadOnlyList<FrontierPoint>? Frontier { get; internal init; }

    internal Goals Goals { get; }

    internal Backtest? Backtest { get; init; }

    /// <summary>With a frontier: each asset's own risk and return.</summary>
    internal (double Risk, double Return)[] Assets { get; init; } = [];

    internal override ResultView View => new PortfolioView(this);
}

/// <summary>One portfolio on the efficient frontier.</summary>
public sealed class FrontierPoint
{
    internal FrontierPoint(double meanReturn, double variance, FitResult fit)
    {
        Return = meanReturn;
        Variance = variance;
        Risk = fit.Objective;
        Estimate = fit.Estimate;
        Bound = fit.Bound;
        Proved = fit.Proved;
    }

    /// <summary>Its mean return per period.</summary>
    public double Return { get; }

    /// <summary>The variance of its return.</summary>
    public double Variance { get; }

    /// <summary>The risk that was minimised, which is the variance unless another was chosen.</summary>
    public double Risk { get; }

    /// <inheritdoc cref="FitResult.Bound"/>
    public double? Bound { get; }

    /// <inheritdoc cref="FitResult.Proved"/>
    public bool Proved { get; }

    /// <summary>A weight for each asset.</summary>
    public ReadOnlyMemory<double> Weights => Estimate.Weights;

    internal Estimate Estimate { get; }
}
