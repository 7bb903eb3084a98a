namespace SparseSimplex;

/// <summary>
/// A measure of an estimate. Every suite records it under its id and shows it, and may be ranked by it.
/// </summary>
public interface IMetric : IPlugin
{
    /// <summary>Which way a ranking goes.</summary>
    bool HigherIsBetter { get; }

    /// <summary>Whether it lies from 0 to 1, and should be drawn on that whole range.</summary>
    bool IsShare => false;

    /// <summary>The number for one fit, or NaN where it does not apply, as without a truth.</summary>
    double Measure(Instance instance, Estimate estimate, Settings settings);
}
