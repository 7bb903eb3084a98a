using SparseSimplex.Numerics.Linear;
using SparseSimplex.Numerics.Penalties;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>
/// D(λ) of a quadratic loss, as a linear program. Since the weights sum to one, each condition has its right side
/// taken into the matrix: (Q − c1')β lies within ±λ, and for an exact fit (X − y1')β is zero.
/// </summary>
internal sealed class Polytope : IFeasibleSet
{
    /// <summary>The relative accuracy of a linear program's answer. A smaller change is no change.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The tableau of D(λ) is p × p, and a pivot takes as many operations.</summary>
    private const int MostComponents = 3000;

    /// <summary>What a degenerate basic weight holds in place of zero.</summary>
    private const double Dust = 1e-11;

    private readonly VectorProblem problem;
    private readonly FitContext context;
    private readonly ILinearAlgebra algebra;
    private readonly Estimate minimiser;
    private readonly Region region;
    private LinearProgram? program;
    private bool isExact;
    private bool isRestricted;
    private double radius;
    private Estimate? last;

    public Polytope(VectorProblem problem, FitContext context, ILinearAlgebra algebra)
    {
        if (problem.Limits.Rows.Any(row => row.Holdings is not null))
        {
            throw new DeclinedException("exact fits and the set D(λ) take no limit on turnover");
        }

        if (problem.Floor is not null || problem.Loss is not (SquaredLoss or QuadraticLoss { Sample: not null }))
        {
            throw new DeclinedException(
                problem.Loss is IRowLoss or PointwiseLoss
                    ? $"exact fits and the set D(λ) need a quadratic loss, and this one is {(problem.Loss is IRowLoss ? "a likelihood" : "not")}"
                    : "exact fits and the set D(λ) need a gradient near zero at the optimum, which a portfolio's is not"
            );
        }

        using var session = new VectorSession(problem, context, algebra);
        this.problem = problem;
        this.context = context;
        this.algebra = algebra;
        minimiser = session.Minimize();
        region = Region.Under(problem);
    }

    private Estimate Last => last ?? throw new InvalidOperationException("The set is empty, or was not entered.");

    public Estimate? Enter(double lambda)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lambda);
        bool exact =
            lambda == 0 && problem.Loss is SquaredLoss loss && Residuals.AreRounding(loss, minimiser.Weights.Span);
        if (exact != isExact)
        {
            program?.Dispose();
            program = null;
        }

        isExact = exact;
        radius = lambda;

        if (last is not null && !exact && Holds(last))
        {
            return last;
        }

        last = exact || Holds(minimiser) ? minimiser.WithStatus(FitStatus.Stationary) : Solve([], null, minimiser);
        return last;
    }

    public Estimate EnterExactFits()
    {
        if (minimiser.Status == FitStatus.Limit)
        {
            return last = minimiser;
        }

        if (problem.Loss is not SquaredLoss loss || !Residuals.AreRounding(loss, minimiser.Weights.Span))
        {
            throw new DeclinedException(
                FormattableString.Invariant(
                    $"no weights fit the data exactly: the lowest risk is {problem.Risk(minimiser):G3}. Leave out --sigma 0"
                )
            );
        }

        return Enter(0)!;
    }

    public Estimate Minimize(Subproblem subproblem)
    {
        if (subproblem is { MinWeight: not 0 } or { SumsToOne: false } or { Holds: true })
        {
            throw new ArgumentException("Over D(λ), only a cost and a support can be given.", nameof(subproblem));
        }

        // The whole set holds the last answer, so only rounding can make it seem empty.
        var stuck = subproblem.Support is null ? Last.WithStatus(FitStatus.Limit) : null;
        return last = Solve(subproblem.Cost.Span, subproblem.Support, Last)
            ?? stuck
            ?? throw new DeclinedException("no point of D(λ) has the support that it asked for");
    }

    // Each step ends at a vertex of lower Ω, so there are finitely many.
    public Estimate Descend(IRegularizer regularizer)
    {
        var penalty = new Penalty(regularizer, context.Settings, 1);
        var slope = new double[problem.Components];
        for (var anchor = Last; anchor.Status != FitStatus.Limit; )
        {
            penalty.Slope(anchor.Weights.Span, slope);
            var next = Solve(slope, null, anchor) ?? anchor;
            double before = Vectors.Dot(slope, anchor.Weights.Span);
            double after = Vectors.Dot(slope, next.Weights.Span);
            bool fell =
                after < before - (Rounding * Math.Abs(before))
                && penalty.Value(next.Weights.Span) < penalty.Value(anchor.Weights.Span);
            if (!fell)
            {
                return last = anchor.WithStatus(next.Status);
            }

            last = anchor = next;
        }

        return Last;
    }

    public void Dispose() => program?.Dispose();

    private bool Holds(Estimate estimate)
    {
        var gradient = new double[problem.Components];
        problem.Loss.Gradient(estimate.Weights.Span, gradient);
        return gradient.All(entry => Math.Abs(entry) <= 2 * radius * (1 + Rounding));
    }

    /// <summary>Null if the set is empty. At a limit the answer is <paramref name="fallback"/>.</summary>
    private Estimate? Solve(ReadOnlySpan<double> cost, IReadOnlyList<int>? support, Estimate fallback)
    {
        if (context.Cancellation.IsCancellationRequested)
        {
            return fallback.WithStatus(FitStatus.Limit);
        }

        program ??= Build();
        for (int row = 0; row < problem.Components && !isExact; row++)
        {
            program.BoundRow(row, -radius, radius);
        }

        if (support is not null || isRestricted)
        {
            Allow(support);
        }

        var status = program.Minimize(cost);
        if (status != LinearStatus.Optimal)
        {
            return status == LinearStatus.Infeasible ? null : fallback.WithStatus(FitStatus.Limit);
        }

        double[] weights = program.Solution.ToArray();
        foreach (ref double weight in weights.AsSpan())
        {
            weight = weight < Dust ? 0 : weight;
        }

        double sum = Vectors.Sum(weights);
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = Math.Max(region.LowerOf(j), Math.Min(region.UpperOf(j), weights[j] / sum));
        }

        return new Estimate(weights, FitStatus.Stationary);
    }

    private void Allow(IReadOnlyList<int>? support)
    {
        for (int j = 0; j < problem.Components; j++)
        {
            program!.BoundVariable(
                j,
                region.LowerOf(j),
                support is null || region.LowerOf(j) > 0 ? region.UpperOf(j) : 0
            );
        }

        foreach (int j in support ?? [])
        {
            program!.BoundVariable(j, region.LowerOf(j), region.UpperOf(j));
        }

        isRestricted = support is not null;
    }

    private LinearProgram Build()
    {
        if (!isExact && problem.Components > MostComponents)
        {
            throw new DeclinedException(
                $"D(λ) is a dense linear program in p × p numbers, which takes at most {MostComponents} components"
            );
        }

        var quadratic = isExact ? null : problem.Loss.ToQuadratic(algebra)!;
        var (matrix, side) =
            problem.Loss is SquaredLoss loss && isExact
                ? (loss.Design, loss.Response)
                : (quadratic!.Quadratic, quadratic.Linear);
        int rows = matrix.Rows;
        var limits = region.Rows ?? RowSet.SumAlone(matrix.Columns);
        int height = rows + limits.Count;
        var entries = new double[checked(height * matrix.Columns)];
        for (int j = 0; j < matrix.Columns; j++)
        {
            Vectors.AddScaledDifference(1, matrix.Column(j), side.Span, entries.AsSpan(j * height));
            limits.Column(j).CopyTo(entries.AsSpan((j * height) + rows));
        }

        program = new LinearProgram(new ColumnMatrix(height, matrix.Columns, entries), context.Cancellation);
        Allow(null);
        for (int row = 0; row < limits.Count; row++)
        {
            program.BoundRow(rows + row, limits.Lower[row], limits.Upper[row]);
        }

        if (isExact)
        {
            // The minimiser is a vertex already, so its basis spares the search for a feasible one.
            for (int row = 0; row < rows; row++)
            {
                program.BoundRow(row, 0, 0);
            }

            int[] inside =
            [
                .. minimiser.RankedSupport().Where(j => minimiser.Weights.Span[j] < problem.Limits.MaxOf(j)),
            ];
            program.StartAt(
                minimiser.Weights.Span,
                inside.Concat(Enumerable.Range(0, problem.Components).Except(inside))
            );
        }

        return program;
    }
}
