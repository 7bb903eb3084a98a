using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Sessions;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>What a search ends with.</summary>
/// <param name="Best">The best weights that it found within all limits, or null.</param>
/// <param name="Bound">What it has shown. If no weights meet the limits, that is infinite.</param>
internal sealed record Finding(Estimate? Best, RiskBound Bound);

/// <summary>
/// One branch and bound, in stages that each run only if the one before left it open: a short plain search, the
/// caller's heuristic, the perspective bound, and the rest of the work that was asked for.
/// </summary>
internal sealed class BranchAndBound(VectorProblem problem, FitContext context, ILinearAlgebra algebra, ThreadTeam team)
    : IDisposable
{
    /// <summary>The perspective bound costs more per node, so it must close this share of the root's gap.</summary>
    private const double WorthwhileShare = 0.1;

    private readonly SearchSpace space = new(problem);
    private readonly Effort effort = new(problem, context.Search);
    private readonly SearchMemory? memory = context.ObserverOf(problem) is null ? null : context.Search.Memory;
    private readonly VectorSession session = new(problem, context, algebra);
    private GramForm? gram;
    private Tree tree = null!;
    private double rootBound = double.NegativeInfinity;

    /// <param name="improve">See <see cref="ISubsetSearch.Minimize"/>.</param>
    public Finding Run(Func<Estimate?, Estimate?>? improve = null)
    {
        var minimiser = session.Minimize();
        bool isSolved = minimiser.Status == FitStatus.Optimal;
        rootBound = isSolved ? problem.Risk(minimiser) : problem.Loss.LowerBound;
        tree = Plant(diagonal: null, rootBound);
        Offer(minimiser);
        if (!tree.IsOpen || (isSolved && tree.Best.Weights is not null))
        {
            return new Finding(minimiser, Bound());
        }

        gram = isSolved && effort.FormsMatrix ? GramForm.Of(problem.Loss, minimiser.Weights.Span, algebra) : null;
        if (memory?.Support is { } support)
        {
            Offer(Refit(support, session));
        }

        Explore(effort.FirstNodes, context.Cancellation);
        bool wantsHeuristics = memory?.Support is null || !effort.Proves;
        if (tree.IsOpen && wantsHeuristics && isSolved && SwapSearch.Suits(problem))
        {
            int[][] starts =
            [
                .. new[]
                {
                    tree.Best.Weights is { } weights ? Vectors.Support(weights) : null,
                    memory?.Support,
                }.OfType<int[]>(),
            ];
            int[] swapped = new SwapSearch(problem, minimiser, starts, effort.Scans, algebra).Run(context.Cancellation);
            Offer(swapped.Length == 0 ? null : Refit(swapped, session));
        }

        if (tree.IsOpen && wantsHeuristics)
        {
            Offer(improve?.Invoke(Answer()));
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation, context.Search.Stop);
        if (tree.IsOpen && gram is not null && effort.SplitsDiagonal && space.Root.Rows?.Purchases is null)
        {
            TryPerspective(gram, stop.Token);
        }

        Explore(effort.UsualNodes, context.Cancellation);
        Explore(effort.Proves ? long.MaxValue : 0, stop.Token);
        bool isCutShort = tree.IsOpen && (effort.Proves || context.Cancellation.IsCancellationRequested);
        var best = Answer();
        memory?.Support = best?.Support();
        return new Finding(isCutShort ? best?.WithStatus(FitStatus.Limit) : best, Bound());
    }

    public void Dispose()
    {
        tree?.Dispose();
        session.Dispose();
    }

    private static Estimate Refit(int[] support, VectorSession on) =>
        on.Minimize(new Subproblem { Support = support, Holds = true });

    private Tree Plant(double[]? diagonal, double bound) =>
        new(bound, () => new Lane(space, gram, diagonal, algebra), team, effort.NodesPerRound);

    private void Explore(long nodes, CancellationToken cancellation) => tree.Run(nodes, ShowProgress, cancellation);

    private void ShowProgress()
    {
        if (effort.Proves)
        {
            double best = tree.Best.Risk;
            context.Progress(
                double.IsFinite(best)
                    ? FormattableString.Invariant(
                        $"risk {best:G7}, at most {100 * (best - tree.Bound) / Math.Abs(best):G3}% above the best, after {tree.Work:N0} nodes"
                    )
                    : FormattableString.Invariant($"no weights within the limits after {tree.Work:N0} nodes")
            );
        }

        if (tree.Best.Weights is { } weights)
        {
            context.ObserverOf(problem)?.Iterate(() => new Estimate(weights, FitStatus.Stationary));
        }
    }

    /// <summary>Takes weights from outside the search, if they meet all limits.</summary>
    private void Offer(Estimate? estimate)
    {
        if (estimate?.Weights.Length == problem.Components && problem.IsMetBy(estimate))
        {
            tree.Best = tree.Best.Or(problem.Loss, estimate.Weights.Span);
        }
    }

    /// <summary>Starts the tree anew under the perspective bound, if that lifts its root enough.</summary>
    private void TryPerspective(GramForm form, CancellationToken cancellation)
    {
        var matrix = form.Loss.Quadratic;
        double[]? diagonal =
            memory?.Split is var (known, its) && known.Values.Span.SequenceEqual(matrix.Values.Span)
                ? its
                : DiagonalSplit.Find(matrix, algebra, cancellation);
        memory?.Split = (matrix, diagonal);
        if (diagonal is null)
        {
            return;
        }

        var node = new Node(space);
        var root = Branch.Root(rootBound);
        using var relaxation = new PerspectiveRelaxation(space, form, diagonal);
        var best = tree.Best;
        if (
            node.Enter(root)
            && relaxation.Solve(node, root, cancellation) is { } lifted
            && lifted - rootBound >= WorthwhileShare * Math.Min(best.Risk - rootBound, Math.Abs(rootBound))
        )
        {
            double bound = Math.Max(tree.Bound, lifted);
            tree.Dispose();
            tree = Plant(diagonal, bound);
            tree.Best = best;
        }
    }

    // A node's solve counts as exact within the tolerance of a certificate, which is therefore taken off.
    private RiskBound Bound() =>
        new(
            Math.Max(tree.Bound - Math.Max(0, tree.Best.Tolerance), Math.Min(problem.Loss.LowerBound, tree.Best.Risk)),
            4 * Math.Max(0, tree.Best.Tolerance)
        );

    /// <summary>
    /// The best weights, solved once more from the data, which the nodes may have seen only through a matrix.
    /// </summary>
    private Estimate? Answer()
    {
        if (tree.Best.Weights is not { } weights)
        {
            return null;
        }

        var refit = Refit(Vectors.Support(weights), session);
        bool isAsGood =
            refit.Status != FitStatus.Limit
            && problem.IsMetBy(refit)
            && problem.Risk(refit)
                <= tree.Best.Risk + Math.Max(tree.Best.Tolerance, Certificate.RelativeGap * Math.Abs(tree.Best.Risk));
        return isAsGood ? refit : new Estimate(weights, FitStatus.Stationary);
    }
}
