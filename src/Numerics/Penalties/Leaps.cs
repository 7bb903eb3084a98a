using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Penalties;

/// <summary>
/// Moves a <see cref="Descent"/>'s anchor ahead: to the stationary point of the face if the objective is convex there,
/// and else further along the last step.
/// </summary>
/// <param name="solver">The descent's solver.</param>
/// <param name="region">Its region.</param>
/// <param name="anchor">The solver's weights at the time of a leap, which moves them.</param>
/// <param name="cost">The slope that the solver was last given. A leap overwrites it.</param>
/// <param name="algebra">For the Newton steps.</param>
internal sealed class Leaps(IConvexSolver solver, Region region, double[] anchor, double[] cost, ILinearAlgebra algebra)
{
    private const double LongestStride = 1e12;

    /// <summary>A plain step costs about as much as so many slopes.</summary>
    private const int SlopesPerStep = 3;

    private readonly Curvature curvature = new(anchor, cost);
    private Penalty penalty = null!;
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

    /// <param name="previous">The weights one step before.</param>
    /// <param name="arrives">Whether the new anchor should be the stationary point itself.</param>
    public bool TryLeap(double[] previous, out bool arrives)
    {
        arrives = false;
        int[] free = solver.FreeComponents();
        if (free.Length < 2)
        {
            return false;
        }

        double length = 1;
        double[]? direction = NewtonDirection(free);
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

    private double[]? NewtonDirection(int[] free)
    {
        // The weights minimise the majorant, so on the face the objective's gradient is the change of the penalty's
        // slope.
        double[] force = Vectors.Gather(cost, free);
        penalty.Slope(anchor, cost);
        Vectors.AddScaled(-1, Vectors.Gather(cost, free), force);

        // A penalty that couples the weights takes a slope for each. That pays only once plain steps have cost as much.
        isSeparable ??= curvature.IsSeparable(penalty, free);
        if (!isSeparable.Value && SlopesPerStep * ++stepsWithoutCurvature < free.Length)
        {
            return null;
        }

        stepsWithoutCurvature = 0;
        using var memory = Scratch.ForMatrix(free.Length, free.Length, out MatrixSpan<double> hessian);
        solver.CopyFreeHessian(hessian);
        if (isSeparable.Value)
        {
            curvature.AddDiagonal(1, penalty, free, hessian);
        }
        else
        {
            curvature.AddWhole(penalty, free, hessian);
        }

        return FaceSystem.TryFactor(hessian, algebra) && FaceSystem.TrySolve(hessian, force, algebra) ? force : null;
    }
}
