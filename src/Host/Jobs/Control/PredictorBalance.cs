namespace SparseSimplex;

/// <summary>How a synthetic control compares with the treated unit in one predictor.</summary>
public sealed class PredictorBalance
{
    internal PredictorBalance(string name, double weight)
    {
        Name = name;
        Weight = weight;
    }

    /// <summary>The predictor, as it was given.</summary>
    public string Name { get; }

    /// <summary>Its importance in the squared distance, from 1e-8 to 1.</summary>
    public double Weight { get; }

    /// <summary>Its value for the treated unit.</summary>
    public double Treated { get; internal init; }

    /// <summary>Its value for the control.</summary>
    public double Synthetic { get; internal init; }

    /// <summary>Its mean over all donors.</summary>
    public double DonorMean { get; internal init; }
}
