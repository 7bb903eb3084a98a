using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Batches;
using SparseSimplex.Messages;

namespace SparseSimplex.Jobs.Results;

/// <summary>What the results of one request have in common.</summary>
/// <param name="Files">The files that were read.</param>
/// <param name="Terms">The caller's words.</param>
internal sealed record Origin(IReadOnlyList<string> Files, Terms Terms)
{
    public TimeSpan ReadTime { get; set; }

    /// <summary>What was left out of the data, or assumed.</summary>
    public List<string> Notes { get; } = [];
}

/// <summary>
/// The host's measurements of one estimator on one job. Over many targets they are means, and the gap is the largest.
/// </summary>
internal sealed class Outcome
{
    public required Origin Origin { get; init; }

    public required string Estimator { get; init; }

    public required Backend Backend { get; init; }

    public bool BackendUsed { get; set; }

    public required IReadOnlyList<string> Names { get; init; }

    public required Estimate Estimate { get; init; }

    public required double Nonzero { get; init; }

    public required double Objective { get; init; }

    public required double Gap { get; init; }

    public double? Bound { get; set; }

    public bool Proved { get; set; }

    /// <summary>In a comparison under limits that are not convex: what is known of the best weights.</summary>
    public Optimum? Optimum { get; set; }

    public IReadOnlyList<BindingLimit> Binding { get; init; } = [];

    public required double? Score { get; init; }

    /// <summary>The score in words, if it is not the risk.</summary>
    public string? ScoreName { get; init; }

    /// <summary>For a job that does not seek the lowest risk: its goal on the fitted rows. Lower is better.</summary>
    public double? Goal { get; init; }

    public required TimeSpan Elapsed { get; init; }

    /// <summary>The job's risk in words.</summary>
    public required string JobRiskName { get; init; }

    /// <summary>
    /// The objective in words. It differs from the job's risk for an estimator that maximises a likelihood.
    /// </summary>
    public required string RiskName { get; init; }

    public required List<string> Notes { get; init; }

    /// <summary>
    /// Whether the notes are warnings: a fit stopped at a limit, was declined, or is far worse than it could be.
    /// </summary>
    public required bool FallsShort { get; init; }

    /// <summary>For many targets, what became of each.</summary>
    public BatchTally? Batch { get; init; }

    /// <summary>What the estimator learnt of the truth, or null.</summary>
    public string? Told { get; init; }

    /// <summary>The path that the answer was chosen from, if it was asked for and there is one.</summary>
    public ScoredPath? Path { get; init; }
}
