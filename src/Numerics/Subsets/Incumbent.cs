using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>The best weights so far that meet all limits.</summary>
/// <param name="Weights">Null if there are none yet.</param>
/// <param name="Risk">Their risk, from the loss's plain formula.</param>
/// <param name="Tolerance">
/// By how much other weights must be better to count, as for a certificate. It is negative where that would be too
/// coarse.
/// </param>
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
        var certificate = Certificate.Of(0, risk, double.IsFinite(magnitude) ? magnitude : 0);

        // A node's bound is then too rough to prune by unless it is clearly higher, so the near ones are all solved.
        bool isCoarse = certificate.IsCoarseFor(loss, weights, risk);
        return new Incumbent(weights.ToArray(), risk, isCoarse ? -certificate.Tolerance : certificate.Tolerance);
    }

    public Incumbent Or(Incumbent other) => other.Risk < Risk ? other : this;
}
