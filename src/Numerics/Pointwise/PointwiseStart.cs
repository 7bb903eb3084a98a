using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Pointwise;

/// <summary>Finds weights in a new region from which a pointwise loss is quickly minimised.</summary>
internal sealed class PointwiseStart(PointwiseLoss loss, bool sumsToOne, ILinearAlgebra algebra) : IDisposable
{
    private readonly QuadraticSolver leastSquares = new(
        new SquaredModel(new SquaredLoss(loss.Design, loss.Response), sumsToOne, algebra)
    );

    /// <summary>
    /// The better of the last answer and least squares. If both have an infinite risk it is weights that are spread
    /// out, whose risk is finite if any in the region is. It is null for an empty region.
    /// </summary>
    public double[]? Find(Region region, double[] last, CancellationToken cancellation)
    {
        int[] support = region.Support ?? [.. Enumerable.Range(0, loss.Components)];
        leastSquares.Solve([], region, cancellation);
        if (leastSquares.IsEmpty)
        {
            return null;
        }

        double[] best = leastSquares.Weights.ToArray();
        double lowest = region.Rows?.AreMetBy(best) == false ? double.PositiveInfinity : loss.Value(best);
        if (Confined(last, support, region) is { } kept && loss.Value(kept) is var risk && risk <= lowest)
        {
            best = kept;
            lowest = risk;
        }

        if (double.IsFinite(lowest))
        {
            return best;
        }

        if (sumsToOne)
        {
            return LinearMinimum.Spread(region, loss.Components, point => double.IsFinite(loss.Value(point)));
        }

        var equal = new double[loss.Components];
        Array.ForEach(support, j => equal[j] = Math.Max(region.MinWeight, 1.0 / support.Length));
        return equal;
    }

    public void Dispose() => leastSquares.Dispose();

    /// <summary>The weights on a support, scaled to sum to one; or null if they break its bounds.</summary>
    private static double[]? Confined(double[] weights, int[] support, Region region)
    {
        double mass = support.Sum(j => weights[j]);
        var confined = new double[weights.Length];
        foreach (int j in support)
        {
            confined[j] = weights[j] / mass;
        }

        return region.Holds(confined) ? confined : null;
    }
}
