namespace SparseSimplex.Jobs.Portfolio;

/// <summary>How a portfolio is traded.</summary>
internal sealed record Trading
{
    /// <summary>Today's weights.</summary>
    public DataSource? Holdings { get; init; }

    /// <summary>A limit on half the summed change of the weights.</summary>
    public double? MaxTurnover { get; init; }

    /// <summary>What is paid for each unit that is bought or sold.</summary>
    public double Cost { get; init; }

    /// <summary>Whether weights move with the prices between two fits.</summary>
    public bool Drifts { get; init; }

    /// <summary>Some limits with that on turnover, if there is one and something is held.</summary>
    public WeightLimits Limit(WeightLimits limits, double[]? held) =>
        MaxTurnover is < 1 and var most && held is not null
            ? limits with
            {
                Rows = [.. limits.Rows, LinearLimit.OnTurnover(held, most)],
            }
            : limits;
}
