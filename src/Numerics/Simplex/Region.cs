namespace SparseSimplex.Numerics.Simplex;

/// <summary>
/// A convex part of the simplex. Weights lie from <paramref name="MinWeight"/> to <paramref name="Cap"/> on the
/// support, and are zero off it.
/// </summary>
/// <param name="Cap">The upper bound, or infinity.</param>
/// <param name="Support">Distinct components, or null for all.</param>
/// <param name="MinWeight">The lower bound. It is zero when the support is null.</param>
internal sealed record Region(double Cap, int[]? Support = null, double MinWeight = 0)
{
    /// <summary>How far the bounds may miss a sum of one, as three of 0.3333333333333333 do.</summary>
    public const double SumRounding = 1e-12;

    /// <summary>A bound for each component, in place of <see cref="MinWeight"/>.</summary>
    public double[]? Lower { get; init; }

    /// <summary>A bound for each component, in place of <see cref="Cap"/>.</summary>
    public double[]? Upper { get; init; }

    public RowSet? Rows { get; init; }

    /// <summary>Tells regions apart whose maker reuses their arrays.</summary>
    public long Stamp { get; init; }

    /// <summary>If so, the region is known not to be empty.</summary>
    public bool IsUniform => Lower is null && Upper is null && Rows is null;

    /// <summary>The simplex under a cap. A cap of one never binds, so it is no bound.</summary>
    public static Region Under(WeightLimits limits) => new(AsBound(limits.MaxWeight));

    /// <summary>All of a problem's limits but the count and the least holdings.</summary>
    public static Region Under(VectorProblem problem)
    {
        var limits = problem.Limits;
        var region = Under(limits) with { Rows = RowSet.Of(problem) };
        if (limits.Bounds.Count == 0)
        {
            return region;
        }

        var components = Enumerable.Range(0, problem.Components);
        return region with
        {
            Lower = [.. components.Select(limits.MinOf)],
            Upper = [.. components.Select(j => AsBound(limits.MaxOf(j)))],
        };
    }

    /// <summary>The lower bound of a component of the support.</summary>
    public double LowerOf(int component) => Lower is null ? MinWeight : Lower[component];

    /// <summary>The upper bound of a component of the support.</summary>
    public double UpperOf(int component) => Upper is null ? Cap : Upper[component];

    public int[] SupportAmong(int components) => Support ?? [.. Enumerable.Range(0, components)];

    /// <summary>
    /// The part of this region in which a support is in use, each weight with at least its own least.
    /// </summary>
    public Region On(int[] support, Func<int, double> least, int components)
    {
        var lower = new double[components];
        foreach (int j in support)
        {
            lower[j] = Math.Max(LowerOf(j), least(j));
        }

        return this with
        {
            Support = support,
            Lower = lower,
        };
    }

    /// <summary>The same, where the support's components and their groups have their least holdings too.</summary>
    public Region Holding(int[] support, VectorProblem problem, double least = 0)
    {
        var rows = Rows;
        foreach (var (index, limit) in problem.Limits.Rows.Index())
        {
            if (limit.MinHeld > 0 && support.Any(j => limit.Coefficients.Span[j] > 0))
            {
                rows = rows!.Holding(index, limit.MinHeld);
            }
        }

        return On(support, j => Math.Max(least, problem.Limits.MinHeldOf(j)), problem.Components) with
        {
            Rows = rows,
        };
    }

    /// <summary>Whether some weights between the bounds sum to one. The rows may still leave none.</summary>
    public bool HasRoom(int components)
    {
        double least = 0;
        double most = 0;
        for (int i = 0; i < (Support?.Length ?? components); i++)
        {
            int j = Support is null ? i : Support[i];
            if (LowerOf(j) > UpperOf(j))
            {
                return false;
            }

            least += LowerOf(j);
            most += UpperOf(j);
        }

        return least <= 1 + SumRounding && most >= 1 - SumRounding && Rows?.AreCrossed != true;
    }

    /// <summary>Whether weights that sum to one, and are zero off the support, lie in the region.</summary>
    public bool Holds(ReadOnlySpan<double> weights)
    {
        foreach (int j in Lower is null && MinWeight == 0 ? Vectors.Support(weights) : SupportAmong(weights.Length))
        {
            if (!(weights[j] >= LowerOf(j) && weights[j] <= UpperOf(j)))
            {
                return false;
            }
        }

        return Rows is null || Rows.AreMetBy(weights);
    }

    /// <summary>
    /// The weights that go the same share of the way from each lower bound to the upper one, whatever the rows say.
    /// Where the bounds leave no room, they are equal weights on the support.
    /// </summary>
    public double[] Middle(int components)
    {
        int[] support = SupportAmong(components);
        double Width(int j) => Math.Min(UpperOf(j), 1) - LowerOf(j);
        double room = support.Sum(Width);
        double share = room > 0 ? Math.Clamp((1 - support.Sum(LowerOf)) / room, 0, 1) : 0;
        bool isBoxed = !IsUniform && HasRoom(components);
        var weights = new double[components];
        foreach (int j in support)
        {
            weights[j] = isBoxed ? Math.Min(LowerOf(j) + (share * Width(j)), UpperOf(j)) : 1.0 / support.Length;
        }

        return weights;
    }

    private static double AsBound(double cap) => cap < 1 ? cap : double.PositiveInfinity;
}
