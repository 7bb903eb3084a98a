namespace SparseSimplex;

/// <summary>
/// What every extension declares. The host finds the public classes of a plugin DLL that implement
/// <see cref="IEstimator{TProblem}"/>, <see cref="IRegularizer"/>, <see cref="ILoss"/>, <see cref="IMetric"/> or
/// <see cref="IScenario"/>, builds each once with the services that its constructor asks for, and may call it from
/// several threads. So keep no state between calls.
/// </summary>
public interface IPlugin
{
    /// <summary>The name on the command line: lower-case letters, digits and hyphens.</summary>
    string Id { get; }

    /// <summary>One line for <c>simplex plugins list</c>.</summary>
    string Description { get; }

    /// <summary>The values that a user may change with <c>--set</c>.</summary>
    IReadOnlyList<Parameter> Parameters => [];
}
