using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using SparseSimplex.Files.Formats;
using SparseSimplex.Suites.Execution;
using static System.FormattableString;

namespace SparseSimplex.Suites;

/// <summary>One fit of a suite, and where its result belongs.</summary>
internal sealed record PlannedFit(Study Study, Cell Cell, int Trial, Entrant Entrant, FitRequest Request);

/// <summary>
/// Lists a suite's fits. Each has a key that covers everything its result depends on, and nothing else.
/// </summary>
/// <param name="host">Has the estimators and the backend.</param>
/// <param name="runsHere">Whether the fits run in this process, where their times differ from a worker's.</param>
internal sealed class Plan(SimplexHost host, bool runsHere = false)
{
    public Sources Sources { get; } = new(host);

    public List<PlannedFit> Fits(IEnumerable<Study> studies)
    {
        string ofHost = string.Join(' ', Sources.HostFiles.Select(Sources.FileHash));
        if (runsHere)
        {
            ofHost += $" in process on {host.Options.Threads} threads";
        }

        return [.. studies.SelectMany(study => FitsOf(study, ofHost))];
    }

    /// <inheritdoc cref="Reports.StudyOutline.Instances"/>
    public string InstancesOf(Study study) =>
        ShortHash(
            Invariant(
                $"{study.Scenario.Plugin.Id}|{DescribeData(study.Settings)}|{study.Settings.Seed}|{TunedMetric(study.Settings)}"
            )
        );

    public string CodeOf(IEnumerable<Source> sources) => ShortHash(Sources.Hash(sources));

    /// <summary>Which metric ranks changes no result, unless it has parameters.</summary>
    private static PluginUse? TunedMetric(StudySettings settings) =>
        settings.Metric is { Parameters.Count: > 0 } ? settings.Metric : null;

    private static string ShortHash(string text) => Convert.ToHexStringLower(Hash(text)[..8]);

    private string DescribeData(StudySettings settings)
    {
        string Content(string? path) =>
            path is not null && FilePart.Of(path) is var file ? $"{Sources.FileHash(file.File)}|{file.Part}" : "";

        return $"{Content(settings.Data)}|{settings.Target}|{Content(settings.Groups)}|{settings.Loss}";
    }

    private IEnumerable<PlannedFit> FitsOf(Study study, string ofHost)
    {
        var settings = study.Settings;
        string scenario = study.Scenario.Plugin.Id;

        var metric = TunedMetric(settings);
        string ofFits = Invariant(
            $"{ofHost}|{host.Backend}|{CodeOf(Sources.OfInstances(study))}|{DescribeData(settings)}|{settings.Selection}|{settings.TimeLimit}"
        );
        string ofStudy = $"{ofFits}|{Sources.Hash(Sources.Metrics)}|{metric}|{settings.Traces}";
        string setup = ShortHash(Invariant($"{ofFits}|{settings.Seed}"));
        string[] ofEntrants = [.. study.Entrants.Select(Describe)];
        foreach (var cell in study.Cells)
        {
            for (int trial = 1; trial <= settings.Trials; trial++)
            {
                // The seed comes from the instance's coordinates alone, so no other part of the suite can change an
                // instance.
                string instance = Invariant($"{scenario}|{cell.Canonical}|{settings.Seed}|{trial}");
                int seed = BinaryPrimitives.ReadInt32LittleEndian(Hash(instance)) & int.MaxValue;
                foreach (var (entrant, ofEntrant) in study.Entrants.Zip(ofEntrants))
                {
                    string key = Convert.ToHexStringLower(Hash($"{ofStudy}|{instance}|{ofEntrant}")[..16]);
                    var request = new FitRequest(
                        key,
                        scenario,
                        cell.Values,
                        trial,
                        seed,
                        settings.Data,
                        settings.Target,
                        entrant.Id,
                        entrant.Parameters,
                        settings.Selection,
                        settings.TimeLimit
                    )
                    {
                        Setup = setup,
                        Loss = settings.Loss,
                        Metric = metric,
                        Groups = settings.Groups,
                        Traces = settings.Traces,
                        Python = entrant.Python,
                    };
                    yield return new PlannedFit(study, cell, trial, entrant, request);
                }
            }
        }
    }

    private string Describe(Entrant entrant) =>
        $"{entrant.Id}|{new Cell(new(entrant.Parameters)).Canonical}|{Sources.Hash(Sources.Of(entrant))}";

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
