using System.Collections.Concurrent;
using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs;

/// <summary>Runs one estimator on a job, or several head to head.</summary>
internal sealed class JobRunner(SimplexHost host, Job job, FitOptions options, int repeats)
{
    private const int LargestKeptFold = 1 << 21;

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
        string? obstacle = job.HeldOut is null ? Splitter.Obstacle(problem) : null;
        Split[] folds = job.HeldOut is null && obstacle is null ? Splitter.Folds(problem, options.Seed) : [];
        var parts = new ConcurrentDictionary<Split, (Problem, Problem)>();

        // Small folds are kept for the next estimator, since a job may tune as it poses them. Large ones would multiply the memory.
        bool keepsFolds = (long)problem.Rows * problem.Components < LargestKeptFold;
        (Problem, Problem) Parts(Split split) => keepsFolds ? parts.GetOrAdd(split, Divide) : Divide(split);

        var (outcomes, absences) = new Lineup(host, problem, options).Compare(estimators, fitter =>
        {
            var notes = new ConcurrentQueue<string>();
            double? score = folds.Length == 0 ? null : fitter.CrossValidate(folds, Parts, notes.Enqueue);
            var fit = fitter.Fit(job.Pose, repeats);
            return Describe(fitter, folds.Length == 0 && repeats == 1 && fit.Elapsed < WarmUp && fit.Status != FitStatus.Limit ? fitter.Fit(job.Pose) : fit, score, notes);
        });
        if (obstacle is null)
        {
            return new Comparison(outcomes, absences, Scoring(folds));
        }

        string remedy = problem is MatrixProblem ? " For scores, give --shots N or --sigma." : "";
        return new Comparison(outcomes, absences, null) { Unscored = $"There are no scores out of sample. {obstacle}.{remedy}" };
    }

    private (Problem Training, Problem Scoring) Divide(Split split) =>
        split is RowSplit rows ? job.Split(rows) : (split.TrainingPart(problem), split.ScoringPart(problem));

    private string Scoring(Split[] folds)
    {
        if (job.HeldOut is { } heldOut)
        {
            return $"on the last {job.RowsOf(heldOut)} rows, after fitting on the first {job.RowsOf(problem)}";
        }

        string over = folds[0] is RowSplit ? "" : $" over the {folds[0].Unit}";
        return $"by {folds.Length}-fold cross-validation{(problem.InTimeOrder ? " in time order" : over)}";
    }

    private Outcome Describe(Fitter fitter, FitResult fit, double? score, IEnumerable<string> scoreNotes)
    {
        using var use = new BackendUse(host.Algebra.Slot);
        var names = job.Names;
        List<string> notes = [.. fitter.Reviewed(fit, problem, j => names[j]).Notes, .. scoreNotes.Distinct()];
        Statistic[] statistics = [.. job.Describe(fit, new FollowUp(fitter, options, host.Team, notes))];
        fit.BackendUsed |= use.IsUsed;
        string riskName = fitter.Estimator.Estimator is ILikelihoodEstimator ? "negative mean log-likelihood" : job.RiskName;
        score ??= job.HeldOut?.Risk(fit.Estimate);
        if (score == double.PositiveInfinity)
        {
            notes.Add("The score is infinite: these weights give a held-out observation no likelihood, or less than 1e-300 of the most that it could have.");
        }

        return new Outcome(fit, riskName, score, statistics, notes);
    }
}
