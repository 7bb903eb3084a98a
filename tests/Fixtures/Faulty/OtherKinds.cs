using SparseSimplex;

namespace Faulty;

/// <summary>A loss with one fault.</summary>
public abstract class BadLoss(string id, LossFunction function) : ILoss
{
    public string Id => id;

    public string Description => "Misbehaves on purpose";

    public LossFunction Create(Settings settings, LossContext context) => function;
}

public sealed class Cauchy()
    : BadLoss(
        "cauchy",
        new((p, y) => Math.Log(1 + ((p - y) * (p - y))), (p, y) => 2 * (p - y) / (1 + ((p - y) * (p - y))))
    );

public sealed class HalfSlope() : BadLoss("half-slope", new((p, y) => (p - y) * (p - y), (p, y) => p - y));

public sealed class WrongCurvature()
    : BadLoss("wrong-curvature", new((p, y) => (p - y) * (p - y), (p, y) => 2 * (p - y)) { Curvature = (_, _) => 1 });

public sealed class Unranged() : BadLoss("unranged", new((p, y) => p - (y * Math.Log(p)), (p, y) => 1 - (y / p)));

public sealed class Trusting : IMetric
{
    public string Id => "trusting";

    public string Description => "Counts on a truth";

    public bool HigherIsBetter => false;

    public double Measure(Instance instance, Estimate estimate, Settings settings) =>
        estimate.Nonzero - instance.Truth!.Nonzero;
}

public sealed class Misshapen : IScenario
{
    public string Id => "misshapen";

    public string Description => "Has a truth of another length";

    public Instance Generate(Settings cell, Random random) =>
        new(
            new VectorProblem(
                new SquaredLoss(
                    ColumnMatrix.FromRows([
                        [1, 2],
                    ]),
                    new double[1]
                )
            )
        )
        {
            Truth = new Estimate(new double[] { 1 }, FitStatus.Stationary),
        };
}
