namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// Counts the components that some groups without common members need, to reach their minimums and fill the simplex
/// under their maximums. A relaxation cannot see that eleven sectors need eleven places.
/// </summary>
internal sealed class Headcount
{
    private const double Rounding = 1e-9;

    /// <summary>Sectors, countries and the like each make one. More would rarely pay for their time.</summary>
    private const int MostPackings = 4;

    // Each component's group. The last group holds those that are in no other.
    private readonly int[] groupOf;
    private readonly double[] least;
    private readonly double[] most;

    private Headcount(int[] groupOf, List<LinearLimit> groups)
    {
        this.groupOf = Array.ConvertAll(groupOf, group => group < 0 ? groups.Count : group);
        least = [.. groups.Select(group => Math.Max(group.Min, 0)), 0];
        most = [.. groups.Select(group => Math.Min(group.Max, 1)), 1];
    }

    /// <summary>
    /// Packs the rows that are groups, the smallest first. Without any there is still one, for the caps.
    /// </summary>
    public static Headcount[] Of(WeightLimits limits, int components)
    {
        var waiting = limits
            .Rows.Where(row => !row.Coefficients.Span.ContainsAnyExcept(0, 1) && (row.Min > 0 || row.Max < 1))
            .OrderBy(row => row.Coefficients.Span.Count(1))
            .ToList();
        List<Headcount> packings = [];
        do
        {
            int[] groupOf = [.. Enumerable.Repeat(-1, components)];
            List<LinearLimit> packed = [];
            foreach (var row in waiting)
            {
                int[] members = Vectors.Support(row.Coefficients.Span);
                if (members.All(j => groupOf[j] < 0))
                {
                    Array.ForEach(members, j => groupOf[j] = packed.Count);
                    packed.Add(row);
                }
            }

            waiting.RemoveAll(packed.Contains);
            packings.Add(new Headcount(groupOf, packed));
        } while (waiting.Count > 0 && packings.Count < MostPackings);

        return [.. packings];
    }

    /// <summary>
    /// Whether so many more components, beside those that are held, could be enough. If the groups' minimums take them
    /// all, the upper bounds in the other groups are set to zero.
    /// </summary>
    public bool MaySuffice(int places, ReadOnlySpan<bool> isIn, Span<double> upper)
    {
        // What each group's held members can carry, and the most that another could add.
        var carried = new double[least.Length];
        var addable = new double[least.Length];
        for (int j = 0; j < groupOf.Length; j++)
        {
            double cap = Math.Min(upper[j], 1);
            carried[groupOf[j]] += isIn[j] ? cap : 0;
            addable[groupOf[j]] = Math.Max(addable[groupOf[j]], isIn[j] ? 0 : cap);
        }

        double total = 0;
        var isShort = new bool[least.Length];
        for (int group = 0; group < least.Length; group++)
        {
            for (; carried[group] < least[group] - Rounding && places >= 0; places--)
            {
                carried[group] += addable[group];
                isShort[group] = true;
            }

            total += Math.Min(carried[group], most[group]);
        }

        for (int j = 0; j < groupOf.Length && places == 0; j++)
        {
            upper[j] = isIn[j] || isShort[groupOf[j]] ? upper[j] : 0;
        }

        double Gain(int group) => Math.Clamp(most[group] - carried[group], 0, addable[group]);
        for (; total < 1 - Rounding && places >= 0; places--)
        {
            int best = Enumerable.Range(0, least.Length).MaxBy(Gain);
            total += Gain(best);
            carried[best] += addable[best];
        }

        return places >= 0;
    }
}
