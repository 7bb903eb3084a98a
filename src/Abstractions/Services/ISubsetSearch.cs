namespace SparseSimplex;

/// <summary>The host's branch and bound: the lowest risk under all of a problem's limits, with a proof.</summary>
public interface ISubsetSearch
{
    /// <summary>
    /// Spends a small, fixed amount of work; or, if the user asked for a proof, as much as that takes. After
    /// cancellation it returns the best weights so far, with <see cref="FitStatus.Limit"/>. If the problem is the one
    /// that the estimator was given, the host learns the bound that was reached.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="context">The fit's context.</param>
    /// <param name="improve">
    /// A heuristic, which is called at most once, and only if a short search does not settle the problem. It gets the
    /// best weights so far, if there are any. An answer that breaks a limit is ignored.
    /// </param>
    /// <exception cref="DeclinedException">It found no weights within the limits.</exception>
    Estimate Minimize(VectorProblem problem, FitContext context, Func<Estimate?, Estimate?>? improve = null);
}
