using System.Runtime.CompilerServices;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>How much of a reduced gradient may be rounding, at the weights of a working set.</summary>
internal sealed class GradientNoise(WorkingSet set, QuadraticModel model)
{
    /// <summary>A slope below this share of the value could not change it visibly.</summary>
    private const double ValueRounding = 1e-13;

    private double perLength;
    private double common;

    /// <summary>The mean of the lengths by the weights, as of the last update.</summary>
    public double MeanLength { get; private set; }

    /// <summary>For a component of this length and cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double length, double cost) =>
        (perLength * length) + common + (4 * Vectors.Epsilon * Math.Abs(cost));

    /// <summary>
    /// A gradient's entry is the product of its column with the weighted sum of all columns, so its rounding is about ε
    /// times its own length times their mean length. The multiplier adds that of a column of mean length. Returns that
    /// mean.
    /// </summary>
    /// <param name="pull">The size of the terms that rows add to the gradient.</param>
    public double Update(double pull = 0)
    {
        ReadOnlySpan<double> weights = set.Weights;
        var slots = set.Slots;
        double meanLength = 0;
        double meanCost = 0;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            meanLength += weights[slot] * slots[slot].Length;
            meanCost += weights[slot] * Math.Abs(slots[slot].Cost);
        }

        double magnitude = (meanLength * meanLength) + model.ExtraMagnitude + meanCost + pull;
        perLength = 4 * Vectors.Epsilon * meanLength;
        common = (4 * Vectors.Epsilon * magnitude) + (ValueRounding * Math.Abs(set.Value));
        return MeanLength = meanLength;
    }
}
