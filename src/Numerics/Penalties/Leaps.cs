using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Penalties;

/// <summary>
/// Moves a <see cref="Descent"/>'s anchor ahead: to the stationary point of the face if the objective is convex there,
/// and else further along the last step. The penalty's curvature comes from differences of its slope.
/// </summary>
internal sealed class Leaps(IConvexSolver solver, Region region, ILinearAlgebra algebra)
{
    /// <summary>The share of a weight by which a difference quotient moves it.</summary>
    private const double Nudge = 1.0 / 4096;

    private const double LongestStride = 1e12;

    /// <summary>A plain step costs about as much as so many slopes.</summary>
    private const int SlopesPerStep = 3;

    private Penalty penalty = null!;
    private double[]? nudged;
    private bool? isSeparable;
    private double stride = 1;
    private int stepsWithoutCurvature;

    public void Restart(Penalty next)
    {
        penalty = next;
        isSeparable = null;
        stride = 1;
        stepsWithoutCurvature = 0;
    }

    /// <summary>Starts the strides afresh, after one that went too far.</summary>
    public void Shorten() => stride = 1;

    /// <param name="anchor">The solver's weights, to be moved.</param>
    /// <param name="previous">The weights one step before.</param>
    /// <param name="cost">The slope that the solver was last given. It is overwritten.</param>
    /// <param name="arrives">Whether the new anchor should be the stationary point itself.</param>
    public bool TryLeap(double[] anchor, double[] previous, double[] cost, out bool arrives)
    {
        arrives = false;
        int[] free = solver.FreeComponents();
        if (free.Length < 2)
        {
            return false;
        }

        double length = 1;
        double[]? direction = NewtonDirection(free, anchor, cost);
        arrives = direction is not null;
        if (direction is null)
        {
            length = stride = Math.Min(2 * stride, LongestStride);
            direction = [.. free.Select(j => anchor[j] - previous[j])];
            if (Math.Abs(Vectors.Sum(direction)) > 1e-14)
            {
                // A weight reached its cap in the last step, so that step does not lie in the face.
                return false;
            }
        }

        for (int i = 0; i < free.Length; i++)
        {
            double room =
                direction[i] < 0
                    ? anchor[free[i]] - region.LowerOf(free[i])
                    : Math.Min(region.UpperOf(free[i]), 1) - anchor[free[i]];
            if (length * Math.Abs(direction[i]) > room)
            {
                length = room / Math.Abs(direction[i]);
                arrives = false;
            }
        }

        for (int i = 0; i < free.Length; i++)
        {
            anchor[free[i]] = Math.Max(0, anchor[free[i]] + (length * direction[i]));
        }

        return true;
    }

    private double[]? NewtonDirection(int[] free, double[] anchor, double[] cost)
    {
        // The weights minimise the majorant, so on the face the objective's gradient is the change of the penalty's
        // slope.
        double[] force = Vectors.Gather(cost, free);
        penalty.Slope(anchor, cost);
        Vectors.AddScaled(-1, Vectors.Gather(cost, free), force);

        // A penalty that couples the weights takes a slope for each. That pays only once plain steps have cost as much.
        isSeparable ??= IsSeparable(free, anchor, cost);
        if (!isSeparable.Value && SlopesPerStep * ++stepsWithoutCurvature < free.Length)
        {
            return null;
        }

        stepsWithoutCurvature = 0;
        using var memory = Scratch.ForMatrix(free.Length, free.Length, out MatrixSpan<double> hessian);
        solver.CopyFreeHessian(hessian);
        AddCurvature(hessian, free, anchor, cost);
        return TrySolveOnFace(hessian, force) ? force : null;
    }

    /// <summary>Whether moving some weights leaves the slopes of the others as they were.</summary>
    private bool IsSeparable(int[] free, double[] anchor, double[] slope)
    {
        // Every other one moves.
        var moved = new int[(free.Length + 1) / 2];
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] = free[2 * i];
        }

        double[] after = SlopeAfterNudging(moved, anchor);
        bool areUnmoved = true;
        for (int i = 1; i < free.Length; i += 2)
        {
            areUnmoved &= after[free[i]] == slope[free[i]];
        }

        return areUnmoved;
    }

    private void AddCurvature(MatrixSpan<double> hessian, int[] free, double[] anchor, double[] slope)
    {
        if (isSeparable == true)
        {
            double[] after = SlopeAfterNudging(free, anchor);
            for (int i = 0; i < free.Length; i++)
            {
                hessian[i, i] += (slope[free[i]] - after[free[i]]) / (Nudge * anchor[free[i]]);
            }

            return;
        }

        for (int j = 0; j < free.Length; j++)
        {
            double[] after = SlopeAfterNudging([free[j]], anchor);
            for (int i = 0; i < free.Length; i++)
            {
                hessian[i, j] += (slope[free[i]] - after[free[i]]) / (Nudge * anchor[free[j]]);
            }
        }
    }

    private double[] SlopeAfterNudging(ReadOnlySpan<int> components, double[] anchor)
    {
        foreach (int j in components)
        {
            anchor[j] -= Nudge * anchor[j];
        }

        penalty.Slope(anchor, nudged ??= new double[anchor.Length]);
        var weights = solver.Weights;
        foreach (int j in components)
        {
            anchor[j] = weights[j];
        }

        return nudged;
    }

    /// <summary>
    /// Replaces the force with the step that sums to zero, unless the objective is not convex on the face.
    /// </summary>
    private bool TrySolveOnFace(MatrixSpan<double> hessian, double[] force)
    {
        // The last free weight makes up for the others, which removes the sum constraint.
        int last = force.Length - 1;
        var border = hessian.Column(last);
        for (int j = 0; j < last; j++)
        {
            var column = hessian.Column(j);
            double shift = border[last] - border[j];
            for (int i = j; i < last; i++)
            {
                column[i] += shift - border[i];
            }

            force[j] -= force[last];
        }

        var reduced = hessian.Block(0, 0, last, last);
        if (!algebra.TryCholesky(reduced))
        {
            return false;
        }

        var step = new MatrixSpan<double>(force, last, 1);
        algebra.SolveTriangular(reduced, Operand.Plain, step);
        algebra.SolveTriangular(reduced, Operand.Adjoint, step);
        force[last] = -Vectors.Sum(step.Values);
        return double.IsFinite(force[last]);
    }
}
