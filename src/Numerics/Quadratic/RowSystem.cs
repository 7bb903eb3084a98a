using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// The rows that are worth solving for, as equations Bz = 0: each says that a'β equals its slack, which carries the
/// row's bounds. A <i>variable</i> is a slot if it is not negative, and else the complement of an equation, for its
/// slack.
/// </summary>
internal sealed class RowSystem(WorkingSet set)
{
    /// <summary>A residual this small is the rounding of its sum.</summary>
    private const double Rounding = 4 * Vectors.Epsilon;

    private int[] members = [RowSet.Sum];
    private WorkingSet.Slot[] slacks = [default];
    private double[] values = [1];

    // Each row's equation, or −1.
    private int[] equations = [];

    // What the equations are allowed to miss for now, if anything.
    private double[]? shifts;

    public RowSet Rows { get; private set; } = null!;

    /// <summary>The number of equations.</summary>
    public int Count => members.Length;

    /// <summary>Each equation's row.</summary>
    public ReadOnlySpan<int> Members => members;

    /// <summary>The variables run from this one up to the last slot.</summary>
    public int First => -Count;

    /// <summary>Takes rows with the coefficients of the last ones, and any bounds.</summary>
    public void Bind(RowSet rows)
    {
        Rows = rows;
        shifts = null;
        equations = equations.Length > 0 ? equations : [0, .. Enumerable.Repeat(-1, rows.Count - 1)];
        for (int equation = 0; equation < Count; equation++)
        {
            ref var slack = ref slacks[equation];
            bool wasAtLower = values[equation] == slack.Lower;
            slack.Lower = rows.Lower[members[equation]];
            slack.Upper = rows.Upper[members[equation]];
            values[equation] = wasAtLower && double.IsFinite(slack.Lower) ? slack.Lower : values[equation];
        }
    }

    /// <summary>
    /// Makes an equation of each other row that the weights break, and returns whether there was one.
    /// </summary>
    public bool AdmitBroken()
    {
        if (Count == Rows.Count)
        {
            return false;
        }

        var sums = new double[Rows.Count];
        for (int slot = 0; slot < set.Count; slot++)
        {
            if (set.Weights[slot] != 0)
            {
                Vectors.AddScaled(set.Weights[slot], Rows.Column(set.Components[slot]), sums);
            }
        }

        shifts = null;
        int known = Count;
        for (int row = 0; row < sums.Length; row++)
        {
            if (!Rows.IsMet(row, sums[row]) && equations[row] < 0)
            {
                equations[row] = Count;
                members = [.. members, row];
                slacks = [.. slacks, new() { Lower = Rows.Lower[row], Upper = Rows.Upper[row] }];
                values = [.. values, Math.Clamp(sums[row], Rows.Lower[row], Rows.Upper[row])];
            }
        }

        return Count > known;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref WorkingSet.Slot State(int variable) =>
        ref variable >= 0 ? ref set.Slots[variable] : ref slacks[~variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(int variable) => variable >= 0 ? set.Weights[variable] : values[~variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(int variable, double value)
    {
        if (variable >= 0)
        {
            set.MoveTo(variable, value);
        }
        else
        {
            values[~variable] = value;
        }
    }

    /// <summary>
    /// How far a variable may pass its bounds: a slack by its row's rounding, and a weight not at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tolerance(int variable) => variable >= 0 ? 0 : Rows.Tolerances[members[~variable]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bound(int variable, double direction) =>
        direction < 0 ? State(variable).Lower : State(variable).Upper;

    /// <summary>How far a variable can move in a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Room(int variable, double direction) =>
        Math.Max(0, direction < 0 ? Value(variable) - State(variable).Lower : State(variable).Upper - Value(variable));

    public bool IsInterior(int variable) => Room(variable, -1) > 0 && Room(variable, 1) > 0;

    /// <summary>An entry of B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Coefficient(int equation, int variable)
    {
        if (variable >= 0)
        {
            return Rows.Column(set.Components[variable])[members[equation]];
        }

        return ~variable == equation ? -1 : 0;
    }

    /// <summary>The product of a variable's column of B with a number for each equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pull(ReadOnlySpan<double> factors, int variable) =>
        variable >= 0 ? PullOn(factors, set.Components[variable]) : -factors[~variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PullOn(ReadOnlySpan<double> factors, int component)
    {
        var column = Rows.Column(component);
        double pull = 0;
        foreach (int row in Rows.RowsOf(component))
        {
            pull += equations[row] < 0 ? 0 : factors[equations[row]] * column[row];
        }

        return pull;
    }

    /// <summary>A variable's gradient, less the pull of the equations under these multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Reduced(ReadOnlySpan<double> multipliers, int variable) =>
        (variable >= 0 ? set.Gradient[variable] : 0) - Pull(multipliers, variable);

    /// <summary>Shifts the equations so that they hold where the variables are now.</summary>
    public void Shift()
    {
        shifts = null;
        var missed = new double[Count];
        Shortfalls(missed);
        shifts = missed;
    }

    /// <summary>Takes back any shifts, and returns whether there were some.</summary>
    public bool Unshift()
    {
        bool wasShifted = shifts is not null;
        shifts = null;
        return wasShifted;
    }

    /// <summary>Writes −Bz, by which each equation must change, and returns the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Shortfalls(Span<double> shortfalls)
    {
        values.CopyTo(shortfalls);
        Vectors.AddScaled(-1, shifts, shortfalls);
        ReadOnlySpan<double> weights = set.Weights;
        foreach (int slot in Vectors.Nonzeros(weights))
        {
            var column = Rows.Column(set.Components[slot]);
            foreach (int row in Rows.RowsOf(set.Components[slot]))
            {
                if (equations[row] >= 0)
                {
                    shortfalls[equations[row]] -= weights[slot] * column[row];
                }
            }
        }

        double largest = 0;
        foreach (ref double shortfall in shortfalls)
        {
            shortfall = Math.Abs(shortfall) <= Rounding ? 0 : shortfall;
            largest = Math.Max(largest, Math.Abs(shortfall));
        }

        return largest;
    }
}
