using SparseSimplex.Plugins;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

internal sealed record NamedRun(string Name, RunResults Results);

/// <summary>
/// Makes one run of several. Studies of one name that are known to share their instances become one, with one ranking.
/// Any others stand side by side, since their differences could not be paired.
/// </summary>
internal static class RunMerger
{
    public static RunResults Merge(IReadOnlyList<NamedRun> runs, Action<string> note)
    {
        List<MergedStudy> merged = [];
        foreach (var (name, run) in runs)
        {
            foreach (var results in run.Studies)
            {
                if (merged.Find(other => other.SharesInstances(results)) is { } same)
                {
                    same.Add(name, results, note);
                }
                else
                {
                    merged.Add(new MergedStudy(name, results));
                }
            }
        }

        var repeated = merged
            .CountBy(study => study.Name)
            .Where(count => count.Value > 1)
            .Select(count => count.Key)
            .ToList();
        foreach (string name in repeated)
        {
            note(
                $"The studies named {name} stand side by side. They are not known to have the same instances and measures: the seed, the data, the loss, the scenario or a metric may differ."
            );
        }

        var studies = merged.Select(study => study.ToResults(prefixed: repeated.Contains(study.Name)));
        var origins = runs.SelectMany(run => run.Results.Origins.Select(origin => $"{run.Name}: {origin}"));
        var participants = runs.SelectMany(run => run.Results.Participants)
            .GroupBy(
                file => file with { Role = "" },
                (file, uses) =>
                    file with
                    {
                        Role = string.Join(", ", uses.SelectMany(use => use.Role.Split(", ")).Distinct()),
                    }
            );
        return new RunResults(
            RunResults.TitleFor(string.Join(", ", runs.Select(run => run.Name))),
            [.. origins],
            [.. studies]
        )
        {
            Participants = [.. participants],
        };
    }

    private sealed class MergedStudy
    {
        /// <summary>Two machines may round a metric differently by this share.</summary>
        private const double Rounding = 1e-9;

        private readonly string firstRun;
        private readonly CellPool cells = new();
        private readonly OrderedDictionary<(string Label, string Cell, int Trial), Row> rows = [];
        private readonly List<string> settings = [];
        private StudyOutline outline;

        public MergedStudy(string run, StudyResults results)
        {
            firstRun = run;
            outline = results.Study;
            Add(run, results, _ => { });
        }

        public string Name => outline.Name;

        /// <summary>
        /// Where a plugin was built anew, or a release stored no marks, it takes an entrant of both with the same
        /// results.
        /// </summary>
        public bool SharesInstances(StudyResults other)
        {
            var study = other.Study;
            bool areMarked = outline.Instances is not null && study.Instances is not null;

            // An earlier merge may have put a run's name before the study's.
            if (
                areMarked
                    ? study.Instances != outline.Instances || study.Name.Split('/')[^1] != Name.Split('/')[^1]
                    : study.Name != Name
            )
            {
                return false;
            }

            bool HasSameResults(IEnumerable<Row> entrant)
            {
                var pairs = Pairs(entrant).ToList();
                return pairs.Exists(pair => pair.Known[BuiltInMetric.Objective] is not (null or 0))
                    && pairs.TrueForAll(pair => Agree(pair.Known, pair.Added));
            }

            bool haveOneCode =
                outline.Code == study.Code
                && study.Metrics.All(metric =>
                    outline.Metrics.All(known => known.Name != metric.Name || known.Code == metric.Code)
                );
            return (areMarked && haveOneCode) || other.Rows.GroupBy(row => row.Label).Any(HasSameResults);
        }

        public void Add(string run, StudyResults results, Action<string> note)
        {
            var labels = new Dictionary<string, string>();
            foreach (var entrant in results.Rows.GroupBy(row => row.Label))
            {
                var namesake = rows.Values.FirstOrDefault(row => row.Label == entrant.Key);
                bool isSame =
                    namesake is null
                    || (
                        HaveOneMethod(namesake, entrant.First())
                        && Pairs(entrant).All(pair => AreOneFit(pair.Known, pair.Added))
                    );
                labels[entrant.Key] = isSame ? entrant.Key : $"{entrant.Key} [{run}]";
                if (!isSame)
                {
                    note(
                        $"{Name}: {entrant.Key} of {run} was fitted with other code or settings than before, so it is shown as {labels[entrant.Key]}."
                    );
                }
            }

            foreach (var row in results.Rows)
            {
                rows.TryAdd(
                    (labels[row.Label], row.Cell.Canonical, row.Trial),
                    row with
                    {
                        Label = labels[row.Label],
                        Cell = cells.Shared(row.Cell),
                    }
                );
            }

            settings.Add($"in {run}, {results.Study.Setting}");
            outline = outline with
            {
                Metric = outline.Metric ?? results.Study.Metric,
                Metrics = [.. outline.Metrics.UnionBy(results.Study.Metrics, metric => metric.Name)],
                RepeatsInstances = outline.RepeatsInstances || results.Study.RepeatsInstances,
            };
        }

        public StudyResults ToResults(bool prefixed) =>
            new(
                outline with
                {
                    Name = prefixed ? $"{firstRun}/{Name}" : Name,
                    Setting = string.Join(" And ", settings),
                },
                [.. rows.Values]
            );

        private static bool AreJournalled(Row first, Row second) =>
            first.Record.Key.Length > 0 && second.Record.Key.Length > 0;

        private static bool HaveOneMethod(Row first, Row second) =>
            !AreJournalled(first, second)
            || new PluginUse(first.Record.Estimator, new(first.Record.Parameters)).ToString()
                == new PluginUse(second.Record.Estimator, new(second.Record.Parameters)).ToString();

        private static bool AreOneFit(Row first, Row second) =>
            AreJournalled(first, second) ? first.Record.Key == second.Record.Key : Agree(first, second);

        /// <summary>
        /// Whether the status and every metric of both are the same, but for time and the gap's rounding.
        /// </summary>
        private static bool Agree(Row first, Row second)
        {
            var shared = first
                .Record.Metrics.Keys.Intersect(second.Record.Metrics.Keys)
                .Except([BuiltInMetric.Seconds, BuiltInMetric.Gap, BuiltInMetric.AboveBest]);
            return first.Record.Status == second.Record.Status
                && shared.All(metric =>
                    Math.Abs(first.Record.Metrics[metric] - second.Record.Metrics[metric])
                    <= Rounding * Math.Abs(first.Record.Metrics[metric])
                );
        }

        /// <summary>The rows whose place is taken, each with the row that has it.</summary>
        private IEnumerable<(Row Known, Row Added)> Pairs(IEnumerable<Row> added)
        {
            foreach (var row in added)
            {
                if (rows.TryGetValue((row.Label, row.Cell.Canonical, row.Trial), out var known))
                {
                    yield return (known, row);
                }
            }
        }
    }
}
