using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Quadratic;

namespace SparseSimplex.Numerics.Sessions;

/// <summary>
/// Least squares on the simplex for many targets. They share one <see cref="SharedDesign"/>, and each starts from its
/// neighbour's answer.
/// </summary>
internal static class BatchSolver
{
    /// <summary>
    /// A risk under these shares of the terms that cancel in it needs the data: for the minimiser, and for telling the
    /// points of a path apart.
    /// </summary>
    private const double MinimiserShare = 1e-11;
    private const double PathShare = 1e-6;

    private const double EvenSquares = 1e6;

    private delegate void TargetWork(int target, ReadOnlySpan<double> correlations, GramActiveSet solver);

    public static FitStatus Solve(
        ColumnMatrix design,
        ColumnMatrix targets,
        Memory<double> weights,
        FitContext context,
        ILinearAlgebra algebra,
        ThreadTeam team
    )
    {
        int size = design.Columns;
        int unsolved = 0;
        void SolveAlone(int target)
        {
            using var session = new VectorSession(
                new VectorProblem(new SquaredLoss(design, Response(targets, target))),
                context,
                algebra
            );
            var fit = session.Minimize();
            fit.Weights.CopyTo(weights[(target * size)..]);
            Interlocked.Add(ref unsolved, fit.Status == FitStatus.Optimal ? 0 : 1);
        }

        if (SharedDesign.Pays(size, targets.Columns))
        {
            using var shared = new SharedDesign(design, algebra);
            bool isEven = HasEvenLengths(design);
            ForEach(shared, targets, team, (target, correlations, solver) =>
            {
                var answer = weights.Span.Slice(target * size, size);
                answer.Clear();
                bool isSolved =
                    solver.TrySolve(correlations, answer)
                    && (
                        isEven
                        || Target(shared, Response(targets, target), correlations, [.. answer])
                            .IsResolved(MinimiserShare)
                    );
                if (!isSolved)
                {
                    SolveAlone(target);
                }
            });
        }
        else
        {
            team.For(targets.Columns, SolveAlone);
        }

        return unsolved == 0 ? FitStatus.Optimal : FitStatus.Limit;
    }

    /// <summary>
    /// Hands out each target's loss, on all threads. Any session on it starts from the minimiser, and works on the
    /// shared Gram matrix. A delicate target gets a plain loss.
    /// </summary>
    public static void Share(
        ColumnMatrix design,
        ColumnMatrix targets,
        ILinearAlgebra algebra,
        ThreadTeam team,
        Action<int, SquaredLoss> work
    )
    {
        using var shared = new SharedDesign(design, algebra);
        ForEach(shared, targets, team, (target, correlations, solver) =>
        {
            var response = Response(targets, target);
            var own = Target(shared, response, correlations, new double[shared.Size]);
            bool isShared = solver.TrySolve(correlations, own.Minimiser) && own.IsResolved(PathShare);
            work(target, new SquaredLoss(design, response) { Shared = isShared ? own : null });
        });
    }

    private static SharedTarget Target(
        SharedDesign shared,
        ReadOnlyMemory<double> response,
        ReadOnlySpan<double> correlations,
        double[] minimiser
    )
    {
        double[] linear = [.. correlations];
        Vectors.AddScaled(-1, shared.Offsets, linear);
        return new SharedTarget(shared, linear, Vectors.SquaredDistance(response.Span, shared.Mean), minimiser);
    }

    /// <summary>Otherwise a long column's rounding may hide the short ones, so each target's risk is checked.</summary>
    private static bool HasEvenLengths(ColumnMatrix design)
    {
        double longest = 0;
        double shortest = double.PositiveInfinity;
        foreach (double square in design.SquaredNorms)
        {
            longest = Math.Max(longest, square);
            shortest = Math.Min(shortest, square > 0 ? square : shortest);
        }

        return longest <= EvenSquares * shortest;
    }

    private static ReadOnlyMemory<double> Response(ColumnMatrix targets, int target) =>
        targets.Values.Slice(target * targets.Rows, targets.Rows);

    private static void ForEach(SharedDesign shared, ColumnMatrix targets, ThreadTeam team, TargetWork work)
    {
        team.For((targets.Columns + SharedDesign.Chunk - 1) / SharedDesign.Chunk, chunk =>
        {
            int first = chunk * SharedDesign.Chunk;
            int count = Math.Min(SharedDesign.Chunk, targets.Columns - first);
            using var memory = Scratch.ForMatrix(shared.Size, count, out MatrixSpan<double> correlations);
            shared.Correlate(targets.Span.Block(0, first, targets.Rows, count), correlations);
            using var solver = shared.Open();
            for (int target = 0; target < count; target++)
            {
                work(first + target, correlations.Column(target), solver);
            }
        });
        GC.KeepAlive(shared);
    }
}
