using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>
/// Proves weights optimal where their own gap cannot. A very long component's gradient is mostly rounding, and counts
/// in full however tiny its weight. But the gap at any point bounds the optimum, so this finds a neighbour at which
/// each gradient lies safely above its rounding. The solver only proposes that point: the bound is from the plain
/// formulas.
/// </summary>
internal static class Witness
{
    /// <summary>Each component is rewarded with so many times its gradient's rounding.</summary>
    private const double Margin = 16;

    /// <summary>
    /// A gap above this share of the risk is worth tightening, even if rounding explains it, unless the fit is exact.
    /// </summary>
    private const double TightGap = 1e-6;

    public static Certificate Tighten(
        Certificate own,
        VectorProblem problem,
        Estimate estimate,
        double risk,
        ILinearAlgebra algebra
    )
    {
        var loss = problem.Loss;
        var weights = estimate.Weights.Span;
        var region = Region.Under(problem);
        bool isTight =
            own.Gap <= TightGap * Math.Abs(risk)
            || (loss is SquaredLoss squared && Residuals.AreRounding(squared, weights));
        if (own.ProvesOptimality && isTight)
        {
            return own;
        }

        // At a kink the weights alone do not tell which slopes would prove them.
        if (!loss.MayHaveKinks && !Certificate.Of(loss, weights, region, reach: Loss.AnyReach).ProvesOptimality)
        {
            return own;
        }

        var magnitudeOf = loss.GradientMagnitudes(weights);
        double[] cost =
        [
            .. Enumerable.Range(0, loss.Components).Select(j => -Margin * Vectors.Epsilon * magnitudeOf(j)),
        ];
        using var session = new VectorSession(problem, new FitContext(), algebra);
        var neighbour = session.Minimize(new Subproblem { Cost = cost });
        var ofNeighbour = Certificate.Of(loss, neighbour.Weights.Span, region, tangents: neighbour.Tangents);
        double bound = problem.Risk(neighbour) - ofNeighbour.Gap;
        double gap = risk - bound;
        return gap < own.Gap ? own with { Gap = Math.Max(gap, 0) } : own;
    }
}
