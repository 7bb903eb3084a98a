namespace SparseSimplex;

/// <summary>The host's exact solver for a convex risk over the simplex.</summary>
public interface ISimplexSolver
{
    /// <summary>Starts a series of solves on one problem. Each is warm-started from the last.</summary>
    ISolverSession Open(Problem problem, FitContext context);

    /// <summary>
    /// Least squares on the simplex for each column of <paramref name="targets"/>, with one shared Gram matrix. It
    /// writes a column of weights for each.
    /// </summary>
    FitStatus MinimizeMany(ColumnMatrix design, ColumnMatrix targets, Memory<double> weights, FitContext context);

    /// <summary>Starts a series of solves over the paper's sets D(λ).</summary>
    /// <exception cref="DeclinedException">
    /// For this loss the sets are not convex, or need not hold the truth.
    /// </exception>
    IFeasibleSet OpenFeasibleSet(Problem problem, FitContext context);
}

/// <summary>
/// A series of related solves that share their working set and factorisation. Every answer respects the
/// problem's cap, bounds, rows and floor. Where a support cannot, its answer has <see cref="FitStatus.Limit"/>, and
/// <see cref="Problem.Admits"/> refuses it. After cancellation each returns a feasible point with
/// <see cref="FitStatus.Limit"/>. A session serves one thread.
/// </summary>
public interface ISolverSession : IDisposable
{
    /// <summary>Minimises the risk.</summary>
    Estimate Minimize();

    /// <summary>Minimises the risk with a linear term added, or over a part of the simplex.</summary>
    Estimate Minimize(Subproblem subproblem);

    /// <summary>
    /// Finds a stationary point of R + λΩ by the concave-convex procedure, from the session's last answer or,
    /// at first, from the minimiser of the risk. Ω gets the settings that the session was opened with.
    /// </summary>
    Estimate Descend(IRegularizer regularizer, double lambda);

    /// <summary>
    /// Values of λ, ascending and evenly spaced in their logarithm, from one that hardly moves the minimiser of
    /// the risk to one that leaves a vertex. They scale with the data.
    /// </summary>
    double[] Lambdas(IRegularizer regularizer, int count);
}
