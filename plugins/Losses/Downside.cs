namespace SparseSimplex.Losses;

/// <summary>max(r, 0)², for r = response − prediction.</summary>
public sealed class Downside : ILoss
{
    public string Id => "downside";

    public string Description => "The squared shortfall of the prediction. Exceeding the response costs nothing";

    public LossFunction Create(Settings settings, LossContext context) =>
        new(
            (prediction, response) => Shortfall(prediction, response) * Shortfall(prediction, response),
            (prediction, response) => -2 * Shortfall(prediction, response)
        )
        {
            Curvature = (prediction, response) => prediction <= response ? 2 : 0,
        };

    private static double Shortfall(double prediction, double response) => Math.Max(response - prediction, 0);
}
