using SparseSimplex;

namespace Losses;

public sealed class PseudoHuber : ILoss
{
    public string Id => "pseudo-huber";

    public string Description => "A smooth absolute residual: the root of r² + δ²";

    public LossFunction Create(Settings settings, LossContext context)
    {
        double delta = context.Deviation;
        return new LossFunction(
            value: (prediction, response) => double.Hypot(prediction - response, delta),
            slope: (prediction, response) => (prediction - response) / double.Hypot(prediction - response, delta)
        );
    }
}
