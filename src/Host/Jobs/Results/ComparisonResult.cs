using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex;

/// <summary>An estimator that gave no result in a comparison.</summary>
public sealed class Absence
{
    internal Absence(string estimator, string reason, bool failed)
    {
        Estimator = estimator;
        Reason = reason;
        Failed = failed;
    }

    /// <summary>Its id.</summary>
    public string Estimator { get; }

    /// <summary>A sentence that names it, and says why.</summary>
    public string Reason { get; }

    /// <summary>Whether it broke, as opposed to declining.</summary>
    public bool Failed { get; }

    /// <summary>The exception that it threw, with its stack, if it threw one.</summary>
    public string? StackTrace { get; internal init; }
}

/// <summary>Several estimators on one job.</summary>
/// <typeparam name="TResult">What one estimator makes of that job.</typeparam>
public sealed class ComparisonResult<TResult> : HostResult
    where TResult : JobResult
{
    private readonly ResultSet set;

    internal ComparisonResult(ResultSet set)
    {
        this.set = set;
        Results = [.. set.Results.Cast<TResult>()];
        Ranking = [.. set.Ranking.Cast<TResult>()];
    }

    /// <summary>The results, in the order asked for. There is at least one.</summary>
    public IReadOnlyList<TResult> Results { get; }

    /// <summary>The same results, best first: by score, or by risk where there are no scores.</summary>
    public IReadOnlyList<TResult> Ranking { get; }

    /// <summary>The estimators that declined or failed.</summary>
    public IReadOnlyList<Absence> Absences => set.Absences;

    /// <summary>How the scores were obtained, or null if there were no rows to score on.</summary>
    public string? Scoring => set.Scoring;

    internal ResultSet Set => set;

    /// <inheritdoc cref="JobResult.Save"/>
    public void Save(string path) => ResultFiles.Save(path, set);

    private protected override void WriteFields(Utf8JsonWriter json) => new ResultJson(json, toFile: false).Write(set);

    private protected override void Show(TextPage page) => new ResultScreen(page).Show(set);
}
