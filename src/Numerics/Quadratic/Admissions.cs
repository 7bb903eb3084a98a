using System.Numerics;
using System.Runtime.InteropServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>Chooses the components that join a working set, and those that leave it.</summary>
/// <param name="model">The quadratic.</param>
/// <param name="set">The working set.</param>
/// <param name="noise">The rounding below which a gain is none.</param>
/// <param name="isGreedy">See <see cref="QuadraticSolver.IsGreedy"/>.</param>
internal sealed class Admissions(QuadraticModel model, WorkingSet set, GradientNoise noise, bool isGreedy)
{
    /// <summary>Admitting more at once saves passes over the data, but makes the working set larger.</summary>
    private const int FewestAdmitted = 16;

    /// <summary>
    /// Idle slots may be needed again, but each makes every step dearer. Past about so many they are evicted.
    /// </summary>
    private const int SpareSlots = 256;
    private const int SlotsPerWeight = 4;

    /// <summary>
    /// A gain counts per unit of a column's length, but no column counts as this many times shorter than is typical.
    /// </summary>
    private const double LengthFloor = 8;

    /// <summary>A component helps to meet the rows only if its pull on them is more than rounding.</summary>
    private const double LeastPull = 1e-10;

    private readonly Shortlist newcomers = new();
    private double[]? lengths;
    private Grid? grid;
    private bool hasMetGrid;

    private int FirstAdmission => isGreedy ? 1 : FewestAdmitted + (int)Math.Sqrt(model.Size);

    /// <summary>Admits what weights in a new region need.</summary>
    /// <param name="region">The region. Its bounds must leave room.</param>
    /// <param name="cost">The linear cost.</param>
    /// <param name="active">The set's solver.</param>
    /// <param name="work">Room for a number per component.</param>
    public void Prepare(Region region, ReadOnlySpan<double> cost, IActiveSet active, double[] work)
    {
        if (region.Support is { } support)
        {
            if (set.Count > SpareSlots + (2 * support.Length))
            {
                var wanted = support.ToHashSet();
                Evict(active, slot => !wanted.Contains(set.Components[slot]));
            }

            set.Admit([.. support.Where(component => set.SlotOf(component) < 0)], 0);
            return;
        }

        if (lengths is null)
        {
            AdmitBestVertices(cost, region, work);
        }

        if (region.Lower is not null || region.Upper is not null)
        {
            AdmitRequired(region);
        }
    }

    /// <summary>Admits the outsiders that could lower the value most, and returns whether there were any.</summary>
    /// <param name="gradient">The model's gradient, for all components.</param>
    /// <param name="cost">The linear cost, less the pull of any rows.</param>
    /// <param name="region">The region.</param>
    /// <param name="active">The set's solver, which has just priced the slots.</param>
    public bool AdmitViolators(double[] gradient, ReadOnlySpan<double> cost, Region region, IActiveSet active)
    {
        if (set.Count == model.Size)
        {
            return false;
        }

        int nonzero = Vectors.CountNonzero(set.Weights);
        double multiplier = active.Multiplier;
        double typical = Math.Sqrt(active.Rho) + double.Epsilon;
        newcomers.Reset(isGreedy ? 1 : Math.Max(FirstAdmission, nonzero));
        double Score(ReadOnlySpan<double> cost, int j)
        {
            double own = cost.IsEmpty ? 0 : cost[j];
            double gain = multiplier - gradient[j] - own;
            return gain > 0 && gain > noise.Of(lengths![j], own) && MayJoin(j, region)
                ? gain / (lengths[j] + (typical / LengthFloor))
                : 0;
        }

        for (
            int j = NextBelow(gradient, cost, multiplier, 0);
            j < gradient.Length;
            j = NextBelow(gradient, cost, multiplier, j + 1)
        )
        {
            if (Score(cost, j) is > 0 and var score)
            {
                if (grid is null)
                {
                    newcomers.Offer(j, score);
                }
                else
                {
                    grid.Add(j, score);
                }
            }
        }

        grid?.OfferPeaks(newcomers);
        var admitted = newcomers.Best();
        if (admitted.IsEmpty)
        {
            return false;
        }

        if (set.Count > Math.Max(2 * SpareSlots, SlotsPerWeight * nonzero))
        {
            // Keep the half that is closest to entering.
            double median = set.Gradient.ToArray().Order().ElementAt(set.Count / 2);
            Evict(active, slot => set.Gradient[slot] >= median);
        }

        double value = set.Value;
        Admit(admitted, region);
        set.Load(value, gradient);
        return true;
    }

    /// <summary>Admits the outsiders that help most to meet the rows, and returns whether there were any.</summary>
    /// <param name="obstacle">See <see cref="RowActiveSet.Obstacle"/>.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="region">The region.</param>
    public bool AdmitHelpers(double[] obstacle, RowSet rows, Region region)
    {
        // Showing that a set is too small takes many steps, so under many rows others come along.
        newcomers.Reset(Math.Max(FewestAdmitted, 2 * rows.Count));
        bool helps = false;
        for (int j = 0; j < model.Size && region.Support is null; j++)
        {
            if (MayJoin(j, region))
            {
                double pull = Vectors.Dot(obstacle, rows.Column(j));
                helps |= pull > LeastPull;
                newcomers.Offer(j, pull);
            }
        }

        if (helps)
        {
            Admit(newcomers.Best(), region);
        }

        return helps;
    }

    /// <summary>
    /// The first component from a start on whose gradient and cost sum to less than a level, or their number.
    /// </summary>
    private static int NextBelow(ReadOnlySpan<double> gradient, ReadOnlySpan<double> cost, double level, int start)
    {
        var slopes = MemoryMarshal.Cast<double, Vector<double>>(gradient[start..]);
        var costs = MemoryMarshal.Cast<double, Vector<double>>(cost.IsEmpty ? cost : cost[start..]);
        var levels = new Vector<double>(level);
        for (
            int i = 0;
            i < slopes.Length && !Vector.LessThanAny(costs.IsEmpty ? slopes[i] : slopes[i] + costs[i], levels);
            i++
        )
        {
            start += Vector<double>.Count;
        }

        while (start < gradient.Length && !(gradient[start] + (cost.IsEmpty ? 0 : cost[start]) < level))
        {
            start++;
        }

        return start;
    }

    private bool MayJoin(int component, Region region) => set.SlotOf(component) < 0 && region.UpperOf(component) > 0;

    private void AdmitBestVertices(ReadOnlySpan<double> cost, Region region, double[] values)
    {
        model.Survey(values, lengths = new double[model.Size]);
        newcomers.Reset((set.Count > 0 ? 1 : FirstAdmission) + (int)Math.Ceiling(1 / region.Cap));
        for (int j = 0; j < values.Length; j++)
        {
            if (MayJoin(j, region))
            {
                newcomers.Offer(j, -values[j] - (cost.IsEmpty ? 0 : cost[j]));
            }
        }

        Admit(newcomers.Best(), region);
    }

    /// <summary>Admits the components with a lower bound, and others until the upper bounds reach one.</summary>
    private void AdmitRequired(Region region)
    {
        double room = 0;
        foreach (int component in set.Components)
        {
            room += region.UpperOf(component);
        }

        List<int>? needed = null;
        for (int j = 0; j < model.Size && set.Count < model.Size; j++)
        {
            if ((room < 1 || region.LowerOf(j) > 0) && MayJoin(j, region))
            {
                (needed ??= []).Add(j);
                room += region.UpperOf(j);
            }
        }

        if (needed is not null)
        {
            Admit([.. needed], region);
        }
    }

    private void Admit(ReadOnlySpan<int> components, Region region)
    {
        set.Admit(components, region.Cap);
        for (int i = 0; i < components.Length && region.Upper is not null; i++)
        {
            set.Slots[set.SlotOf(components[i])].Upper = region.Upper[components[i]];
        }

        // Under a cap, neighbours are needed.
        if (!hasMetGrid && double.IsInfinity(region.Cap) && region.IsUniform && Grid.IsShownBy(components, set))
        {
            hasMetGrid = true;
            var neighbours = Grid.IsInOrder(components, set) ? new Neighbours(model.Size) : model.FindNeighbours();
            grid = neighbours is null ? null : new Grid(neighbours, model.Size);
        }
    }

    private void Evict(IActiveSet active, Func<int, bool> isUnwanted)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, set.Count)
                .Where(slot => set.Weights[slot] != 0 || set.Slots[slot].IsFree || !isUnwanted(slot)),
        ];
        set.Retain(kept);
        active.Renumber(kept);
    }
}
