namespace SparseSimplex.Losses;

/// <summary>The pinball loss max(qr, (q − 1)r), for r = response − prediction.</summary>
public sealed class Quantile : ILoss
{
    private static readonly Parameter<double> Level = Parameter.Number(
        "level",
        0.5,
        1e-6,
        1 - 1e-6,
        "The share of responses that should lie under their predictions."
    );

    public string Id => "quantile";

    public string Description => "The pinball loss. At level 0.5 it is half the absolute residual";

    public IReadOnlyList<Parameter> Parameters => [Level];

    public LossFunction Create(Settings settings, LossContext context)
    {
        double level = settings.Get(Level);

        double Slope(double prediction, double response) => prediction < response ? -level : 1 - level;

        return new LossFunction((prediction, response) => Slope(prediction, response) * (prediction - response), Slope)
        {
            Curvature = (_, _) => 0,
        };
    }
}
