namespace SparseSimplex.Jobs.Portfolio;

/// <summary>Follows a portfolio through the periods of a history, from some period on.</summary>
/// <param name="history">The history.</param>
/// <param name="trading">The costs, and whether weights drift.</param>
/// <param name="start">The first period.</param>
/// <param name="held">The weights before, or null to start from cash. What they lack of one is sold first.</param>
internal sealed class Ledger(ReturnHistory history, Trading trading, int start, double[]? held)
{
    private readonly double[] returns = new double[history.Periods - start];
    private readonly double[] wealth = new double[history.Periods - start];
    private int ended;

    // The share of the wealth that the last trades have cost, until a period has paid it.
    private double owed;

    /// <summary>The weights now, or null before the first purchase.</summary>
    public double[]? Weights { get; private set; } = held;

    /// <summary>Trades to new weights, and returns half the summed change; or NaN for the first purchase.</summary>
    public double TradeTo(double[] target)
    {
        double bought = 0;
        for (int j = 0; j < target.Length; j++)
        {
            bought += Math.Max(0, target[j] - (Weights?[j] ?? 0));
        }

        bool isFirst = Weights is null;
        owed = trading.Cost * (isFirst ? bought : 2 * bought);
        Weights = [.. target];
        return isFirst ? double.NaN : bought;
    }

    /// <summary>Holds the weights until so many periods have ended.</summary>
    public void HoldUntil(int end)
    {
        double[] weights = Weights!;
        int[] assets = Vectors.Support(weights);
        bool isLogarithmic = history.Kind.Logarithmic;
        for (; start + ended < end; ended++)
        {
            int period = start + ended;
            double Return(int asset) => history.Realised.Values.Span[(asset * history.Periods) + period];
            double Growth(int asset) => isLogarithmic ? Math.Exp(Return(asset)) : 1 + Return(asset);
            double gross = assets.Sum(asset => weights[asset] * Return(asset));
            double growth = assets.Sum(asset => weights[asset] * Growth(asset));
            bool isPossible = assets.All(asset => Growth(asset) >= 0);
            returns[ended] = isLogarithmic ? gross + Math.Log(1 - owed) : gross - (owed * (1 + gross));
            wealth[ended] = isPossible ? (ended > 0 ? wealth[ended - 1] : 1) * (1 - owed) * growth : double.NaN;
            owed = 0;
            if (trading.Drifts && growth > 0)
            {
                Array.ForEach(assets, asset => weights[asset] *= Growth(asset) / growth);
            }
        }
    }

    public PortfolioPerformance Performance(Goals goals)
    {
        var index = history.RealisedIndex;
        return new PortfolioPerformance(returns.AsSpan(0, ended), index.IsEmpty ? [] : index.Span[start..], goals)
        {
            Wealth = wealth[..ended],
        };
    }
}
