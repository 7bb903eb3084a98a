using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>The bounds and rows that a <see cref="Branch"/> stands for. A lane fills one anew for each.</summary>
internal sealed class Node(SearchSpace space)
{
    /// <summary>A weight this far under its least holding has it, but for rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly bool[] isIn = new bool[space.Size];
    private readonly List<int> held = [];
    private readonly List<int> heldRows = [];
    private long stamp;
    private bool isClosed;

    public double[] Lower { get; } = new double[space.Size];

    public double[] Upper { get; } = new double[space.Size];

    public RowSet? Rows { get; private set; }

    public ReadOnlySpan<bool> IsIn => isIn;

    /// <summary>How many more components may be held.</summary>
    public int Places => isClosed ? Math.Min(0, space.Places - held.Count) : space.Places - held.Count;

    /// <summary>With no places left, its support is the held components.</summary>
    public Region Region =>
        new(space.Root.Cap, Places == 0 ? [.. held] : null)
        {
            Lower = Lower,
            Upper = Upper,
            Rows = Rows,
            Stamp = ++stamp,
        };

    /// <summary>
    /// Returns false if no weights can follow the decisions, for a reason that takes no solve to see.
    /// </summary>
    public bool Enter(Branch branch)
    {
        Array.Clear(isIn);
        Array.Clear(Lower);
        space.Upper.CopyTo(Upper, 0);
        held.Clear();
        heldRows.Clear();
        Rows = space.Root.Rows;
        isClosed = false;
        foreach (int component in space.Required)
        {
            Hold(component);
        }

        for (var step = branch; step.Parent is not null; step = step.Parent)
        {
            Follow(step.Item, step.IsIn);
        }

        ExcludeWhatCannotFit();
        bool hasPlaces = Places >= 0;
        foreach (var headcount in space.Headcounts)
        {
            hasPlaces = hasPlaces && headcount.MaySuffice(Places, isIn, Upper);
        }

        return hasPlaces;
    }

    /// <summary>Whether weights use more components than the count allows.</summary>
    public bool AreTooMany(ReadOnlySpan<double> weights) => Vectors.CountNonzero(weights) > space.Places;

    public bool IsUnderLeast(int component, double weight) => weight > 0 && weight < space.Least[component] - Rounding;

    /// <summary>
    /// What to branch on so that these weights are cut off in the end; or null if they meet all limits.
    /// </summary>
    public int? Violation(ReadOnlySpan<double> weights)
    {
        bool areTooMany = AreTooMany(weights);
        int largest = -1;
        for (int j = 0; j < weights.Length; j++)
        {
            if (
                weights[j] > 0
                && !isIn[j]
                && (areTooMany || IsUnderLeast(j, weights[j]))
                && (largest < 0 || weights[j] > weights[largest])
            )
            {
                largest = j;
            }
        }

        if (largest >= 0)
        {
            return largest;
        }

        foreach (int row in space.HeldRows)
        {
            if (!heldRows.Contains(row) && !space.Problem.Limits.Rows[row].IsMetBy(weights))
            {
                return ~row;
            }
        }

        return null;
    }

    private void ExcludeWhatCannotFit()
    {
        double left = 1 + Region.SumRounding - Vectors.Sum(Lower);
        for (int j = 0; j < Upper.Length && left < space.GreatestLeast; j++)
        {
            Upper[j] = !isIn[j] && space.Least[j] > left ? 0 : Upper[j];
        }
    }

    private void Hold(int component)
    {
        isIn[component] = true;
        Lower[component] = space.Least[component];
        held.Add(component);
    }

    private void Follow(int item, bool isHeld)
    {
        if (item == Branch.Rest)
        {
            isClosed = true;
        }
        else if (item >= 0 && isHeld)
        {
            Hold(item);
        }
        else if (item >= 0)
        {
            Upper[item] = 0;
        }
        else if (isHeld)
        {
            heldRows.Add(~item);
            Rows = Rows!.Holding(~item, space.Problem.Limits.Rows[~item].MinHeld);
        }
        else
        {
            Array.ForEach(Vectors.Support(space.Problem.Limits.Rows[~item].Coefficients.Span), j => Upper[j] = 0);
        }
    }
}
