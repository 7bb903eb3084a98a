using System.Collections.Concurrent;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs;

/// <summary>
/// The workload of a <see cref="Job"/>. Its one target can afford full cross-validation, a review, and the job's
/// further fits.
/// </summary>
internal sealed class OneTarget(JobSession session, Job job) : IWorkload
{
    /// <summary>
    /// Folds with fewer cells are kept for the next estimator, since a job may tune as it poses them. Larger ones would
    /// multiply the memory.
    /// </summary>
    private const int LargestKeptFold = 1 << 21;

    /// <summary>A first fit shorter than this owes much to compilation, so a comparison times a second one.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.1);

    private readonly ConcurrentDictionary<Split, (Problem, Problem)> keptFolds = [];
    private readonly Dictionary<Fitter, Audit> audits = [];
    private readonly Dictionary<JobResult, FitResult> fits = [];
    private Split[]? folds;

    public Problem Specimen => field ??= job.Pose();

    public IReadOnlyList<string> AllNames => job.AllNames ?? Specimen.Names;

    public string? DefaultEstimator => job.DefaultEstimator;

    public FitOptions FitOptions { get; init; } = session.FitOptions;

    public RowLayout? Rows => null;

    public string? Scoring
    {
        get
        {
            if (job.HeldOut is { } heldOut)
            {
                return $"on the last {job.RowsOf(heldOut)} rows, after fitting on the first {job.RowsOf(Specimen)}";
            }

            if (folds is not [var first, ..])
            {
                return null;
            }

            string over = first is RowSplit ? "" : $" over the {first.Unit}";
            return $"by {folds.Length}-fold cross-validation{(Specimen.InTimeOrder ? " in time order" : over)}";
        }
    }

    public void Audition(Fitter fitter)
    {
        folds ??= ChooseFolds();
        var notes = new ConcurrentQueue<string>();
        FitResult Solve(Problem part) => job.Solve(fitter, () => part).Fit;
        double? score = folds.Length == 0 ? null : fitter.CrossValidate(folds, Parts, notes.Enqueue, Solve, job.Score);
        audits[fitter] = new Audit(score, [.. notes.Distinct()]);
    }

    public JobResult Fit(Fitter fitter, RowWriter? write)
    {
        int repeats = session.Request.Repeat;
        var (fit, miss) = job.Solve(fitter, job.Pose, repeats);
        if (miss is not null)
        {
            throw new DeclinedException(miss);
        }

        // Cross-validation would have warmed the estimator up.
        bool isComparedCold = folds is [] && repeats == 1;
        if (isComparedCold && fit.Elapsed < WarmUp && fit.Status != FitStatus.Limit)
        {
            fit = job.Solve(fitter, job.Pose).Fit;
        }

        // A comparison's results share one search, afterwards.
        if (!audits.TryGetValue(fitter, out var audit) && job.SeeksLowestRisk)
        {
            fitter.Prover.Complete(fit, Specimen);
        }

        session.Cancellation.ThrowIfCancellationRequested();
        var result = Interpret(fitter, fit, audit);
        fits[result] = fit;
        return result;
    }

    public void Measure(IReadOnlyList<JobResult> compared)
    {
        if (
            Specimen is not VectorProblem problem
            || !job.SeeksLowestRisk
            || (problem.Limits.IsConvex && !FitOptions.Prove)
        )
        {
            return;
        }

        session.Reporter.Progress("searching for the best weights within the limits");
        var optimum = new Prover(session.Host.Algebra, session.Host.Team, FitOptions).Yardstick(
            problem,
            [.. compared.Select(result => fits[result])]
        );
        session.Cancellation.ThrowIfCancellationRequested();
        foreach (var outcome in compared.Select(result => result.Outcome))
        {
            outcome.Bound = Math.Min(optimum.Bound.Value, outcome.Objective);
            outcome.Proved |= optimum.Bound.Proves(outcome.Objective);
            outcome.Optimum = optimum;
        }
    }

    public void Dispose() { }

    private Split[] ChooseFolds()
    {
        if (job.HeldOut is not null)
        {
            return [];
        }

        if ((job.ScoringObstacle ?? Splitter.Obstacle(Specimen)) is not { } obstacle)
        {
            return Splitter.Folds(Specimen, FitOptions.Seed);
        }

        string remedy = Specimen is MatrixProblem ? " For scores, give --shots N or --sigma." : "";
        session.Note($"There are no scores out of sample. {obstacle}.{remedy}");
        return [];
    }

    private (Problem Training, Problem Scoring) Parts(Split split)
    {
        bool keepsFolds = (long)Specimen.Rows * Specimen.Components < LargestKeptFold;
        return keepsFolds ? keptFolds.GetOrAdd(split, Divide) : Divide(split);
    }

    private (Problem Training, Problem Scoring) Divide(Split split) =>
        split is RowSplit rows ? job.Split(rows) : (split.TrainingPart(Specimen), split.ScoringPart(Specimen));

    private JobResult Interpret(Fitter fitter, FitResult fit, Audit? audit)
    {
        using var use = new BackendUse(session.Host.Algebra.Slot);
        job.Review(fitter, fit, Specimen);
        var outcome = new Outcome
        {
            Origin = session.Origin,
            Estimator = fit.Estimator,
            Backend = fit.Backend,
            Names = job.Names,
            Estimate = fit.Estimate,
            Nonzero = fit.Estimate.Nonzero,
            Objective = fit.Objective,
            Gap = fit.Gap,
            Bound = fit.Bound,
            Proved = fit.Proved,
            Binding = fit.Binding,
            Score = audit?.Score ?? (job.HeldOut is { } later ? job.Score(later, fit.Estimate) : null),
            ScoreName = job.ScoreName == job.RiskName ? null : job.ScoreName,
            Goal = job.SeeksLowestRisk ? null : job.Score(Specimen, fit.Estimate),
            Elapsed = fit.Elapsed,
            JobRiskName = job.RiskName,
            RiskName =
                fitter.Estimator.Estimator is ILikelihoodEstimator ? "negative mean log-likelihood" : job.RiskName,
            Notes = [.. fit.Notes, .. audit?.Notes ?? []],
            Told = fitter.Told,
            Path = fit.Path?.Invoke(),
            FallsShort = fit.Status == FitStatus.Limit || fit.IsFarFromLowest,
        };
        var result = job.Interpret(outcome, fit, new FollowUp(fitter, FitOptions, session.Host.Team, outcome.Notes));
        outcome.BackendUsed = fit.BackendUsed || use.IsUsed;
        if (outcome.Score == double.PositiveInfinity)
        {
            outcome.Notes.Add(
                "The score is infinite: these weights give a held-out observation no likelihood, or less than 1e-300 of the most that it could have."
            );
        }

        return result;
    }

    /// <summary>What cross-validation found.</summary>
    private sealed record Audit(double? Score, string[] Notes);
}
