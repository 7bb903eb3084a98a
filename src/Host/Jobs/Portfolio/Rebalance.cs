namespace SparseSimplex;

/// <summary>One fit of a walk-forward test.</summary>
public sealed class Rebalance
{
    internal Rebalance(int period, string? date, IReadOnlyDictionary<string, double> weights, double turnover)
    {
        Period = period;
        Date = date;
        Weights = weights;
        Turnover = turnover;
    }

    /// <summary>The number of returns before it.</summary>
    public int Period { get; }

    /// <summary>The label of the last row that it saw, as the data write it; or null.</summary>
    public string? Date { get; }

    /// <summary>The weights that are not zero, by asset.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; }

    /// <summary>Half the summed change from the weights just before. It is NaN if none were held.</summary>
    public double Turnover { get; }
}
