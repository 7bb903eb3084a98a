namespace SparseSimplex;

/// <summary>What a new plugin project starts with. Later releases may add kinds.</summary>
public enum PluginKind
{
    /// <summary>An <see cref="IRegularizer"/>.</summary>
    Regularizer,

    /// <summary>An <see cref="IEstimator{TProblem}"/>.</summary>
    Estimator,

    /// <summary>An <see cref="ILoss"/>.</summary>
    Loss,

    /// <summary>An <see cref="IMetric"/>.</summary>
    Metric,

    /// <summary>An <see cref="IScenario"/>.</summary>
    Scenario,
}
