using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Solvers;

/// <summary>
/// The paper's Algorithm 1: linearise the concave penalty at an anchor, minimise that convex majorant, repeat.
/// The plain method anchors at the last answer, and creeps when R + λΩ is nearly flat on a face. So the anchor
/// leaps ahead to where the steps are heading. A leap whose answer is worse is undone, which keeps the descent strict.
/// </summary>
internal sealed class Descent
{
    private const int MostSteps = 20_000;

    private readonly IConvexSolver solver;
    private readonly Region region;
    private readonly Penalty penalty;
    private readonly ILinearAlgebra algebra;
    private readonly CancellationToken cancellation;
    private readonly double[] anchor, previous, cost;
    private bool expectsToArrive;
    private bool hasLeapt;
    private double stride = 1;
    private int steps;

    public Descent(IConvexSolver solver, Region region, Penalty penalty, ILinearAlgebra algebra, CancellationToken cancellation)
    {
        (this.solver, this.region, this.penalty, this.algebra, this.cancellation) = (solver, region, penalty, algebra, cancellation);
        (anchor, previous, cost) = (solver.Weights.ToArray(), solver.Weights.ToArray(), new double[solver.Weights.Length]);
        Objective = solver.Risk + penalty.Value(anchor);
    }

    /// <summary>R + λΩ at the solver's weights.</summary>
    public double Objective { get; private set; }

    public bool IsStationary { get; private set; }

    public FitStatus Run()
    {
        while (Step())
        {
        }

        return IsStationary ? FitStatus.Stationary : FitStatus.Limit;
    }

    /// <summary>Takes one step, and returns whether another should follow.</summary>
    public bool Step()
    {
        // Most steps stay on the working set. Only one that may be the last pays for a pass over the data.
        bool proven = MinimizeMajorant(thorough: expectsToArrive || steps % solver.StepsBetweenProofs == 0);
        double penaltyValue = penalty.Value(solver.Weights);
        bool undone = hasLeapt && solver.Risk + penaltyValue > Objective + (1e-13 * (Math.Abs(solver.Risk) + Math.Abs(penaltyValue)));
        if (undone)
        {
            previous.CopyTo(anchor, 0);
            proven = MinimizeMajorant(thorough: false);
            (penaltyValue, stride) = (penalty.Value(solver.Weights), 1);
        }

        if (!hasLeapt && solver.Risk + penaltyValue > Objective)
        {
            penalty.CheckMajorant(anchor, cost, solver.Weights);
        }

        Objective = solver.Risk + penaltyValue;
        var weights = solver.Weights;
        double movement = 0;
        bool sameFace = true;
        for (int j = 0; j < weights.Length; j++)
        {
            double distance = Math.Abs(weights[j] - anchor[j]);
            movement = distance > movement ? distance : movement;
            sameFace &= (weights[j] == 0) == (anchor[j] == 0);
        }

        expectsToArrive = movement <= solver.Stillness;
        IsStationary = proven && expectsToArrive;
        weights.CopyTo(anchor);
        hasLeapt = sameFace && !undone && !expectsToArrive && Leap();
        weights.CopyTo(previous);
        return !IsStationary && ++steps < MostSteps && !cancellation.IsCancellationRequested;
    }

    private bool MinimizeMajorant(bool thorough)
    {
        penalty.Slope(anchor, cost);
        if (thorough)
        {
            return solver.Solve(cost, region, cancellation);
        }

        solver.Improve(cost, cancellation);
        return false;
    }

    // Goes to the stationary point of the face if the objective is convex there, and else further along the last step.
    private bool Leap()
    {
        int[] free = solver.FreeComponents();
        if (free.Length < 2)
        {
            return false;
        }

        var direction = NewtonDirection(free);
        expectsToArrive = direction is not null;
        double length = expectsToArrive ? 1 : stride = Math.Min(2 * stride, 1e12);
        direction ??= [.. free.Select(j => anchor[j] - previous[j])];
        if (Math.Abs(Vectors.Sum(direction)) > 1e-14 && !expectsToArrive)
        {
            // A weight reached its cap in the last step, so that step does not lie in the face.
            return false;
        }

        for (int i = 0; i < free.Length; i++)
        {
            double room = direction[i] < 0 ? anchor[free[i]] : Math.Min(region.Cap, 1) - anchor[free[i]];
            if (length * Math.Abs(direction[i]) > room)
            {
                (length, expectsToArrive) = (room / Math.Abs(direction[i]), false);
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
        // The weights minimise the majorant, so on the face the objective's gradient is the change of the penalty's slope.
        // A difference quotient gives the penalty's curvature: exactly for a quadratic, and closely for any sum of terms.
        const double Nudge = 1.0 / 4096;
        double[] force = Vectors.Gather(cost, free), weights = Vectors.Gather(anchor, free);
        penalty.Slope(anchor, cost);
        double[] slope = Vectors.Gather(cost, free);
        Vectors.AddScaled(-1, slope, force);
        Vectors.AddScaled(-Nudge, solver.Weights, anchor);
        penalty.Slope(anchor, cost);
        solver.Weights.CopyTo(anchor);

        // The last free weight makes up for the others, which removes the sum constraint.
        using var memory = Scratch.ForMatrix(free.Length, free.Length, out MatrixSpan<double> hessian);
        solver.CopyFreeHessian(hessian);
        for (int i = 0; i < free.Length; i++)
        {
            hessian[i, i] += (slope[i] - cost[free[i]]) / (Nudge * weights[i]);
        }

        int last = free.Length - 1;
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
            return null;
        }

        var step = new MatrixSpan<double>(force, last, 1);
        algebra.SolveTriangular(reduced, Operand.Plain, step);
        algebra.SolveTriangular(reduced, Operand.Adjoint, step);
        force[last] = -Vectors.Sum(step.Values);
        return double.IsFinite(force[last]) ? force : null;
    }
}
