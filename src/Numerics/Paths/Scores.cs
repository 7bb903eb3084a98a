namespace SparseSimplex.Numerics.Paths;

/// <summary>A score for each candidate of a selection. Lower is better.</summary>
internal sealed record Scores(double[] Values)
{
    /// <summary>What they are. Null means the risk.</summary>
    public Selection? Rule { get; init; }

    /// <summary>For RIC, the price of one weight.</summary>
    public double Price { get; init; }

    /// <summary>The noise level behind them, if there is one.</summary>
    public double? Sigma { get; init; }

    /// <summary>Whether all candidates have one answer, so that none was scored.</summary>
    public bool AreTrivial { get; init; }
}
