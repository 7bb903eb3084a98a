using System.Runtime.InteropServices;
using SparseSimplex.Files.Output;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Execution;

namespace SparseSimplex.Suites.Reports;

/// <summary>Turns a suite whose fits are all in the journal into results that need none of its plugins.</summary>
internal sealed class RunDescriber(SimplexHost host, Plan plan, bool ranHere)
{
    public RunResults Describe(string name, List<PlannedFit> fits, IReadOnlyDictionary<string, FitRecord> records)
    {
        Row RowOf(PlannedFit fit) => new(fit.Cell, fit.Trial, fit.Entrant.Label, records[fit.Request.Key]);

        var byStudy = fits.GroupBy(fit => fit.Study).ToList();
        var studies = byStudy.Select(own => new StudyResults(Outline(own.Key), [.. own.Select(RowOf)]));
        var run = new RunResults(RunResults.TitleFor(name), [], [.. studies]);
        string runtime = $"{RuntimeInformation.FrameworkDescription} ({RuntimeInformation.RuntimeIdentifier})";
        string backend = Readable.Backend(host.Backend, run.BackendUsed);
        string library = run.BackendUsed && host.Backend.Library is { } file ? $" in {Path.GetFileName(file)}" : "";
        string threads = ranHere
            ? $"in the calling process on up to {host.Options.Threads} threads"
            : "one thread for each fit";
        return run with
        {
            Origins = [$"SparseSimplex {SimplexHost.Version} on {runtime}. Backend: {backend}{library}, {threads}."],
            Participants = plan.Sources.Participants(byStudy.Select(own => own.Key)),
        };
    }

    private static string Setting(Study study)
    {
        var settings = study.Settings;
        IEnumerable<string> Values(string column) =>
            study.Cells.Select(cell => cell.Values.GetValueOrDefault(column)).OfType<string>().Distinct();
        string?[] parts =
        [
            $"scenario {study.Scenario.Plugin.Id}{(settings.Data is null ? "" : $" on {Path.GetFileName(settings.Data)}")}",
            .. study.Columns.Select(column => $"{column} = {string.Join(", ", Values(column))}"),
            settings.Loss is null ? null : $"loss {settings.Loss}",
            settings.Metric is null ? null : $"metric {settings.Metric}",
        ];
        return FormattableString.Invariant(
            $"{string.Join("; ", parts.OfType<string>())}. Trials: {settings.Trials}; seed {settings.Seed}; time limit {settings.TimeLimit} s."
        );
    }

    private StudyOutline Outline(Study study)
    {
        var settings = study.Settings;
        MetricOutline Of(Loaded<IMetric> entry) =>
            new(entry.Plugin.Id, entry.Plugin.HigherIsBetter, entry.Plugin.IsShare)
            {
                Code = plan.CodeOf([Source.Of(entry)]),
            };

        var metrics = host.Catalog.Metrics.Select(Of).ToList();
        if (settings is { Metric.Id: var ranked, HigherIsBetter: { } isHigher })
        {
            var usual = metrics.Find(metric => metric.Name == ranked)
                ?? new(ranked, isHigher, BuiltInMetric.Find(ranked)?.IsShare ?? false);
            metrics.Insert(0, usual with { HigherIsBetter = isHigher });
        }

        return new StudyOutline(study.Name, study.Scenario.Plugin.Id, study.RepeatsInstances, Setting(study))
        {
            Metric = settings.Metric?.Id,
            Metrics = metrics,
            Instances = plan.InstancesOf(study),
            Code = plan.CodeOf(plan.Sources.OfInstances(study)),
        };
    }
}
