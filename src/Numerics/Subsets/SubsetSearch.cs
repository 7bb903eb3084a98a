using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// Offers <see cref="BranchAndBound"/> to plugins, and passes its bound to the host out of their reach.
/// </summary>
internal sealed class SubsetSearch(ILinearAlgebra algebra, ThreadTeam team) : ISubsetSearch
{
    public Estimate Minimize(VectorProblem problem, FitContext context, Func<Estimate?, Estimate?>? improve = null)
    {
        using var search = new BranchAndBound(problem, context, algebra, team);
        var (best, bound) = search.Run(found =>
        {
            // Without a loss to distract it, a search is much quicker to find any weights at all.
            var start = found
                ?? (
                    problem.Limits.IsUniform ? null : Reach.Any(problem.Limits, problem.Floor, problem.Components).Best
                );
            var improved = improve?.Invoke(start);
            return improved?.Weights.Length == problem.Components && problem.IsMetBy(improved) ? improved : start;
        });
        if (best is null)
        {
            throw new DeclinedException(
                Failure(problem, context, isImpossible: bound.Value == double.PositiveInfinity)
            );
        }

        context.ObserverOf(problem)?.FoundBound(bound);
        return best;
    }

    private static string Failure(VectorProblem problem, FitContext context, bool isImpossible)
    {
        if (isImpossible)
        {
            return problem.Loss is MixtureLoss or PointwiseLoss
                ? "no weights within the limits make every observation possible. Allow more components"
                : "no weights meet all the limits";
        }

        return context.Search.Proves || context.Cancellation.IsCancellationRequested
            ? "it found no weights within all the limits before it was stopped"
            : "a short search found no weights within all the limits. --prove searches on";
    }
}
