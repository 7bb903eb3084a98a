namespace SparseSimplex.Jobs.Results;

/// <summary>What is shown or written together: one result, or those of a comparison.</summary>
internal sealed record ResultSet(IReadOnlyList<JobResult> Results)
{
    public bool IsCompared { get; init; }

    public IReadOnlyList<Absence> Absences { get; init; } = [];

    /// <summary>How a comparison's scores were obtained, or null if there are none.</summary>
    public string? Scoring { get; init; }

    public JobResult First => Results[0];

    /// <summary>Best first.</summary>
    public IEnumerable<JobResult> Ranking => Results.OrderBy(Handicap).ThenBy(Measure);

    /// <summary>
    /// Ranks a result below those with less, whatever its score: it left targets out, or has a risk of another kind.
    /// </summary>
    private long Handicap(JobResult result)
    {
        var outcome = result.Outcome;
        bool isIncomparable = Scoring is null && outcome.RiskName != outcome.JobRiskName;
        return isIncomparable ? 1 : outcome.Batch?.Declined ?? 0;
    }

    private double Measure(JobResult result) =>
        Scoring is null ? result.Outcome.Goal ?? result.Objective : result.Score ?? double.PositiveInfinity;
}
