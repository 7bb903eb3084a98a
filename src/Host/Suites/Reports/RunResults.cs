using SparseSimplex.Messages;

namespace SparseSimplex.Suites.Reports;

/// <summary>What a report needs to know of a study, beside its rows. It is stored, so never rename a field.</summary>
/// <param name="Name">The study's name.</param>
/// <param name="Scenario">Its scenario's id.</param>
/// <param name="RepeatsInstances">
/// Whether trials repeat one split of a user's file, so that their spread is no measure of chance.
/// </param>
/// <param name="Setting">Its grid, seed and plugins, in words.</param>
internal sealed record StudyOutline(string Name, string Scenario, bool RepeatsInstances, string Setting)
{
    /// <summary>What to rank by, if the suite said.</summary>
    public string? Metric { get; init; }

    /// <summary>The metrics of plugins, and any whose direction the suite gave.</summary>
    public IReadOnlyList<MetricOutline> Metrics { get; init; } = [];

    /// <summary>The entrant that differences are taken from, if not the leader.</summary>
    public string? Reference { get; init; }

    /// <summary>
    /// The same for studies whose suites ask for the same instances and measures: the scenario, the data, the loss, the
    /// seed and a metric's parameters. Release 1.0 did not record it.
    /// </summary>
    public string? Instances { get; init; }

    /// <summary>The hash of the plugins that made those instances.</summary>
    public string? Code { get; init; }
}

/// <summary>How a metric is ranked and drawn. It is stored, so never rename a field.</summary>
internal sealed record MetricOutline(string Name, bool HigherIsBetter, bool IsShare)
{
    /// <summary>The hash of its plugin.</summary>
    public string? Code { get; init; }
}

/// <summary>
/// All that a report shows. It depends on no plugin, data file or suite, so it can be read back by any release.
/// </summary>
/// <param name="Title">The page's heading.</param>
/// <param name="Origins">The release, machine and backend that made the results, in words.</param>
/// <param name="Studies">The results.</param>
internal sealed record RunResults(string Title, IReadOnlyList<string> Origins, IReadOnlyList<StudyResults> Studies)
{
    public IEnumerable<Row> Rows => Studies.SelectMany(results => results.Rows);

    public bool BackendUsed => Rows.Any(row => row.Record.BackendUsed);

    public static string TitleFor(string name) => $"SparseSimplex: {name}";

    /// <summary>The DLLs behind the results. Release 1.0 did not record them.</summary>
    public IReadOnlyList<Participant> Participants { get; init; } = [];

    /// <summary>The same results, with differences from one entrant in every study that has it.</summary>
    public RunResults Against(string label)
    {
        string[] known = [.. Studies.SelectMany(results => results.Labels).Distinct()];
        if (!known.Contains(label))
        {
            throw new InvalidInputException(
                $"No study has the entrant '{label}'. There are {string.Join(", ", known)}."
            );
        }

        return this with
        {
            Studies =
            [
                .. Studies.Select(results => new StudyResults(
                    results.Study with
                    {
                        Reference = label,
                    },
                    [.. results.Rows]
                )),
            ],
        };
    }

    /// <summary>The same results, ranked by one metric in every study that has it.</summary>
    public RunResults RankedBy(string metric)
    {
        if (!Studies.Any(results => results.Has(metric)))
        {
            var known = Studies.SelectMany(results => results.Metrics).Distinct();
            throw new InvalidInputException($"No fit has the metric '{metric}'. There are {string.Join(", ", known)}.");
        }

        return this with
        {
            Studies = [.. Studies.Select(results => results.Has(metric) ? results.RankedBy(metric) : results)],
        };
    }

    /// <summary>Says which entrants left instances unanswered, and why.</summary>
    public void TellOfAbsences(Reporter reporter)
    {
        foreach (var (isFailure, text) in Studies.SelectMany(results => results.Absences()))
        {
            reporter.Tell(isFailure ? MessageKind.Warning : MessageKind.Note, text);
        }
    }
}
