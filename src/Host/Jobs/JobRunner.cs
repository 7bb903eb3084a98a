using System.Collections.Concurrent;
using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Paths;
using SparseSimplex.Numerics.Solvers;

namespace SparseSimplex.Jobs;

/// <summary>Runs one estimator on a job, or several head to head.</summary>
internal sealed class JobRunner(SimplexHost host, Job job, FitOptions options, int repeats)
{
    /// <summary>A first fit shorter than this is mostly compilation, so a comparison times a second one.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.5);

    private readonly Problem problem = job.Pose();

    public Outcome Run(string? estimator)
    {
        var fitter = new Lineup(host, problem, options).One(estimator ?? job.DefaultEstimator);
        return Describe(fitter, fitter.Fit(job.Pose, repeats), score: null, []);
    }

    /// <param name="estimators">Ids, or the word <c>all</c>.</param>
    public Comparison Compare(IReadOnlyList<string> estimators)
    {
        RowSplit[] folds = job.HeldOut is null && RowSplit.IsPossible(problem) ? RowSplit.Folds(problem, options.Seed) : [];
        var splits = new ConcurrentDictionary<RowSplit, (Problem, Problem)>();
        var (outcomes, absences) = new Lineup(host, problem, options).Compare(estimators, fitter =>
        {
            // Small folds are kept for the next estimator, since a job may tune as it poses them. Large ones would multiply the memory.
            var notes = new ConcurrentQueue<string>();
            double? score = folds.Length == 0 ? null : fitter.CrossValidate(folds, split => (long)problem.Rows * problem.Components < 1 << 21 ? splits.GetOrAdd(split, job.Split) : job.Split(split), notes.Enqueue);
            var fit = fitter.Fit(job.Pose, repeats);
            return Describe(fitter, folds.Length == 0 && repeats == 1 && fit.Elapsed < WarmUp && fit.Status != FitStatus.Limit ? fitter.Fit(job.Pose) : fit, score, notes);
        });
        string? scoring = job.HeldOut is { } heldOut ? $"on the last {heldOut.Rows} rows, after fitting on the first {problem.Rows}"
            : folds.Length > 0 ? $"by {folds.Length}-fold cross-validation{(problem.InTimeOrder ? " in time order" : "")}"
            : null;
        return new Comparison(outcomes, absences, scoring);
    }

    private Outcome Describe(Fitter fitter, FitResult fit, double? score, IEnumerable<string> scoreNotes)
    {
        List<string> notes = [.. fit.Notes, .. scoreNotes.Distinct()];
        if (fit.Status == FitStatus.Optimal && problem is VectorProblem { Floor: null } vector && Uniqueness.FindSubstitute(vector, fit.Estimate, host.Algebra) is { } rival)
        {
            notes.Add($"The weights are not unique: {job.Names[rival]} can stand in for some of the chosen components at practically the same risk.");
        }

        string riskName = fitter.Estimator.Estimator is ILikelihoodEstimator ? "negative mean log-likelihood" : job.RiskName;
        return new Outcome(fit, riskName, score ?? job.HeldOut?.Risk(fit.Estimate), [.. job.Describe(fit, new FollowUp(fitter, options, host.Team, notes))], notes);
    }
}
