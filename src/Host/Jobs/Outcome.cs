using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs;

/// <summary>One estimator's result on a job.</summary>
/// <param name="Fit">The checked fit.</param>
/// <param name="RiskName">What its objective is, in the job's words.</param>
/// <param name="Score">The risk on rows that the fit never saw, if there were any.</param>
/// <param name="Statistics">The result in the job's own terms.</param>
/// <param name="Notes">Sentences for the user.</param>
internal sealed record Outcome(FitResult Fit, string RiskName, double? Score, IReadOnlyList<Statistic> Statistics, IReadOnlyList<string> Notes)
{
    public Statistic? Statistic(string key) => Statistics.FirstOrDefault(statistic => statistic.Key == key);
}

/// <summary>An estimator that gave no result in a comparison.</summary>
/// <param name="Estimator">Its id.</param>
/// <param name="Reason">A sentence that names it.</param>
/// <param name="Failed">Whether it broke, as opposed to declining.</param>
internal sealed record Absence(string Estimator, string Reason, bool Failed)
{
    /// <summary>Null for a failure that is not the estimator's own, and so ends the comparison.</summary>
    public static Absence? Of(Fitter fitter, Exception failure) =>
        failure is DeclinedException or PluginException ? new(fitter.Estimator.Id, failure.Message, failure is PluginException) : null;
}

/// <summary>Several estimators on one job.</summary>
/// <param name="Outcomes">The results, in the order asked for.</param>
/// <param name="Absences">Those that gave none.</param>
/// <param name="Scoring">How the scores were obtained, or null if there were no rows to score on.</param>
internal sealed record Comparison(IReadOnlyList<Outcome> Outcomes, IReadOnlyList<Absence> Absences, string? Scoring)
{
    /// <summary>If there are no scores, a note that says why.</summary>
    public string? Unscored { get; init; }
}
