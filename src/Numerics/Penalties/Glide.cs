using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Quadratic;

namespace SparseSimplex.Numerics.Penalties;

/// <summary>
/// Follows a stationary point of a quadratic on the plain simplex along λ, for as long as its support stays. That takes
/// about one Newton step for each λ, and so gives the weights only roughly. It stops at any doubt, where a
/// <see cref="Descent"/> takes over.
/// </summary>
internal sealed class Glide
{
    /// <summary>A step is trusted if a second one would move no weight by more than this share.</summary>
    private const double LargestCorrection = 0.003;
    private const int MostSteps = 3;

    /// <summary>Where the curvatures on a face are further apart than this, rounding can fake a small step.</summary>
    private const double WidestSpread = 1e8;

    private readonly QuadraticSolver solver;
    private readonly Penalty penalty;
    private readonly ILinearAlgebra algebra;
    private readonly Curvature curvature;
    private readonly double[] weights;
    private readonly double[] slope;
    private readonly double[] gradient;
    private int[] free = [];

    // On the face: the risk's gradient, up to a constant.
    private double[] pull = [];

    /// <param name="solver">The solver of the quadratic.</param>
    /// <param name="penalty">Ω, at a λ of one.</param>
    /// <param name="algebra">For the Newton steps.</param>
    public Glide(QuadraticSolver solver, Penalty penalty, ILinearAlgebra algebra)
    {
        this.solver = solver;
        this.penalty = penalty;
        this.algebra = algebra;
        weights = new double[solver.Weights.Length];
        slope = new double[weights.Length];
        gradient = new double[weights.Length];
        curvature = new Curvature(weights, slope);
    }

    /// <summary>The weights at the last λ that was passed.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>Returns how many of the next values of λ keep the support of the solver's weights.</summary>
    /// <param name="reached">The λ at which those weights are stationary.</param>
    /// <param name="next">Larger values, ascending.</param>
    /// <param name="cancellation">Ends the glide.</param>
    public int Along(double reached, ReadOnlySpan<double> next, CancellationToken cancellation)
    {
        solver.Weights.CopyTo(weights);
        free = solver.FreeComponents();
        penalty.Slope(weights, slope);
        if (free.Length < 2 || free.Length != Vectors.CountNonzero(weights) || !curvature.IsSeparable(penalty, free))
        {
            return 0;
        }

        pull = Vectors.Gather(slope, free);
        Vectors.Scale(-reached, pull);
        using var memory = Scratch.ForMatrix(free.Length, free.Length, out MatrixSpan<double> hessian);
        int passed = 0;
        while (passed < next.Length && !cancellation.IsCancellationRequested && TryPass(next[passed], hessian))
        {
            passed++;
        }

        return passed;
    }

    /// <summary>Moves to the stationary point at one more λ, or else stays.</summary>
    private bool TryPass(double lambda, MatrixSpan<double> hessian)
    {
        double[] before = Vectors.Gather(weights, free);
        bool isSettled = false;
        for (int step = 0; step < MostSteps && !isSettled && TryStep(lambda, hessian); step++)
        {
            isSettled = IsSettled(lambda, hessian);
        }

        if (isSettled && NobodyEnters(lambda))
        {
            return true;
        }

        MoveTo(before);
        return false;
    }

    private bool TryStep(double lambda, MatrixSpan<double> hessian)
    {
        solver.CopyFreeHessian(hessian);
        double steepest = 0;
        for (int i = 0; i < free.Length; i++)
        {
            steepest = Math.Max(steepest, hessian[i, i]);
        }

        curvature.AddDiagonal(lambda, penalty, free, hessian);
        if (
            !FaceSystem.TryFactor(hessian, algebra)
            || WidestSpread * FaceSystem.LeastPivot(hessian) < steepest
            || NewtonStep(lambda, hessian) is not { } moved
        )
        {
            return false;
        }

        for (int i = 0; i < free.Length; i++)
        {
            if (!((moved[i] += weights[free[i]]) > 0))
            {
                return false;
            }
        }

        MoveTo(moved);
        solver.Model.Evaluate(weights, [], gradient);
        penalty.Slope(weights, slope);
        Vectors.Gather(gradient, free, pull);
        return true;
    }

    private double[]? NewtonStep(double lambda, MatrixSpan<double> factor)
    {
        var force = new double[free.Length];
        for (int i = 0; i < force.Length; i++)
        {
            force[i] = -pull[i] - (lambda * slope[free[i]]);
        }

        return FaceSystem.TrySolve(factor, force, algebra) ? force : null;
    }

    private bool IsSettled(double lambda, MatrixSpan<double> factor)
    {
        double[]? correction = NewtonStep(lambda, factor);
        bool isSettled = correction is not null;
        for (int i = 0; i < free.Length && isSettled; i++)
        {
            isSettled = Math.Abs(correction![i]) <= LargestCorrection * weights[free[i]];
        }

        return isSettled;
    }

    /// <summary>Whether the objective's gradient is nowhere lower than on the face. It uses the gradient up.</summary>
    private bool NobodyEnters(double lambda)
    {
        Vectors.AddScaled(lambda, slope, gradient);
        double level = 0;
        foreach (int j in free)
        {
            level += weights[j] * gradient[j];
            gradient[j] = double.PositiveInfinity;
        }

        Vectors.Shift(-level, gradient);
        return Vectors.IndexOfNegative(gradient) < 0;
    }

    private void MoveTo(double[] onFace)
    {
        for (int i = 0; i < free.Length; i++)
        {
            weights[free[i]] = onFace[i];
        }
    }
}
