namespace SparseSimplex.Numerics.Simplex;

/// <summary>
/// Makes a limit on turnover linear. A held component is split into the part that is kept, up to its holding, and the
/// part that is bought. The bought parts follow all components, and only they count in the limit's row.
/// </summary>
/// <param name="holdings">The weights before.</param>
/// <param name="row">The limit's row.</param>
internal sealed class Purchases(double[] holdings, int row)
{
    private readonly int[] held = Vectors.Support(holdings);

    public int Row => row;

    /// <summary>The component of each part.</summary>
    public int[] Owners => field ??= [.. Enumerable.Range(0, holdings.Length), .. held];

    /// <summary>Gives each part its component's value. No values stay none.</summary>
    public double[] Repeat(ReadOnlySpan<double> values) => values.IsEmpty ? [] : Vectors.Gather(values, Owners);

    /// <summary>The parts of some weights that buy the least.</summary>
    public double[] Split(ReadOnlySpan<double> weights)
    {
        double[] parts = Repeat(weights);
        foreach (var (place, j) in held.Index())
        {
            parts[j] = Math.Min(weights[j], holdings[j]);
            parts[holdings.Length + place] = weights[j] - parts[j];
        }

        return parts;
    }

    public double[] Join(ReadOnlySpan<double> parts, Region region)
    {
        double[] weights = parts[..holdings.Length].ToArray();
        foreach (var (place, j) in held.Index())
        {
            weights[j] = Math.Min(weights[j] + parts[holdings.Length + place], region.UpperOf(j));
        }

        return weights;
    }

    /// <summary>For each component, the value of the part in which its weight ends.</summary>
    public double[] AtMargin(double[] values, ReadOnlySpan<double> weights)
    {
        double[] own = values[..holdings.Length];
        foreach (var (place, j) in held.Index())
        {
            own[j] = weights[j] > holdings[j] ? values[holdings.Length + place] : own[j];
        }

        return own;
    }

    /// <summary>The parts whose sums lie in a region.</summary>
    public Region Lift(Region region)
    {
        double[] lower = Array.ConvertAll(Owners, region.LowerOf);
        double[] upper = Array.ConvertAll(Owners, region.UpperOf);
        int[]? support = region.Support;
        if (support is not null)
        {
            var allowed = support.ToHashSet();
            var bought = Enumerable.Range(holdings.Length, held.Length).Where(part => allowed.Contains(Owners[part]));
            support = [.. support, .. bought];
        }

        return new Region(double.PositiveInfinity, support)
        {
            Lower = Split(lower),
            Upper = Split(upper),
            Rows = region.Rows!.OfParts(),
        };
    }
}
