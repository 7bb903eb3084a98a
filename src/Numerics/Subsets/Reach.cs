using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// What a problem's limits allow, whatever its loss. Each answer comes from a search with a fixed amount of work.
/// </summary>
internal static class Reach
{
    // These problems have one row, so they need no library.
    private static readonly LinearAlgebra Algebra = new(new BackendSlot("managed"), ThreadTeam.OneThread);

    /// <summary>
    /// Whether closed forms say all: the limits can be met, and so can any floor up to the highest under the cap.
    /// </summary>
    public static bool IsPlain(WeightLimits limits) =>
        limits.IsUniform && (limits.MinWeight == 0 || limits.MaxWeight == 1);

    /// <summary>
    /// Looks for any weights within the limits. If it shows that there are none, the bound is infinite.
    /// </summary>
    public static Finding Any(WeightLimits limits, LinearFloor? floor, int components) =>
        Search(new double[components], 0, limits, floor);

    /// <summary>The highest weighted value that was found within the limits; or null if no weights were.</summary>
    public static double? Highest(ReadOnlyMemory<double> values, WeightLimits limits)
    {
        if (IsPlain(limits))
        {
            return new LinearFloor(values, 0).Highest(limits.MaxWeight);
        }

        // The highest value is the one nearest to a target above them all.
        double[] own = values.ToArray();
        double top = own.Max();
        double range = top - own.Min() + double.Epsilon;
        var best = Search(Array.ConvertAll(own, value => (value - top) / range), 1, limits, null).Best;
        return best is null ? null : Vectors.Dot(own, best.Weights.Span);
    }

    /// <summary>The floor, or a lower one if the limits keep the weights from reaching it.</summary>
    public static LinearFloor Attainable(LinearFloor floor, WeightLimits limits) =>
        Highest(floor.Values, limits) is { } highest && highest < floor.Minimum ? floor.At(highest) : floor;

    private static Finding Search(double[] row, double target, WeightLimits limits, LinearFloor? floor)
    {
        var problem = new VectorProblem(new SquaredLoss(new ColumnMatrix(1, row.Length, row), new[] { target }))
        {
            Limits = limits,
            Floor = floor,
        };
        using var search = new BranchAndBound(
            problem,
            new FitContext { Search = new() { Generosity = Generosity(row.Length) } },
            Algebra,
            ThreadTeam.OneThread
        );
        return search.Run();
    }

    // Without curvature few weights are free, so a node costs in proportion to the components and not to their square.
    private static double Generosity(int components) => Math.Max(1, components / 100.0);
}
