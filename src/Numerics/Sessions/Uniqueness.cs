using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>
/// Looks for other weights with the same risk. They can differ only in components whose gradient ties with the
/// support's, along a direction that the Hessian does not see and that takes no weight past its bound.
/// </summary>
internal static class Uniqueness
{
    /// <summary>
    /// The search forms the Hessian's block on the tied components, so it takes only so many of those at a bound.
    /// </summary>
    private const int MostRivals = 1000;

    /// <summary>
    /// Without rivals, only a support of at most this size is examined. The solver's own are independent.
    /// </summary>
    private const int MostUnrivalled = 100;

    private const double Tie = 1e-8;
    private const double Independence = 1e-12;
    private const double Dust = 1e-12;

    /// <summary>Components that could together take or give weight at no extra risk; or none.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="optimum">Its minimiser.</param>
    /// <param name="gradient">The gradient that proves it.</param>
    /// <param name="isSolvers">Whether a session found these very weights.</param>
    /// <param name="algebra">The backend.</param>
    public static int[] FindSubstitutes(
        VectorProblem problem,
        Estimate optimum,
        double[] gradient,
        bool isSolvers,
        ILinearAlgebra algebra
    )
    {
        double[] weights = optimum.Weights.ToArray();
        var region = Region.Under(problem);
        if (region.Rows?.Purchases is not null)
        {
            // Each holding is a further bound, which this search does not know.
            return [];
        }

        bool IsCapped(int j) => weights[j] >= region.UpperOf(j);

        // A zero of an exact fit may be left as dust, which can no more be lowered than a zero can.
        var dust = new Lazy<double>(() => Dust * problem.Loss.MeanLength(weights, out _));
        int[] free =
        [
            .. optimum
                .Support()
                .Where(j =>
                    !IsCapped(j)
                    && weights[j] > region.LowerOf(j)
                    && (weights[j] > Dust || weights[j] * problem.Loss.Length(j) > dust.Value)
                ),
        ];
        bool isPlain = region.IsUniform && problem.Loss is SquaredLoss or MeanVarianceLoss or QuadraticLoss;
        int[] rivals = Rivals(problem, region, optimum, [.. gradient], free);
        if (rivals.Length == 0 && (free.Length is 0 or > MostUnrivalled || (isSolvers && isPlain)))
        {
            return [];
        }

        // A plugin's loss may have any shape, so only weights with the very same predictions are sure to tie.
        var design = (problem.Loss as PointwiseLoss)?.Design ?? (problem.Loss as ReturnsLoss)?.Returns;
        var curved = design is null ? problem.Loss : new SquaredLoss(design, design.Combine(weights));
        using var set = new WorkingSet(QuadraticModel.Of(curved, weights, true, algebra));
        set.Admit([.. free, .. rivals], 1);
        if (region.Rows is { } rows)
        {
            HoldLevels(set, rows, weights);
        }

        using var face = new Face(set, sumsToOne: true);
        for (int slot = 0; slot < free.Length; slot++)
        {
            if (!face.TryFree(slot, Independence, out _))
            {
                return [free[slot]];
            }
        }

        double[] signs = Array.ConvertAll(rivals, j => IsCapped(j) ? -1.0 : 1);
        return rivals.Length == 0
            ? []
            : [.. FlatBlend(Unexplained(set, face, signs, algebra), algebra).Select(i => rivals[i])];
    }

    /// <summary>The components at a bound whose gradient ties with the level at which weight changes hands.</summary>
    private static int[] Rivals(VectorProblem problem, Region region, Estimate optimum, double[] gradient, int[] free)
    {
        var weights = optimum.Weights.Span;
        region.Rows?.Tilt(region.Rows.MultipliersOf(optimum) ?? LinearMinimum.Multipliers(gradient, region), gradient);

        int marginal =
            free.Length > 0 ? free.MaxBy(j => optimum.Weights.Span[j]) : optimum.Support().MaxBy(j => gradient[j]);
        double tie = Tie * problem.Loss.GradientMagnitude(weights, marginal);
        double Distance(int j) => Math.Abs(gradient[j] - gradient[marginal]);
        return
        [
            .. Enumerable
                .Range(0, gradient.Length)
                .Where(j =>
                    Distance(j) <= tie && region.LowerOf(j) < region.UpperOf(j) && Array.BinarySearch(free, j) < 0
                )
                .OrderBy(Distance)
                .Take(MostRivals),
        ];
    }

    /// <summary>A row at its bound is allowed no change of its value, so that gets a curvature of its own.</summary>
    private static void HoldLevels(WorkingSet set, RowSet rows, double[] weights)
    {
        double[] levels = rows.ValuesAt(weights);
        double steepness = set.Slots.ToArray().Average(slot => slot.Length * slot.Length);
        for (int row = RowSet.Sum + 1; row < rows.Count; row++)
        {
            if (Math.Min(levels[row] - rows.Lower[row], rows.Upper[row] - levels[row]) <= Tie)
            {
                double[] values = [.. set.Components.ToArray().Select(j => rows.Column(j)[row])];
                for (int slot = 0; slot < set.Count; slot++)
                {
                    Vectors.AddScaled(steepness * values[slot], values, set.Hessian.Column(slot));
                }
            }
        }
    }

    /// <summary>
    /// The rivals' inner products, each scaled to length one and turned the way it may move, less what the free
    /// components explain.
    /// </summary>
    private static ColumnMatrix Unexplained(WorkingSet set, Face face, double[] signs, ILinearAlgebra algebra)
    {
        int free = face.Free.Length;
        int count = signs.Length;
        double rho = free > 0 ? face.Rho : set.Slots.ToArray().Average(slot => slot.Length * slot.Length) + 1e-300;
        double[] scales =
        [
            .. signs.Select((sign, i) => sign / Math.Sqrt(Math.Abs(set.Hessian[free + i, free + i]) + rho)),
        ];
        var explained = new MatrixSpan<double>(new double[free * count], free, count);
        var products = new double[count * count];
        for (int j = 0; j < count; j++)
        {
            face.Project(free + j, explained.Column(j));
            Vectors.Scale(scales[j], explained.Column(j));
            for (int i = 0; i < count; i++)
            {
                products[i + (j * count)] = scales[i] * scales[j] * (set.Hessian[free + i, free + j] + rho);
            }
        }

        algebra.Multiply(
            -1,
            explained,
            Operand.Adjoint,
            explained,
            Operand.Plain,
            1,
            new MatrixSpan<double>(products, count, count)
        );
        for (int j = 0; j < count; j++)
        {
            // Rounding must leave the matrix symmetric and positive.
            products[j * (count + 1)] = Math.Abs(products[j * (count + 1)]) + (Independence / 10);
            for (int i = 0; i < j; i++)
            {
                products[i + (j * count)] = products[j + (i * count)];
            }
        }

        return new ColumnMatrix(count, count, products);
    }

    /// <summary>The rivals of a blend that has no length left, the largest first; or none.</summary>
    private static int[] FlatBlend(ColumnMatrix products, ILinearAlgebra algebra)
    {
        // A rival with no length of its own needs no search, and its column would be all rounding.
        int[] alone = [.. Enumerable.Range(0, products.Columns).Where(j => products[j, j] <= Independence).Take(1)];
        if (alone.Length > 0)
        {
            return alone;
        }

        var problem = new VectorProblem(new QuadraticLoss(products, new double[products.Columns]));
        using var session = new VectorSession(problem, new FitContext(), algebra);
        var blend = session.Minimize();
        return problem.Risk(blend) <= Independence
            ? [.. blend.RankedSupport().Where(i => blend.Weights.Span[i] > Math.Sqrt(Independence))]
            : [];
    }
}
