using SparseSimplex.Suites.Reports;

namespace SparseSimplex;

/// <summary>One study of a suite.</summary>
public sealed class StudyResult
{
    private readonly StudyResults results;

    internal StudyResult(StudyResults results) => this.results = results;

    /// <summary>The study's name.</summary>
    public string Name => results.Study.Name;

    /// <summary>What the ranking goes by.</summary>
    public string Metric => results.Metric;

    /// <summary>The direction of that metric.</summary>
    public bool HigherIsBetter => results.HigherIsBetter;

    /// <summary>Best first. An estimator that left instances unanswered comes after those that answered more.</summary>
    public IReadOnlyList<StudyRank> Ranking =>
        field ??= [.. results.Ranking.Select(standing => new StudyRank(standing))];

    /// <summary>Every fit, as in <c>results.csv</c>.</summary>
    public IReadOnlyList<StudyFit> Fits => field ??= [.. results.Rows.Select(row => new StudyFit(row))];
}

/// <summary>One estimator's line of a ranking. A figure that too few fits define is NaN.</summary>
public sealed class StudyRank
{
    private readonly Standing standing;

    internal StudyRank(Standing standing) => this.standing = standing;

    /// <summary>The estimator's label in the suite.</summary>
    public string Estimator => standing.Label;

    /// <summary>The mean of the metric, over the fits that gave an answer.</summary>
    public double Mean => standing.Value.Mean;

    /// <summary>The mean difference from the leader, on the instances that both answered.</summary>
    public double Difference => standing.Difference.Mean;

    /// <summary>Half the width of that difference's 95% interval.</summary>
    public double Margin => standing.Difference.Margin;

    /// <summary>The median time of a fit.</summary>
    public double Seconds => standing.Seconds;

    /// <summary><c>truth</c> or <c>sparsity</c> for an estimator that was told that, and else null.</summary>
    public string? Told => standing.Told;
}

/// <summary>One estimator on one instance.</summary>
public sealed class StudyFit
{
    private readonly Row row;

    internal StudyFit(Row row) => this.row = row;

    /// <summary>The estimator's label in the suite.</summary>
    public string Estimator => row.Label;

    /// <summary>The point of the grid.</summary>
    public IReadOnlyDictionary<string, string> Cell => row.Cell.Values;

    /// <summary>The instance at that point, counting from 1.</summary>
    public int Trial => row.Trial;

    /// <summary>
    /// <c>optimal</c>, <c>stationary</c> or <c>limit</c> with an answer; <c>skipped</c>, <c>failed</c>, <c>timeout</c>
    /// or <c>crashed</c> without.
    /// </summary>
    public string Status => row.Record.Status;

    /// <summary>Why there is no answer, as it was stored.</summary>
    public string? Message => row.Record.Message;

    /// <summary>The host's measurements, under the names of their columns.</summary>
    public IReadOnlyDictionary<string, double> Metrics => row.Record.Metrics;

    /// <summary>The values that the estimator chose, such as <c>lambda</c>.</summary>
    public IReadOnlyDictionary<string, double> Tuning => row.Record.Tuning ?? new Dictionary<string, double>();

    /// <summary>What the estimator and the host had to say of the fit, as it was stored.</summary>
    public IReadOnlyList<string> Notes => row.Record.Notes ?? [];

    /// <summary>The exception that a plugin threw, with its stack, if the journal has one.</summary>
    public string? StackTrace => row.Record.StackTrace;
}
