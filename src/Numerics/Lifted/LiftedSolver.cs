using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Lifted;

/// <summary>Solves a problem as another one, of a kind that has a solver and perhaps of more components.</summary>
/// <param name="loss">The risk.</param>
/// <param name="inner">The solver of the other problem.</param>
internal abstract class LiftedSolver(Loss loss, IConvexSolver inner) : IConvexSolver
{
    private double[] weights = new double[loss.Components];
    private Region? region;
    private Region? lifted;

    public ReadOnlySpan<double> Weights => weights;

    public double Risk { get; private set; }

    public bool IsEmpty => inner.IsEmpty;

    public virtual ReadOnlySpan<double> Multipliers => inner.Multipliers;

    public Tangents? Tangents => inner.Tangents;

    public double Stillness => inner.Stillness;

    public bool GainedNothing => inner.GainedNothing;

    public int? StepsBetweenProofs => inner.StepsBetweenProofs;

    protected IConvexSolver Inner => inner;

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        if (bounds != region)
        {
            region = bounds;
            lifted = Lift(bounds);
        }

        bool isSolved = inner.Solve(Lift(cost), lifted!, cancellation);
        Publish();
        return isSolved;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation)
    {
        inner.Improve(Lift(cost), cancellation);
        Publish();
    }

    /// <summary>Without any, a descent takes only plain steps.</summary>
    public virtual int[] FreeComponents() => [];

    public virtual void CopyFreeHessian(MatrixSpan<double> hessian) => inner.CopyFreeHessian(hessian);

    public void Dispose() => inner.Dispose();

    protected abstract Region Lift(Region bounds);

    /// <param name="cost">An empty one is zero.</param>
    protected abstract double[] Lift(ReadOnlySpan<double> cost);

    /// <summary>The weights that the other problem's answer stands for.</summary>
    protected abstract double[] Lower(ReadOnlySpan<double> answer, Region bounds);

    private void Publish()
    {
        if (!IsEmpty)
        {
            weights = Lower(inner.Weights, region!);
            Risk = loss.Value(weights);
        }
    }
}
