using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs;

/// <summary>An estimator's checked answer.</summary>
/// <param name="Fit">The answer.</param>
/// <param name="Miss">If the job's goal is out of reach: why. The fit then only stands in for it.</param>
internal sealed record Solution(FitResult Fit, string? Miss = null)
{
    /// <summary>Solves so many times, and reports the median time.</summary>
    public static Solution Repeated(int repeats, Func<Solution> solve)
    {
        var runs = Enumerable.Range(0, repeats).Select(_ => solve()).OrderBy(run => run.Fit.Elapsed).ToList();
        return runs[(repeats - 1) / 2];
    }
}

/// <summary>
/// Turns a user's data into a problem, and a fit into the terms of that user's field. It neither writes nor draws.
/// </summary>
internal abstract class Job
{
    /// <summary>The components, in input order.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>The objective, in the field's words.</summary>
    public abstract string RiskName { get; }

    /// <summary>The estimator to use when the user names none, unless that follows from the limits.</summary>
    public virtual string? DefaultEstimator => null;

    /// <summary>The rows that <c>--train</c> kept back for scoring, if it was given.</summary>
    public Problem? HeldOut { get; protected init; }

    /// <summary>The names that limits and groups may use. Some may belong only to a job's further fits.</summary>
    public virtual IReadOnlyList<string>? AllNames => null;

    /// <summary>Whether the lowest risk within the limits would be the best answer.</summary>
    public virtual bool SeeksLowestRisk => true;

    /// <summary>The score, in the field's words.</summary>
    public virtual string ScoreName => RiskName;

    /// <summary>Why folds of the rows could not score this job, as a sentence without its full stop; or null.</summary>
    public virtual string? ScoringObstacle => null;

    /// <summary>Builds the problem from the raw arrays, keeping nothing from an earlier call.</summary>
    public abstract Problem Pose();

    /// <summary>
    /// The problem on some of the fitted rows, and the risk on others. What a job derives from its rows, it must derive
    /// from the first alone.
    /// </summary>
    public virtual (Problem Training, Problem Scoring) Split(RowSplit split)
    {
        var whole = Pose();
        return (split.TrainingPart(whole), split.ScoringPart(whole));
    }

    /// <summary>Runs an estimator on this job's problem, or on a part of its rows.</summary>
    public virtual Solution Solve(Fitter fitter, Func<Problem> pose, int repeats = 1) => new(fitter.Fit(pose, repeats));

    /// <summary>How badly some weights do on rows that they have not seen.</summary>
    public virtual double Score(Problem scoring, Estimate estimate) => scoring.Risk(estimate);

    /// <summary>Takes a second look at the answer that the user will see.</summary>
    public virtual void Review(Fitter fitter, FitResult fit, Problem problem)
    {
        var names = Names;
        fitter.Reviewed(fit, problem, j => names[j]);
    }

    /// <summary>How many of the file's rows the fitted or the held-out problem stands for.</summary>
    public virtual int RowsOf(Problem problem) => problem.Rows;

    /// <summary>The job's own kind of result.</summary>
    /// <param name="outcome">What every result holds.</param>
    /// <param name="fit">The checked fit.</param>
    /// <param name="followUp">Runs further fits, and takes notes.</param>
    public abstract JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp);
}
