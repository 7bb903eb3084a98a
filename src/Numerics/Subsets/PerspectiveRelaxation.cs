using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// The perspective bound. A weight that is held to a share z of 0 to 1 costs dβ²/z in place of dβ², and λz for its
/// place. The best z is β/t, up to a knee t near √(λ/d), so the cost is linear below the knee and quadratic above it.
/// Split there, the weights make an ordinary quadratic program, whose Hessian is the same for all nodes and prices.
/// Any price λ gives a bound.
/// </summary>
internal sealed class PerspectiveRelaxation : IDisposable
{
    /// <summary>
    /// The root tries so many prices. Any other node takes one step from its parent's, which does as well.
    /// </summary>
    private const int RootPrices = 12;

    private const int FillingSteps = 8;

    private readonly SearchSpace space;
    private readonly GramForm gram;
    private readonly double[] diagonal;
    private readonly double[] roots;
    private readonly QuadraticSolver solver;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double[] cost;
    private readonly double[] weights;
    private readonly List<int> open = [];
    private (RowSet? Own, RowSet Doubled)? rows;
    private long stamp;

    public PerspectiveRelaxation(SearchSpace space, GramForm gram, double[] diagonal)
    {
        this.space = space;
        this.gram = gram;
        this.diagonal = diagonal;
        roots = Array.ConvertAll(diagonal, Math.Sqrt);
        solver = new QuadraticSolver(new SplitModel(gram.Loss, diagonal, DiagonalSplit.Lift(gram.Loss.Quadratic)))
        {
            StartsAnywhere = true,
        };
        lower = new double[2 * space.Size];
        upper = new double[2 * space.Size];
        cost = new double[2 * space.Size];
        weights = new double[space.Size];
    }

    public ReadOnlySpan<double> Weights => weights;

    public ReadOnlySpan<double> Multipliers => solver.Multipliers;

    /// <summary>The price from which the node's children should start.</summary>
    public double Price { get; private set; }

    /// <summary>As <see cref="PlainRelaxation.Solve"/>.</summary>
    public double? Solve(Node node, Branch branch, CancellationToken cancellation)
    {
        double? best = null;
        Price = branch.Price;
        for (int count = 0; count < (branch.Parent is null ? RootPrices : 1); count++)
        {
            if (SolveAt(node, Price, cancellation) is not { } bound)
            {
                return null;
            }

            best = Math.Max(best ?? bound, bound);

            // The weights would give way to the fitting price, so going all the way there overshoots.
            double fitting = FittingPrice(node.Places);
            Price = Price == 0 ? fitting : Math.Sqrt(Price * fitting);
        }

        return best;
    }

    /// <summary>The largest weight that is not decided, or null if none is in use.</summary>
    public int? Undecided() => open.Count == 0 ? null : open.MaxBy(j => weights[j]);

    public void Dispose() => solver.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? SolveAt(Node node, double price, CancellationToken cancellation)
    {
        int size = weights.Length;
        double root = Math.Sqrt(price);
        var isIn = node.IsIn;
        for (int j = 0; j < size; j++)
        {
            double knee = isIn[j] ? node.Lower[j] : Knee(j, root, node.Upper[j]);
            lower[j] = node.Lower[j];
            upper[j] = knee;
            upper[size + j] = node.Upper[j] - knee;
            cost[j] = (diagonal[j] * knee) + (isIn[j] || knee == 0 ? 0 : price / knee);
            cost[size + j] = 2 * diagonal[j] * knee;
        }

        if (rows is null || rows.Value.Own != node.Rows)
        {
            rows = (node.Rows, (node.Rows ?? RowSet.SumAlone(size)).Doubled());
        }

        var region = new Region(double.PositiveInfinity)
        {
            Lower = lower,
            Upper = upper,
            Rows = rows.Value.Doubled,
            Stamp = ++stamp,
        };
        if (!solver.Solve(cost, region, cancellation))
        {
            return solver.IsEmpty ? double.PositiveInfinity : null;
        }

        var parts = solver.Weights;
        open.Clear();
        for (int j = 0; j < size; j++)
        {
            weights[j] = parts[j] + parts[size + j];
            if (weights[j] > 0 && !isIn[j])
            {
                open.Add(j);
            }
        }

        return solver.Risk + Vectors.Dot(cost, parts) - (price * node.Places) + gram.Offset - gram.Rounding(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Knee(int component, double rootOfPrice, double cap) =>
        double.MinNative(
            double.MaxNative(rootOfPrice / roots[component], space.Least[component]),
            double.MinNative(cap, 1)
        );

    /// <summary>The price at which the shares of the last weights just fill the places left.</summary>
    private double FittingPrice(int places)
    {
        // Each share is βⱼ√dⱼ times 1/√λ, until it is full. So that level is raised past the full ones.
        double level = 0;
        for (int step = 0; step < FillingSteps; step++)
        {
            double full = 0;
            double rising = 0;
            foreach (int j in open)
            {
                double most = weights[j] < space.Least[j] ? weights[j] / space.Least[j] : 1;
                bool isFull = weights[j] * roots[j] * level >= most;
                full += isFull ? most : 0;
                rising += isFull ? 0 : weights[j] * roots[j];
            }

            if (rising == 0)
            {
                return 0;
            }

            double next = (places - full) / rising;
            if (next <= level)
            {
                break;
            }

            level = next;
        }

        return 1 / (level * level);
    }
}
