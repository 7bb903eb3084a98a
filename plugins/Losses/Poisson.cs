namespace SparseSimplex.Losses;

/// <summary>The negative log-likelihood of a count at a rate, without the term that no rate changes.</summary>
public sealed class Poisson : ILoss
{
    public string Id => "poisson";

    public string Description => "For counts, where the columns are rates";

    public LossFunction Create(Settings settings, LossContext context) =>
        new(
            (rate, count) => count == 0 ? rate : rate - (count * Math.Log(rate)),
            (rate, count) => count == 0 ? 1 : (rate - count) / rate
        )
        {
            Curvature = (rate, count) => count / rate / rate,
            Minimum = 0,
        };
}
