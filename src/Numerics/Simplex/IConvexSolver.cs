namespace SparseSimplex.Numerics.Simplex;

/// <summary>Minimises one convex risk plus a changing linear cost, each time from the last answer.</summary>
internal interface IConvexSolver : IDisposable
{
    /// <summary>The last answer. It is feasible, unless <see cref="IsEmpty"/>.</summary>
    ReadOnlySpan<double> Weights { get; }

    /// <summary>The risk at the weights, without the cost.</summary>
    double Risk { get; }

    /// <summary>Whether the last solve found that its region holds no point.</summary>
    bool IsEmpty => false;

    /// <summary>The multiplier of each of the region's rows at the last answer; or nothing, if all are zero.</summary>
    ReadOnlySpan<double> Multipliers => [];

    /// <summary>For a loss with kinks: the lines under it that prove the last answer.</summary>
    Tangents? Tangents => null;

    /// <summary>
    /// Called when <see cref="Weights"/> have moved during a solve, by a solver whose steps are feasible.
    /// </summary>
    Action? Stepped
    {
        set { }
    }

    /// <summary>A change of a weight that counts as none.</summary>
    double Stillness => 1e-10;

    /// <summary>
    /// Whether the last solve gained only rounding. Where the risk is flat, its weights may still have moved.
    /// </summary>
    bool GainedNothing => false;

    /// <summary>
    /// How often a descent should call <see cref="Solve"/> on its way, if at all, since <see cref="Improve"/> sees only
    /// some components.
    /// </summary>
    int? StepsBetweenProofs => 16;

    /// <summary>Returns whether the optimality conditions hold to within rounding.</summary>
    bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation);

    /// <summary>
    /// After a <see cref="Solve"/>, lowers the objective for another cost as far as is cheap, without proof.
    /// </summary>
    void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation);

    /// <summary>The components whose weights lie between their bounds.</summary>
    int[] FreeComponents();

    /// <summary>Copies the Hessian's block on <see cref="FreeComponents"/>.</summary>
    void CopyFreeHessian(MatrixSpan<double> hessian);
}
