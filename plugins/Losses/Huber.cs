namespace SparseSimplex.Losses;

/// <summary>r² up to |r| = δ, and 2δ|r| − δ² beyond it.</summary>
public sealed class Huber : ILoss
{
    /// <summary>Huber's choice, which keeps 95% of the efficiency of least squares under Gaussian noise.</summary>
    private const double Deviations = 1.345;

    private static readonly Parameter<double?> Delta = Parameter.OptionalNumber(
        "delta",
        1e-100,
        double.MaxValue,
        "Residuals beyond this count only linearly. Unset, 1.345 robust deviations."
    );

    public string Id => "huber";

    public string Description => "Squared for small residuals and linear for large ones, so outliers have little pull";

    public IReadOnlyList<Parameter> Parameters => [Delta];

    public LossFunction Create(Settings settings, LossContext context)
    {
        double delta = settings.Get(Delta) ?? (Deviations * context.Deviation);

        double Value(double prediction, double response)
        {
            double size = Math.Abs(response - prediction);
            return size <= delta ? size * size : delta * ((2 * size) - delta);
        }

        return new LossFunction(Value, (prediction, response) => 2 * Math.Clamp(prediction - response, -delta, delta))
        {
            Curvature = (prediction, response) => Math.Abs(response - prediction) <= delta ? 2 : 0,
            Tuning = new Dictionary<string, double> { [Delta.Name] = delta },
        };
    }
}
