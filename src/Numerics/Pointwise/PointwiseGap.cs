using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Pointwise;

/// <summary>A bound on how far a pointwise objective is above its minimum, in two parts.</summary>
/// <param name="Tangents">The lines behind it, or null for the loss's own tangents.</param>
/// <param name="Smooth">What further steps on the smoothed loss can remove.</param>
/// <param name="Slack">What only better multipliers can.</param>
/// <param name="Aim">The gap at which to stop.</param>
/// <param name="Tolerance">The gap that will do, if rounding allows no better.</param>
/// <param name="Rounding">The change of the objective that the rounding of the weights can make.</param>
internal readonly record struct PointwiseGap(
    Tangents? Tangents,
    double Smooth,
    double Slack,
    double Aim,
    double Tolerance,
    double Rounding
)
{
    public double Total => Smooth + Slack;

    public bool IsClosed => Total <= Aim;

    public bool IsTolerable => Total <= Tolerance;

    /// <summary>Whether more steps at these multipliers would be wasted.</summary>
    public bool IsSettled => IsClosed || Smooth <= Slack;
}

/// <summary>Measures a <see cref="PointwiseGap"/> at the weights of a <see cref="DampedNewton"/>.</summary>
internal sealed class GapMeter(PointwiseLoss loss, DampedNewton newton, bool sumsToOne, ILinearAlgebra algebra)
{
    /// <summary>
    /// The gap that is aimed at: relative to the objective, or to the terms that cancel in the gradient.
    /// </summary>
    private const double RelativeGap = 1e-12;
    private const double RoundingGap = 8 * Vectors.Epsilon;

    private readonly double[] slopes = new double[loss.Rows];
    private readonly double[] gradient = new double[loss.Components];

    /// <param name="tangents">Lines under the loss, or null for the slopes that the steps use.</param>
    /// <param name="risk">The risk at the weights.</param>
    /// <param name="cost">The linear cost.</param>
    /// <param name="region">The bounds.</param>
    /// <param name="forgives">
    /// Whether to allow each component the rounding of its own gradient, which is vast for a very long column.
    /// </param>
    public PointwiseGap Measure(
        Tangents? tangents,
        double risk,
        ReadOnlySpan<double> cost,
        Region region,
        bool forgives
    )
    {
        double[] weights = newton.Weights;
        newton.Slopes.CopyTo(slopes);
        double slack = tangents is null ? 0 : loss.SlackOf(tangents, newton.Predictions, slopes);
        Correlate(region);
        Vectors.AddScaled(1, cost, gradient);
        if (forgives && sumsToOne)
        {
            var magnitudeOf = loss.GradientMagnitudes(weights);
            foreach (int j in region.Support ?? Enumerable.Range(0, gradient.Length))
            {
                gradient[j] += RoundingGap * magnitudeOf(j);
            }
        }

        double smooth = Certificate.Shortfall(
            gradient,
            weights,
            region,
            sumsToOne,
            out int rival,
            Proposal(region, forgives)
        );
        double charged = Vectors.DotOfMagnitudes(cost, weights);
        double magnitude = loss.GradientMagnitude(weights, rival) + charged;
        if (!double.IsFinite(risk + magnitude))
        {
            return new PointwiseGap(tangents, smooth, slack, 0, 0, 0);
        }

        // An outlier adds to the risk what no weights can change, so a large risk is no reason to stop sooner.
        double size = Math.Min(Math.Abs(risk) + charged, magnitude);
        double aim = Math.Max(RelativeGap * size, RoundingGap * magnitude);
        return new PointwiseGap(
            tangents,
            smooth,
            slack,
            aim,
            Certificate.Of(0, size, magnitude).Tolerance,
            RoundingGap * magnitude
        );
    }

    /// <summary>The last expansion's multipliers spare a linear program. A last resort gets the best ones.</summary>
    private double[]? Proposal(Region region, bool isLastResort) =>
        region.Rows is null || isLastResort || newton.Expansion is not { } expansion
            ? null
            : [.. expansion.Multipliers];

    private void Correlate(Region region)
    {
        if (region.Support is null)
        {
            algebra.Multiply(1.0 / loss.Rows, loss.Design.Span, Operand.Adjoint, slopes, 0, gradient);
        }

        foreach (int j in region.Support ?? [])
        {
            gradient[j] = Vectors.Dot(loss.Design.Column(j), slopes) / loss.Rows;
        }
    }
}
