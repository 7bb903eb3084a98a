namespace SparseSimplex.Numerics.Paths;

/// <summary>
/// Completes a selection for a user who asked to see it, with the refits that the selection could skip.
/// </summary>
internal sealed class PathReview(ISimplexSolver solver, Problem problem, Settings settings, List<Candidate> points)
{
    /// <param name="positions">The points that were scored.</param>
    /// <param name="scores">Their scores.</param>
    /// <param name="chosen">The winner's place among them.</param>
    /// <param name="answer">What was returned for it.</param>
    public ScoredPath Describe(int[] positions, Scores scores, int chosen, Estimate answer)
    {
        using var refitter = new Refitter(solver, problem, new FitContext { Settings = settings });

        ScoredPoint Describe(Candidate point, int position)
        {
            var own = point.Restore(problem.Components);
            int place = Array.IndexOf(positions, position);
            if (place < 0)
            {
                return new ScoredPoint(own, own, problem.Risk(own), double.NaN);
            }

            var refit = place == chosen ? answer : refitter.Finish(point);
            double risk = problem.Risk(refit);
            double criterion = scores switch
            {
                { AreTrivial: true } => risk,
                { Rule: Selection.Ric } => risk + RiskInflation.Charge(problem, scores.Price, point),
                _ => scores.Values[place],
            };
            return new ScoredPoint(own, refit, risk, problem.Admits(refit) ? criterion : double.NaN);
        }

        return new ScoredPath(scores.Rule, [.. points.Select(Describe)], positions[chosen]);
    }
}
