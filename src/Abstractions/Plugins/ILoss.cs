namespace SparseSimplex;

/// <summary>
/// A loss that users choose with <c>--loss</c>. The host makes the rest from it: certified fits, selection, refits and
/// scores, for every estimator that works through the services.
/// </summary>
public interface ILoss : IPlugin
{
    /// <summary>The function for one target. Held-out rows are scored by the same one.</summary>
    LossFunction Create(Settings settings, LossContext context);
}

/// <summary>What a loss may ask about the target that it is made for.</summary>
/// <param name="deviation">Computes <see cref="Deviation"/>. It is called at most once.</param>
public sealed class LossContext(Func<double> deviation)
{
    private readonly Lazy<double> deviation = new(deviation);

    /// <summary>
    /// The size of a usual residual, which outliers do not move. It is above zero, and for Gaussian noise it estimates
    /// the standard deviation. Asking costs a fit of least absolute deviations.
    /// </summary>
    public double Deviation => deviation.Value;
}
