namespace SparseSimplex.Numerics.Paths;

/// <summary>
/// Turns the points of a path into the answers that they stand for. Selection scores these, never the points.
/// </summary>
internal sealed class Refitter(ISimplexSolver solver, Problem problem, FitContext context) : IDisposable
{
    /// <summary>A refit on so few components is quick enough to run past a time limit.</summary>
    private const int QuickSupport = 100;

    private readonly ISolverSession session = solver.Open(problem, context);
    private readonly bool refits = context.Settings.Get(PathParameters.Refit);

    /// <summary>The answer if this candidate is chosen.</summary>
    public Estimate Finish(Candidate candidate) => Finish(candidate, session);

    /// <summary>
    /// The risk on <paramref name="scoring"/> of each candidate's answer, or infinity where it has none.
    /// </summary>
    public double[] Risks(IReadOnlyList<Candidate> candidates, Problem scoring)
    {
        var risks = new double[candidates.Count];
        for (int i = 0; i < risks.Length; i++)
        {
            risks[i] =
                i > 0 && HaveOneAnswer(candidates[i], candidates[i - 1]) ? risks[i - 1] : Risk(candidates[i], scoring);
        }

        return risks;
    }

    /// <inheritdoc cref="Risks"/>
    public double Risk(Candidate candidate, Problem scoring)
    {
        if (candidate.Support.Length < problem.Limits.FewestNonzero)
        {
            return double.PositiveInfinity;
        }

        var answer = Finish(candidate);
        return problem.Admits(answer) ? scoring.Risk(answer) : double.PositiveInfinity;
    }

    /// <summary>That risk on the fitted rows. It is computed once.</summary>
    public double OwnRisk(Candidate candidate) => candidate.Risk ??= Risk(candidate, problem);

    public bool HaveOneAnswer(Candidate first, Candidate second) =>
        refits && first.SpansTheSameAs(second) && first.Support.Length <= problem.Limits.MostNonzero;

    /// <summary>
    /// Out of time, there is none for selecting: the answer is the point of lowest risk. A cancelled solver would
    /// stop at its start, so the point is either kept as it is or refitted to the end. Null if no point can be an
    /// answer.
    /// </summary>
    public Estimate? BestSeen(IEnumerable<Candidate> candidates)
    {
        using var patient = solver.Open(problem, context with { Cancellation = CancellationToken.None });
        Estimate? repaired = null;
        foreach (var candidate in candidates.OrderBy(candidate => problem.Risk(candidate.Restore(problem.Components))))
        {
            var point = candidate.Restore(problem.Components);
            if (NearestFeasible.IsFeasible(problem, point))
            {
                var answer = candidate.Support.Length <= QuickSupport ? Finish(candidate, patient) : point;
                return repaired is not null && problem.Risk(repaired) < problem.Risk(answer) ? repaired : answer;
            }

            if (repaired is null && refits)
            {
                var answer = Finish(candidate, patient);
                repaired = problem.Admits(answer) ? answer : null;
            }
        }

        return repaired;
    }

    public void Dispose() => session.Dispose();

    private Estimate Finish(Candidate candidate, ISolverSession on) =>
        refits
            ? candidate.Label(on.Minimize(candidate.Refit(problem.Limits)))
            : candidate.Restore(problem.Components).WithStatus(FitStatus.Stationary);
}
