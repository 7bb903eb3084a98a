using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// A node's convex problem: the count is dropped, and so are the least holdings that are not decided. On the simplex,
/// relaxing the count in any linear way would gain nothing more.
/// </summary>
internal sealed class PlainRelaxation(SearchSpace space, GramForm? gram, ILinearAlgebra algebra) : IDisposable
{
    private readonly Loss loss = space.Problem.Loss;
    private readonly IConvexSolver solver = ConvexSolvers.For(
        gram?.Loss ?? space.Problem.Loss,
        space.Root.Rows,
        algebra
    );

    public ReadOnlySpan<double> Weights => solver.Weights;

    public ReadOnlySpan<double> Multipliers => solver.Multipliers;

    /// <summary>
    /// A lower bound on the node's risks. It is infinite if there are no weights of finite risk, and null if the solver
    /// has failed to find any.
    /// </summary>
    public double? Solve(Node node, CancellationToken cancellation)
    {
        var region = node.Region;
        bool isSolved = solver.Solve([], region, cancellation);
        if (solver.IsEmpty || solver.Risk == double.PositiveInfinity)
        {
            return double.PositiveInfinity;
        }

        if (isSolved)
        {
            return gram is null ? solver.Risk : solver.Risk + gram.Offset - gram.Rounding(Weights);
        }

        if (!region.Holds(Weights))
        {
            return null;
        }

        double bound = loss.Value(Weights) - Certificate.Of(loss, Weights, region, tangents: solver.Tangents).Gap;
        return double.IsNaN(bound) ? null : bound;
    }

    public void Dispose() => solver.Dispose();
}
