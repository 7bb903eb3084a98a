using SparseSimplex;

namespace Metrics;

public sealed class FalseDiscoveries : IMetric
{
    public string Id => "false-discoveries";

    public string Description => "The share of the chosen components that are not in the truth";

    public bool HigherIsBetter => false;

    public bool IsShare => true;

    public double Measure(Instance instance, Estimate estimate, Settings settings) =>
        instance is { Problem: VectorProblem, Truth: { } truth }
            ? (double)estimate.Support().Except(truth.Support()).Count() / estimate.Nonzero
            : double.NaN;
}
