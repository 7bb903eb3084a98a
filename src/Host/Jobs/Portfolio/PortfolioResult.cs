using SparseSimplex.Jobs.Portfolio;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex;

/// <summary>A portfolio, and how it fares. All figures are per period.</summary>
public sealed class PortfolioResult : JobResult
{
    internal PortfolioResult(Outcome outcome)
        : base(outcome) { }

    /// <summary>The mean return on the fitted periods. It is null for a covariance without means.</summary>
    public double? Return { get; internal init; }

    /// <summary>The standard deviation of the return on the fitted periods.</summary>
    public double Volatility { get; internal init; }

    /// <summary>With <see cref="PortfolioRequest.Shrink"/>: how far the covariance was shrunk, from 0 to 1.</summary>
    public double? Shrinkage { get; internal init; }

    /// <summary>With <see cref="JobRequest.Train"/>: how these weights fare on the later periods.</summary>
    public PortfolioPerformance? Test { get; internal init; }

    /// <summary>
    /// With <see cref="PortfolioRequest.WalkForward"/>: how the refitted weights fare on those periods.
    /// </summary>
    public PortfolioPerformance? Walk { get; internal init; }

    /// <summary>
    /// In that walk, the mean share of the portfolio that a refit changes. It is NaN if there was only one fit.
    /// </summary>
    public double? Turnover { get; internal init; }

    /// <summary>
    /// With <see cref="PortfolioRequest.Frontier"/>: its points, from this portfolio up to the highest return.
    /// </summary>
    public IReadOnlyList<FrontierPoint>? Frontier { get; internal init; }

    internal override ResultView View => new PortfolioView(this);
}

/// <summary>One portfolio on the efficient frontier.</summary>
public sealed class FrontierPoint
{
    internal FrontierPoint(double meanReturn, FitResult fit)
    {
        Return = meanReturn;
        Variance = fit.Objective;
        Estimate = fit.Estimate;
        Bound = fit.Bound;
        Proved = fit.Proved;
    }

    /// <summary>Its mean return per period.</summary>
    public double Return { get; }

    /// <summary>The variance of its return.</summary>
    public double Variance { get; }

    /// <inheritdoc cref="FitResult.Bound"/>
    public double? Bound { get; }

    /// <inheritdoc cref="FitResult.Proved"/>
    public bool Proved { get; }

    /// <summary>A weight for each asset.</summary>
    public ReadOnlyMemory<double> Weights => Estimate.Weights;

    internal Estimate Estimate { get; }
}
