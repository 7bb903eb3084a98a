using SparseSimplex;

namespace Regularizers;

public sealed class Reluctant : IRegularizer
{
    private static readonly Parameter<IReadOnlyList<string>> Avoid = Parameter.TextList(
        "avoid",
        "Components to use last."
    );

    private double[] Costs { get; init; } = [];

    public string Id => "reluctant";

    public string Description => "The root of each weight, ten times over for some components";

    public IReadOnlyList<Parameter> Parameters => [Avoid];

    public IRegularizer ForProblem(Problem problem, Settings settings) =>
        problem.Names.Count == 0
            ? throw new DeclinedException("it needs the components' names")
            : new Reluctant
            {
                Costs = [.. problem.Names.Select(name => settings.Get(Avoid).Contains(name) ? 10.0 : 1)],
            };

    public double Value(ReadOnlySpan<double> weights, Settings settings) =>
        weights.ToArray().Zip(Costs, (weight, cost) => cost * Math.Sqrt(weight + 0.001)).Sum();

    public void Supergradient(ReadOnlySpan<double> weights, Settings settings, Span<double> result) =>
        weights.ToArray().Zip(Costs, (weight, cost) => cost / 2 / Math.Sqrt(weight + 0.001)).ToArray().CopyTo(result);
}
