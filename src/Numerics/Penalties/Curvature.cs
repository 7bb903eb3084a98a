namespace SparseSimplex.Numerics.Penalties;

/// <summary>A penalty's curvature on a face, from differences of its slope.</summary>
/// <param name="weights">The point. It is nudged, and put back.</param>
/// <param name="slope">The penalty's slope at that point.</param>
internal sealed class Curvature(double[] weights, double[] slope)
{
    /// <summary>The share of a weight by which a difference quotient moves it.</summary>
    private const double Nudge = 1.0 / 4096;

    private double[]? nudged;

    /// <summary>Whether moving some weights leaves the slopes of the others as they were.</summary>
    public bool IsSeparable(Penalty penalty, int[] free)
    {
        // Every other one moves.
        var moved = new int[(free.Length + 1) / 2];
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] = free[2 * i];
        }

        double[] after = SlopeAfterNudging(penalty, moved);
        bool areUnmoved = true;
        for (int i = 1; i < free.Length; i += 2)
        {
            areUnmoved &= after[free[i]] == slope[free[i]];
        }

        return areUnmoved;
    }

    /// <summary>Adds a multiple of the curvature of a separable penalty, which takes one slope.</summary>
    public void AddDiagonal(double scale, Penalty penalty, int[] free, MatrixSpan<double> hessian)
    {
        double[] after = SlopeAfterNudging(penalty, free);
        for (int i = 0; i < free.Length; i++)
        {
            hessian[i, i] += scale * (slope[free[i]] - after[free[i]]) / (Nudge * weights[free[i]]);
        }
    }

    /// <summary>Adds the curvature of any penalty, which takes a slope for each free weight.</summary>
    public void AddWhole(Penalty penalty, int[] free, MatrixSpan<double> hessian)
    {
        for (int j = 0; j < free.Length; j++)
        {
            double[] after = SlopeAfterNudging(penalty, [free[j]]);
            for (int i = 0; i < free.Length; i++)
            {
                hessian[i, j] += (slope[free[i]] - after[free[i]]) / (Nudge * weights[free[j]]);
            }
        }
    }

    private double[] SlopeAfterNudging(Penalty penalty, ReadOnlySpan<int> components)
    {
        double[] before = Vectors.Gather(weights, components);
        foreach (int j in components)
        {
            weights[j] -= Nudge * weights[j];
        }

        penalty.Slope(weights, nudged ??= new double[weights.Length]);
        for (int i = 0; i < components.Length; i++)
        {
            weights[components[i]] = before[i];
        }

        return nudged;
    }
}
