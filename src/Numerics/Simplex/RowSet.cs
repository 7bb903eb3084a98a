namespace SparseSimplex.Numerics.Simplex;

/// <summary>
/// The linear limits of a problem in one form: lower ≤ a'β ≤ upper. The sum comes first, then the problem's rows, then
/// its floor. Since the weights sum to one, a row can be shifted; each is scaled so that its coefficients span 0 to 1.
/// </summary>
internal sealed class RowSet
{
    public const int Sum = 0;

    /// <summary>
    /// How far a row may be missed, per unit of its largest coefficient. The host's check allows far more.
    /// </summary>
    private const double RowRounding = 8e-12;

    /// <summary>The same for the floor, as a share of what that check allows.</summary>
    private const double FloorShare = 0.2;

    // The coefficients of one component after another.
    private double[] coefficients;

    // For each component, the rows in which its coefficient is not zero.
    private int[][] memberships = [];
    private readonly double[] offsets;
    private readonly double[] units;
    private double[] lower;
    private readonly double[] upper;
    private readonly double[] tolerances;
    private RowSet? ofParts;

    private RowSet(int count, int components)
    {
        Count = count;
        coefficients = new double[checked(count * components)];
        offsets = new double[count];
        units = new double[count];
        lower = new double[count];
        upper = new double[count];
        tolerances = new double[count];
        for (int j = 0; j < components; j++)
        {
            coefficients[j * count] = 1;
        }

        units[Sum] = lower[Sum] = upper[Sum] = 1;
        tolerances[Sum] = 2 * Region.SumRounding;
    }

    public int Count { get; }

    public ReadOnlySpan<double> Lower => lower;

    public ReadOnlySpan<double> Upper => upper;

    /// <summary>How far each row may be missed through rounding.</summary>
    public ReadOnlySpan<double> Tolerances => tolerances;

    /// <summary>Whether some row's lower bound is above its upper one.</summary>
    public bool AreCrossed { get; private set; }

    /// <summary>
    /// If one row limits the turnover: how to make it linear. Without that, its coefficients count only a part of what
    /// is bought.
    /// </summary>
    public Purchases? Purchases { get; private set; }

    /// <summary>Null if the sum is the problem's only row.</summary>
    public static RowSet? Of(VectorProblem problem)
    {
        var limits = problem.Limits.Rows;
        if (limits.Count == 0 && problem.Floor is null)
        {
            return null;
        }

        var rows = new RowSet(limits.Count + (problem.Floor is null ? 1 : 2), problem.Components);
        foreach (var (index, limit) in limits.Index())
        {
            double least = limit.Min > 0 ? Math.Max(limit.Min, limit.MinHeld) : limit.Min;
            rows.Set(RowOf(index), limit.Coefficients.Span, least, limit.Max, RowRounding * limit.Size);
            if (limit.Holdings is { } holdings && holdings.Any(weight => weight > 0))
            {
                rows.SetTurnover(RowOf(index), limit, holdings);
            }
        }

        if (problem.Floor is { } floor)
        {
            // A floor that the highest value misses by rounding alone stands for that value.
            double highest = floor.Highest(problem.Limits.MaxWeight);
            double least = floor.Minimum - floor.Slack <= highest ? Math.Min(floor.Minimum, highest) : floor.Minimum;
            rows.Set(rows.Count - 1, floor.Values.Span, least, double.PositiveInfinity, FloorShare * floor.Slack);
        }

        return rows.Indexed();
    }

    public static RowSet SumAlone(int components) => new RowSet(1, components).Indexed();

    /// <summary>The row that stands for one of the problem's.</summary>
    public static int RowOf(int limit) => limit + 1;

    /// <summary>A component's coefficient in each row.</summary>
    public ReadOnlySpan<double> Column(int component) => coefficients.AsSpan(component * Count, Count);

    /// <summary>The rows in which a component's coefficient is not zero.</summary>
    public ReadOnlySpan<int> RowsOf(int component) => memberships[component];

    public double[] ValuesAt(ReadOnlySpan<double> weights)
    {
        if (Purchases is not null)
        {
            return OfParts().ValuesAt(Purchases.Split(weights));
        }

        var values = new double[Count];
        foreach (int j in Vectors.Nonzeros(weights))
        {
            Vectors.AddScaled(weights[j], Column(j), values);
        }

        return values;
    }

    public bool IsMet(int row, double value) =>
        value >= lower[row] - tolerances[row] && value <= upper[row] + tolerances[row];

    public bool AreMetBy(ReadOnlySpan<double> weights)
    {
        double[] values = ValuesAt(weights);
        for (int row = 0; row < Count; row++)
        {
            if (!IsMet(row, values[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes each row but the sum, times its multiplier, off a gradient.</summary>
    public void Tilt(ReadOnlySpan<double> multipliers, Span<double> gradient)
    {
        for (int row = Sum + 1; row < multipliers.Length; row++)
        {
            double multiplier = multipliers[row];
            for (int j = 0; multiplier != 0 && j < gradient.Length; j++)
            {
                gradient[j] -= multiplier * coefficients[(j * Count) + row];
            }
        }
    }

    /// <summary>The multipliers of the problem's rows and floor, in their own units.</summary>
    public double[] InOwnUnits(ReadOnlySpan<double> multipliers)
    {
        var prices = new double[Count - 1];
        for (int row = Sum + 1; row < multipliers.Length; row++)
        {
            prices[row - 1] = multipliers[row] / units[row];
        }

        return prices;
    }

    /// <summary>The multipliers that an estimate carries, in these rows' units; or null.</summary>
    public double[]? MultipliersOf(Estimate estimate) =>
        estimate.RowPrices?.Length == Count - 1
            ? [0, .. estimate.RowPrices.Select((price, row) => price * units[row + 1])]
            : null;

    /// <summary>These rows, with one of the problem's held: it is at least its least holding.</summary>
    public RowSet Holding(int limit, double minHeld)
    {
        int row = RowOf(limit);
        var copy = (RowSet)MemberwiseClone();
        copy.ofParts = null;
        copy.lower = [.. lower];
        copy.lower[row] = Math.Max(lower[row], (minHeld - offsets[row]) / units[row]);
        copy.AreCrossed |= copy.lower[row] > upper[row];
        return copy;
    }

    /// <summary>The rows for weights that are each split in two, with all first parts before the second.</summary>
    public RowSet Doubled()
    {
        var copy = (RowSet)MemberwiseClone();
        copy.coefficients = [.. coefficients, .. coefficients];
        copy.memberships = [.. memberships, .. memberships];
        return copy;
    }

    /// <summary>The rows for the parts of <see cref="Purchases"/>, in which all are linear.</summary>
    public RowSet OfParts()
    {
        if (ofParts is not null)
        {
            return ofParts;
        }

        int[] owners = Purchases!.Owners;
        var copy = (RowSet)MemberwiseClone();
        copy.Purchases = null;
        copy.coefficients = new double[checked(owners.Length * Count)];
        foreach (var (part, owner) in owners.Index())
        {
            Column(owner).CopyTo(copy.coefficients.AsSpan(part * Count));
            copy.coefficients[(part * Count) + Purchases.Row] += part == owner ? 0 : 1;
        }

        return ofParts = copy.Indexed();
    }

    /// <summary>
    /// The rows for half of each weight. Some further components share the other half, as a new last row demands.
    /// </summary>
    public RowSet Halved(int further)
    {
        int components = coefficients.Length / Count;
        var halved = new RowSet(Count + 1, components + further) { AreCrossed = AreCrossed };
        for (int j = 0; j < components + further; j++)
        {
            (j < components ? Column(j) : []).CopyTo(halved.coefficients.AsSpan(j * halved.Count));
            halved.coefficients[(j * halved.Count) + Count] = j < components ? 0 : 1;
        }

        for (int row = Sum + 1; row < Count; row++)
        {
            halved.lower[row] = lower[row] / 2;
            halved.upper[row] = upper[row] / 2;
            halved.tolerances[row] = tolerances[row] / 2;
        }

        halved.lower[Count] = halved.upper[Count] = 0.5;
        halved.tolerances[Count] = Region.SumRounding;
        return halved.Indexed();
    }

    // The bought parts will have the coefficient one, so the row is neither shifted nor scaled.
    private void SetTurnover(int row, LinearLimit limit, double[] holdings)
    {
        Purchases = new Purchases(holdings, row);
        offsets[row] = 0;
        units[row] = 1;
        upper[row] = limit.Max;
        tolerances[row] = RowRounding;
    }

    private RowSet Indexed()
    {
        // Under a floor alone nearly all components have the same.
        int[] last = [];
        memberships = new int[coefficients.Length / Count][];
        for (int j = 0; j < memberships.Length; j++)
        {
            bool isInAll = last.Length == Count && !Column(j).Contains(0);
            memberships[j] = last = isInAll ? last : Vectors.Support(Column(j));
        }

        return this;
    }

    private void Set(int row, ReadOnlySpan<double> values, double least, double most, double tolerance)
    {
        double lowest = values[0];
        double highest = values[0];
        foreach (double value in values)
        {
            lowest = Math.Min(lowest, value);
            highest = Math.Max(highest, value);
        }

        double unit = highest - lowest > tolerance ? highest - lowest : Math.Max(Math.Abs(highest), 1e-100);
        for (int j = 0; j < values.Length; j++)
        {
            coefficients[(j * Count) + row] = (values[j] - lowest) / unit;
        }

        offsets[row] = lowest;
        units[row] = unit;
        lower[row] = (least - lowest) / unit;
        upper[row] = (most - lowest) / unit;
        tolerances[row] = tolerance / unit;
        AreCrossed |= least > most;
    }
}
