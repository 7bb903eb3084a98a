namespace SparseSimplex;

/// <summary>Chooses among the estimates of a path, as the user asked, and refits the choice.</summary>
public interface IModelSelector
{
    /// <summary>
    /// Runs <paramref name="path"/> on the problem, and on parts of its rows if selection needs that, then
    /// minimises the risk on the support of the best candidate. The answer respects all the problem's limits.
    /// After cancellation it asks the path for one more candidate, and returns the one of lowest risk that it has seen.
    /// </summary>
    /// <param name="problem">The problem to fit.</param>
    /// <param name="context">
    /// The fit's context. List <see cref="PathParameters.Refit"/> to let users skip the refit.
    /// </param>
    /// <param name="path">
    /// Yields the candidates for a problem. The same position must mean the same tuning value on every call;
    /// the last candidate of a shorter path stands for the positions after it. It may be called from several threads.
    /// </param>
    /// <exception cref="DeclinedException">The problem offers nothing to select by.</exception>
    Estimate Choose<TProblem>(TProblem problem, FitContext context, Func<TProblem, IEnumerable<Estimate>> path)
        where TProblem : Problem;

    /// <summary>
    /// Does for a single estimate what <see cref="Choose"/> does for its choice. It keeps only the support: the weights
    /// become those of the problem's own loss.
    /// </summary>
    Estimate Refit(Problem problem, FitContext context, Estimate estimate);

    /// <summary>
    /// The estimate itself if it meets the problem's limits, and else nearby weights that do. It never looks at the
    /// loss, so it suits a method that minimises another.
    /// </summary>
    /// <exception cref="DeclinedException">Its largest weights cannot meet the limits.</exception>
    Estimate MeetLimits(Problem problem, Estimate estimate) =>
        throw new NotSupportedException("This selector was written before MeetLimits.");

    /// <summary>The standard deviation of the noise: the problem's own, or else an estimate.</summary>
    /// <exception cref="DeclinedException">The loss is not a squared residual.</exception>
    double Sigma(Problem problem, FitContext context);

    /// <summary>
    /// The paper's λ₀, which half the risk's gradient at the truth is unlikely to exceed. For a squared loss it is
    /// σ√(2 log p / n) times the root mean square of X; for a matrix, 2σ√(log m / n) times that of the measurements'
    /// eigenvalues.
    /// </summary>
    /// <exception cref="DeclinedException">The gradient need not be small at the truth, as for a portfolio.</exception>
    double NoiseLevel(Problem problem, FitContext context);
}
