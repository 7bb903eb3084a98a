using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>The best weights so far that meet all limits.</summary>
/// <param name="Weights">Null if there are none yet.</param>
/// <param name="Risk">Their risk, from the loss's plain formula.</param>
/// <param name="Tolerance">By how much other weights must be better to count, as for a certificate.</param>
internal sealed record Incumbent(double[]? Weights, double Risk, double Tolerance)
{
    public static Incumbent None { get; } = new(null, double.PositiveInfinity, 0);

    /// <summary>A branch whose bound reaches this is not worth exploring.</summary>
    public double Cutoff => Risk - Tolerance;

    /// <summary>The better of this and some weights that meet all limits.</summary>
    public Incumbent Or(Loss loss, ReadOnlySpan<double> weights)
    {
        double risk = loss.Value(weights);
        if (!(risk < Risk))
        {
            return this;
        }

        double magnitude = loss.GradientMagnitude(weights, weights.IndexOfAnyExcept(0));
        return new Incumbent(
            weights.ToArray(),
            risk,
            Certificate.Of(0, risk, double.IsFinite(magnitude) ? magnitude : 0).Tolerance
        );
    }

    public Incumbent Or(Incumbent other) => other.Risk < Risk ? other : this;
}
