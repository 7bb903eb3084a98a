using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// Tries every way to fill a node's last one or two places, at a few operations each. On the simplex a quadratic risk
/// is β'Aβ less a constant. Without the bounds, its least value on some components is 1/V, where V = 1'A⁻¹1 on them;
/// and V grows by a square with each component that joins a Cholesky factor.
/// </summary>
internal sealed class LastPlaces(GramForm gram)
{
    /// <summary>The constant gives the cutoff the value of this share of a usual curvature.</summary>
    private const double Height = 0.01;

    /// <summary>
    /// A pivot under this share of its diagonal has too few digits to prune by. Any other leaves V this exact.
    /// </summary>
    private const double LeastPivot = 1e-7;
    private const double Rounding = 1e-7;

    /// <summary>With more survivors than so many for each component, branching is quicker.</summary>
    private const int SurvivorsPerComponent = 2;

    private readonly int size = gram.Loss.Components;
    private readonly double height = Height * DiagonalSplit.Lift(gram.Loss.Quadratic);

    // A = Q − h1' − 1h'. Then, with the held components eliminated: their columns of the factor, and what is left of
    // A's diagonal and of the ones.
    private readonly double[] half = new double[gram.Loss.Components];
    private readonly List<double[]> factor = [];
    private readonly double[] pivots = new double[gram.Loss.Components];
    private readonly double[] leastPivots = new double[gram.Loss.Components];
    private readonly double[] ones = new double[gram.Loss.Components];
    private readonly double[] column = new double[gram.Loss.Components];
    private int eliminated;

    /// <summary>
    /// The sets of further components under which the risk may be below the cutoff, with the most promising last; or
    /// null if they are too many to be worth it.
    /// </summary>
    /// <param name="node">A node with one or two places left.</param>
    /// <param name="multipliers">Those of its relaxation, through which the rows count too.</param>
    /// <param name="cutoff">The risk to beat.</param>
    public List<int[]>? Survivors(Node node, ReadOnlySpan<double> multipliers, double cutoff)
    {
        if (!double.IsFinite(cutoff) || !(height > 0))
        {
            return null;
        }

        Start(node.Rows, multipliers, cutoff);
        double room = (1 - Rounding) / height;
        int[] open = [.. Enumerable.Range(0, size).Where(j => !node.IsIn[j] && node.Upper[j] > 0)];
        for (int j = 0; j < size; j++)
        {
            room -= node.IsIn[j] ? Eliminate(j) : 0;
        }

        if (!(room > 0))
        {
            return null;
        }

        List<(int[] Set, double Gain)> survivors = [];
        for (int place = 0; place < open.Length; place++)
        {
            int first = open[place];
            if (!(Gain(first) <= room))
            {
                survivors.Add(([first], Gain(first)));
            }

            if (node.Places == 2)
            {
                AddPairs(first, open.AsSpan(place + 1), room, survivors);
            }

            if (survivors.Count > SurvivorsPerComponent * size)
            {
                return null;
            }
        }

        return [.. survivors.OrderBy(survivor => survivor.Gain).Select(survivor => survivor.Set)];
    }

    private void Start(RowSet? rows, ReadOnlySpan<double> multipliers, double cutoff)
    {
        // Within the rows, taking y(a'β − bound) off the risk can only lower it.
        Array.Clear(half);
        rows?.Tilt(multipliers, half);
        double constant = gram.Offset - cutoff + height;
        for (int row = RowSet.Sum + 1; row < multipliers.Length; row++)
        {
            constant +=
                multipliers[row]
                * (multipliers[row] > 0 ? Math.Max(rows!.Lower[row], 0) : Math.Min(rows!.Upper[row], 1));
        }

        eliminated = 0;
        for (int j = 0; j < size; j++)
        {
            half[j] = gram.Loss.Linear.Span[j] - ((half[j] + constant) / 2);
            pivots[j] = gram.Loss.Quadratic[j, j] - (2 * half[j]);
            leastPivots[j] = LeastPivot * (gram.Loss.Quadratic[j, j] + (2 * Math.Abs(half[j])));
            ones[j] = 1;
        }
    }

    /// <summary>What a component adds to V. One that would take a negative weight adds nothing.</summary>
    private double Gain(int component) =>
        pivots[component] > leastPivots[component]
            ? Math.Pow(Math.Max(ones[component], 0), 2) / pivots[component]
            : double.PositiveInfinity;

    /// <summary>
    /// Adds a component to the factor, and returns what it adds to V, whatever the sign of its weight.
    /// </summary>
    private double Eliminate(int component)
    {
        if (!(pivots[component] > leastPivots[component]))
        {
            return double.PositiveInfinity;
        }

        if (eliminated == factor.Count)
        {
            factor.Add(new double[size]);
        }

        double root = Math.Sqrt(pivots[component]);
        double part = ones[component] / root;
        ReadColumn(component);
        double[] next = factor[eliminated++];
        for (int j = 0; j < size; j++)
        {
            next[j] = column[j] / root;
            pivots[j] -= next[j] * next[j];
            ones[j] -= part * next[j];
        }

        return part * part;
    }

    /// <summary>Writes a component's column of A, with the held ones eliminated.</summary>
    private void ReadColumn(int component)
    {
        Array.Fill(column, -half[component]);
        Vectors.AddScaledDifference(1, gram.Loss.Quadratic.Column(component), half, column);
        for (int k = 0; k < eliminated; k++)
        {
            Vectors.AddScaled(-factor[k][component], factor[k], column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(int first, ReadOnlySpan<int> others, double room, List<(int[] Set, double Gain)> survivors)
    {
        ReadColumn(first);
        double inverse = pivots[first] > leastPivots[first] ? 1 / pivots[first] : double.NaN;
        double own = ones[first] * ones[first] * inverse;
        foreach (int second in others)
        {
            double share = column[second] * inverse;
            double pivot = pivots[second] - (share * column[second]);
            double rest = ones[second] - (share * ones[first]);
            bool isExact = pivot > leastPivots[second];
            if (isExact && rest * rest <= (room - own) * pivot)
            {
                continue;
            }

            // If either weight would be negative, the pair does no better than the better one alone.
            bool arePositive = rest > 0 && ones[first] * inverse > share * rest / pivot;
            double gain = arePositive ? own + (rest * rest / pivot) : Math.Max(Gain(first), Gain(second));
            if (!isExact || !(gain <= room))
            {
                survivors.Add(([first, second], isExact ? gain : 0));
            }
        }
    }
}
