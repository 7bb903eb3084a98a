using static System.FormattableString;

namespace SparseSimplex;

/// <summary>What counts as a portfolio's risk.</summary>
public enum PortfolioRisk
{
    /// <summary>The variance of its return.</summary>
    Variance,

    /// <summary>The mean squared shortfall of its return below the mean.</summary>
    Semivariance,

    /// <summary>The conditional value at risk: the mean of its worst losses.</summary>
    Cvar,
}

/// <summary>A kind of risk with its settings.</summary>
/// <param name="Kind">The kind.</param>
/// <param name="Confidence">The share of the periods that are not among the worst.</param>
/// <param name="Shrinks">Whether to shrink the covariance, as Ledoit and Wolf do.</param>
internal readonly record struct RiskMeasure(PortfolioRisk Kind, double Confidence, bool Shrinks)
{
    public const double UsualConfidence = 0.95;

    public bool IsVariance => Kind == PortfolioRisk.Variance;

    /// <summary>The risk grows with this power of the returns.</summary>
    public int Power => Kind == PortfolioRisk.Cvar ? 1 : 2;

    /// <summary>Its JSON field.</summary>
    public string Key =>
        Kind switch
        {
            PortfolioRisk.Variance => "variance",
            PortfolioRisk.Semivariance => "semivariance",
            _ => "cvar",
        };

    public string Name => Kind == PortfolioRisk.Cvar ? Invariant($"CVaR at {100 * Confidence:G6}%") : Key;

    /// <summary>What <see cref="Size"/> is called.</summary>
    public string SizeName =>
        Kind switch
        {
            PortfolioRisk.Variance => "volatility",
            PortfolioRisk.Semivariance => "semideviation",
            _ => Name,
        };

    public string RatioName => IsVariance ? "Sharpe ratio" : $"excess return over {SizeName}";

    /// <summary>A risk in the units of a return.</summary>
    public double Size(double risk) => Power == 1 ? risk : Math.Sqrt(Math.Max(0, risk));

    public Loss Of(ColumnMatrix returns, double tau) =>
        Kind switch
        {
            PortfolioRisk.Semivariance => new SemivarianceLoss(returns, tau),
            PortfolioRisk.Cvar => new TailLoss(returns, tau, Confidence),
            _ => Shrinks ? MeanVarianceLoss.Shrunk(returns, tau) : new MeanVarianceLoss(returns, tau),
        };
}
