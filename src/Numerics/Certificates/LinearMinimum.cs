using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Certificates;

/// <summary>Linear programs over a region. The vector solver takes them as quadratics without curvature.</summary>
internal static class LinearMinimum
{
    /// <summary>The multipliers of the rows at the least cost; or nothing, if they are all zero.</summary>
    public static double[] Multipliers(double[] cost, Region region)
    {
        if (region.Rows is null || !double.IsFinite(Vectors.Sum(cost)))
        {
            return [];
        }

        if (region.Rows.Purchases is { } purchases)
        {
            return Multipliers(purchases.Repeat(cost), purchases.Lift(region));
        }

        using var solver = new QuadraticSolver(new FlatModel(cost.Length));

        // The rounding of a zero curvature must be nothing beside the costs, so the usual one is made about one.
        double[] sizes = [.. cost.Select(Math.Abs).Where(size => size > 0).Order().DefaultIfEmpty(1)];
        double unit = Math.ScaleB(1, Math.ILogB(Math.Max(sizes[sizes.Length / 2], 1e-100 * sizes[^1])));
        solver.Solve(Array.ConvertAll(cost, entry => entry / unit), region, CancellationToken.None);
        return Array.ConvertAll([.. solver.Multipliers], multiplier => multiplier * unit);
    }

    /// <summary>For a region that its rows leave empty: see <see cref="RowActiveSet.Obstacle"/>.</summary>
    public static double[]? Obstacle(Region region, int components)
    {
        if (region.Rows?.Purchases is { } purchases)
        {
            return Obstacle(purchases.Lift(region), purchases.Owners.Length);
        }

        using var solver = new QuadraticSolver(new FlatModel(components));
        solver.Solve([], region, CancellationToken.None);
        return solver.Obstacle;
    }

    /// <summary>
    /// Weights in a region that are spread over it, or null if it is empty. Unless they are good enough sooner, they
    /// use every component that any weights there do, and so have a finite risk if any have.
    /// </summary>
    public static double[]? Spread(Region region, int components, Func<double[], bool> isGoodEnough)
    {
        if (region.Rows?.Purchases is { } purchases)
        {
            double[] Joined(double[] parts) => purchases.Join(parts, region);
            double[]? spread = Spread(purchases.Lift(region), purchases.Owners.Length, parts =>
                isGoodEnough(Joined(parts))
            );
            return spread is null ? null : Joined(spread);
        }

        if (!region.IsUniform && !region.HasRoom(components))
        {
            return null;
        }

        double[] middle = region.Middle(components);
        if (region.Rows?.AreMetBy(middle) != false)
        {
            return middle;
        }

        // The mean of vertices, each of which puts all that it can on the components that none before it used.
        using var solver = new QuadraticSolver(new FlatModel(components));
        double[] cost = [.. Enumerable.Repeat(-1.0, components)];
        var sum = new double[components];
        for (int count = 1; ; count++)
        {
            solver.Solve(cost, region, CancellationToken.None);
            if (solver.IsEmpty)
            {
                return null;
            }

            bool isNew = Vectors.Dot(cost, solver.Weights) < 0;
            Vectors.AddScaled(1, solver.Weights, sum);
            Array.ForEach(Vectors.Support(solver.Weights), j => cost[j] = 0);
            if (!isNew || int.IsPow2(count))
            {
                double[] mean =
                [
                    .. sum.Select(
                        (total, j) => total == 0 ? 0 : Math.Clamp(total / count, region.LowerOf(j), region.UpperOf(j))
                    ),
                ];
                if (!isNew || isGoodEnough(mean))
                {
                    return mean;
                }
            }
        }
    }
}
