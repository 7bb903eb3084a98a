using System.Diagnostics.CodeAnalysis;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Penalties;

/// <summary>
/// The paper's Algorithm 1: linearise the concave penalty at an anchor, minimise that convex majorant, repeat.
/// The plain method anchors at the last answer, and creeps when R + λΩ is nearly flat on a face. So the anchor
/// leaps ahead to where the steps are heading. A leap whose answer is worse is undone, which keeps the descent strict.
/// After leaps that gain nothing, ever more plain steps follow, so the descent ends wherever the plain method does.
/// </summary>
internal sealed class Descent
{
    private const int MostSteps = 20_000;

    /// <summary>A solver that stands still so often without a proof will not find one.</summary>
    private const int MostProofAttempts = 4;

    /// <summary>The rounding of the objective, relative to its two terms.</summary>
    private const double Rounding = 1e-13;

    private readonly IConvexSolver solver;
    private readonly Region region;
    private readonly CancellationToken cancellation;
    private readonly Leaps leaps;
    private readonly double[] anchor;
    private readonly double[] previous;
    private readonly double[] cost;
    private Penalty penalty;
    private bool expectsToArrive;
    private bool hasLeapt;
    private double shortestMove;
    private int pause;
    private int nextLeap;
    private int proofAttempts;

    public Descent(
        IConvexSolver solver,
        Region region,
        Penalty penalty,
        ILinearAlgebra algebra,
        CancellationToken cancellation
    )
    {
        this.solver = solver;
        this.region = region;
        this.cancellation = cancellation;
        anchor = new double[solver.Weights.Length];
        previous = new double[anchor.Length];
        cost = new double[anchor.Length];
        leaps = new Leaps(solver, region, anchor, cost, algebra);
        Restart(penalty);
    }

    /// <summary>R + λΩ at the solver's weights.</summary>
    public double Objective { get; private set; }

    public bool IsStationary { get; private set; }

    public int Steps { get; private set; }

    /// <summary>Starts anew from the solver's weights, as for the next point of a path.</summary>
    [MemberNotNull(nameof(penalty))]
    public void Restart(Penalty next)
    {
        penalty = next;
        leaps.Restart(next);
        solver.Weights.CopyTo(anchor);
        solver.Weights.CopyTo(previous);
        Objective = solver.Risk + penalty.Value(anchor);
        IsStationary = expectsToArrive = hasLeapt = false;
        Steps = nextLeap = proofAttempts = 0;
        shortestMove = double.PositiveInfinity;
        pause = 1;
    }

    /// <summary>Takes the first step from other weights than the solver's.</summary>
    public void AnchorAt(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(anchor);
        weights.CopyTo(previous);
    }

    public FitStatus Run()
    {
        while (Step()) { }

        return IsStationary ? FitStatus.Stationary : FitStatus.Limit;
    }

    /// <summary>Takes one step, and returns whether another should follow.</summary>
    public bool Step()
    {
        // Most steps stay on the working set. Only one that may be the last pays for a pass over the data.
        bool isThorough = expectsToArrive || Steps % solver.StepsBetweenProofs == 0;
        bool isProven = MinimizeMajorant(isThorough);
        double penaltyValue = penalty.Value(solver.Weights);
        double rounding = Rounding * (Math.Abs(solver.Risk) + Math.Abs(penaltyValue));
        bool isUndone = hasLeapt && solver.Risk + penaltyValue > Objective + rounding;
        if (isUndone)
        {
            UndoLeap();
            isProven = false;
            penaltyValue = penalty.Value(solver.Weights);
        }

        double objective = solver.Risk + penaltyValue;
        if (!hasLeapt && objective > Objective)
        {
            penalty.CheckMajorant(anchor, cost, solver.Weights);
        }

        double movement = Movement(out bool sameFace);
        PaceLeaps(hasFallen: objective < Objective - rounding, movement);
        Objective = objective;

        bool standsStill = movement <= solver.Stillness || (!hasLeapt && solver.GainedNothing);
        IsStationary = isProven && standsStill;
        proofAttempts = isThorough && standsStill ? proofAttempts + 1 : 0;
        MoveAnchor(standsStill, mayLeap: sameFace && !isUndone && Steps >= nextLeap);
        if (IsStationary)
        {
            return false;
        }

        Steps++;
        return Steps < MostSteps && proofAttempts < MostProofAttempts && !cancellation.IsCancellationRequested;
    }

    /// <summary>
    /// Takes a plain step from the last answer in place of the leap, and makes the next leap shorter.
    /// </summary>
    private void UndoLeap()
    {
        previous.CopyTo(anchor, 0);
        MinimizeMajorant(thorough: false);
        leaps.Shorten();
    }

    /// <summary>
    /// A leap that neither lowers the objective nor halves the movement doubles the pause before the next.
    /// </summary>
    private void PaceLeaps(bool hasFallen, double movement)
    {
        if (hasLeapt && !hasFallen && movement > shortestMove / 2)
        {
            pause = Math.Min(2 * pause, MostSteps);
            nextLeap = Steps + pause;
        }

        shortestMove = hasFallen ? movement : Math.Min(shortestMove, movement);
    }

    /// <summary>Anchors at the answer, or at a leap beyond it.</summary>
    private void MoveAnchor(bool standsStill, bool mayLeap)
    {
        bool leapShouldLand = false;
        solver.Weights.CopyTo(anchor);
        hasLeapt = mayLeap && !standsStill && leaps.TryLeap(previous, out leapShouldLand);
        expectsToArrive = standsStill || leapShouldLand;
        solver.Weights.CopyTo(previous);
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

    /// <summary>The largest change of a weight from the anchor.</summary>
    private double Movement(out bool sameFace)
    {
        var weights = solver.Weights;
        double movement = 0;
        sameFace = true;
        foreach (int j in Vectors.Nonzeros(anchor))
        {
            movement = Math.Max(movement, Math.Abs(weights[j] - anchor[j]));
            sameFace &= weights[j] != 0;
        }

        foreach (int j in Vectors.Nonzeros(weights))
        {
            movement = Math.Max(movement, Math.Abs(weights[j] - anchor[j]));
            sameFace &= anchor[j] != 0;
        }

        return movement;
    }
}
