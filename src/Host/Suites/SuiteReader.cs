using SparseSimplex.Files.Formats;
using SparseSimplex.Files.Tables;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Scenarios;
using YamlDotNet.RepresentationModel;

namespace SparseSimplex.Suites;

/// <summary>Reads a built-in suite or a user's file, and checks all of it before anything runs.</summary>
internal sealed class SuiteReader(SimplexHost host, SuiteOverrides overrides, Action<string>? note = null)
{
    /// <summary>The newest version of the suite format. A file without one is version 1.</summary>
    public const int Version = 1;

    public const int MostFits = 5_000_000;

    private const string Resources = "suites/";

    private static readonly string[] StudyKeys =
    [
        "name",
        "scenario",
        "data",
        "target",
        "grid",
        "estimators",
        "trials",
        "seed",
        "time-limit",
        "select",
        "groups",
        "loss",
        "metric",
        "trace",
    ];

    private readonly HashSet<string> told = [];

    public static IEnumerable<string> BuiltInNames =>
        typeof(SuiteReader)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Resources, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order();

    public List<Study> Read(string suite)
    {
        var (yaml, folder) = Open(suite);
        if (
            yaml.Map(yaml.Root, "a suite").TryGetValue("version", out var version)
            && yaml.Number(version, "version", 1, int.MaxValue, whole: true) > Version
        )
        {
            throw yaml.Fault(
                version,
                $"this suite's format is newer than version {Version}, the last that this release reads. Update SparseSimplex."
            );
        }

        var top = yaml.Map(yaml.Root, "a suite", ["version", "studies", .. StudyKeys]);
        var studies = new List<Study>();
        foreach (var node in top.TryGetValue("studies", out var listed) ? YamlFile.Items(listed) : [yaml.Root])
        {
            if (node is YamlScalarNode)
            {
                string builtIn = yaml.Text(node, "a study");
                if (!BuiltInNames.Contains(builtIn))
                {
                    throw yaml.Fault(node, $"'{node}' is not a built-in suite.");
                }

                studies.AddRange(Read(builtIn));
                continue;
            }

            var own = node == yaml.Root ? top : yaml.Map(node, "a study", StudyKeys);
            var keys = new Dictionary<string, YamlNode>(
                top.Where(entry => entry.Key != "name" && !own.ContainsKey(entry.Key)).Concat(own)
            );
            studies.Add(ReadStudy(yaml, node, keys, folder));
        }

        studies.RemoveAll(study => study.Entrants.Count == 0);
        double fits = studies.Sum(study => (double)study.Cells.Count * study.Entrants.Count * study.Settings.Trials);
        if (fits is 0 or > MostFits)
        {
            throw new InvalidInputException(
                $"{suite} has {fits:N0} fits. A suite needs at least one, and at most {MostFits:N0}."
            );
        }

        return
        [
            .. studies.Select(
                (study, i) =>
                    studies.Take(i).Any(earlier => earlier.Name == study.Name)
                        ? study with
                        {
                            Name = $"{study.Name}-{i + 1}",
                        }
                        : study
            ),
        ];
    }

    private (YamlFile Yaml, string Folder) Open(string suite)
    {
        using var stream = typeof(SuiteReader).Assembly.GetManifestResourceStream($"{Resources}{suite}.yaml")
            ?? OpenFile(suite);
        if (stream.Length > YamlFile.LongestText)
        {
            throw new InvalidInputException(
                $"{suite} is longer than the limit of {YamlFile.LongestText:N0} bytes for a suite."
            );
        }

        using var text = TextEncoding.Decode(stream, suite, new ReadOptions { Note = Tell }, "save it as UTF-8")();
        return (new YamlFile(suite, text.ReadToEnd()), Path.GetDirectoryName(Path.GetFullPath(suite))!);
    }

    private Study ReadStudy(YamlFile yaml, YamlNode node, Dictionary<string, YamlNode> keys, string folder)
    {
        string? Text(string key) => keys.TryGetValue(key, out var value) ? yaml.Text(value, key) : null;
        double? Number(string key, double minimum, double maximum, bool whole) =>
            keys.TryGetValue(key, out var value) ? yaml.Number(value, key, minimum, maximum, whole) : null;

        // A file in place of a scenario's id is short for a table.
        string? id = Text("scenario");
        string? data = Text("data");
        if (id?.Contains('.') == true)
        {
            data = id;
            id = null;
        }

        if ((overrides.Data ?? data) == InputFile.StandardInput)
        {
            throw yaml.Fault(
                node,
                "each worker reads the data anew, so they cannot come from standard input. Save them to a file."
            );
        }

        string? Beside(string? file) => file is null ? null : Path.GetFullPath(file.Replace('\0', ' '), folder);
        var uses = new PluginUseReader(host, yaml);
        var defaults = new StudySettings();
        var settings = new StudySettings
        {
            Trials = overrides.Trials ?? (int?)Number("trials", 1, MostFits, whole: true) ?? defaults.Trials,
            Seed = overrides.Seed ?? (int?)Number("seed", 0, int.MaxValue, whole: true) ?? defaults.Seed,
            TimeLimit = overrides.TimeLimit ?? Number("time-limit", 0.001, 1e6, whole: false) ?? defaults.TimeLimit,
            Data = overrides.Data is not null ? Path.GetFullPath(overrides.Data) : Beside(data),
            Target = overrides.Target ?? Text("target"),
            Groups = Beside(Text("groups")),
            Loss = uses.Loss(keys.GetValueOrDefault("loss")),
            Traces = keys.TryGetValue("trace", out var trace) && yaml.Flag(trace, "trace"),
            Selection = Text("select") switch
            {
                null => null,
                "ric" => Selection.Ric,
                "holdout" => Selection.Holdout,
                "cv" => Selection.CrossValidation,
                var other => throw yaml.Fault(keys["select"], $"select must be ric, holdout or cv, not '{other}'."),
            },
        };

        if (id is null && settings.Data is null)
        {
            throw yaml.Fault(node, "a study needs the key scenario.");
        }

        id ??= DataScenario.TableId;
        var known = ScenarioCatalog
            .All(host, new StudyFiles(settings.Data, settings.Target, settings.Groups), Tell)
            .ToList();
        var scenario = known.Find(entry => entry.Plugin.Id == id)
            ?? throw yaml.Fault(
                keys["scenario"],
                $"unknown scenario '{id}'. There are {string.Join(", ", known.Select(entry => entry.Plugin.Id))}."
            );
        settings = uses.WithMetric(
            settings,
            keys.GetValueOrDefault("metric"),
            mayBeScenarios: scenario.File is not null
        );
        if (settings.Groups is not null && scenario.Plugin is not DataScenario)
        {
            throw yaml.Fault(
                keys["groups"],
                "groups applies only to a portfolio or a table. Another scenario gives its own."
            );
        }

        var grids = keys.TryGetValue("grid", out var grid) ? YamlFile.Items(grid) : [new YamlMappingNode()];
        var points = grids.SelectMany(map => yaml.Combinations(yaml.Map(map, "a grid"), _ => scenario.Plugin));
        List<Cell> cells = [.. points.Select(values => new Cell(values)).DistinctBy(cell => cell.Canonical)];

        // Trying each cell finds a missing file or impossible sizes at once. A plugin's scenario runs only in the
        // workers.
        var problems = scenario.File is not null
            ? []
            : cells
                .Select(cell => yaml.At(grid ?? node, () => Try(scenario, cell, settings.Loss)))
                .DistinctBy(problem => problem.GetType())
                .ToList();
        return new Study(
            Text("name") ?? id,
            scenario,
            cells,
            new EntrantReader(host, yaml, problems, folder).Read(
                keys.GetValueOrDefault("estimators"),
                overrides.Estimators
            ),
            scenario.Plugin is DataScenario ? settings : settings with { Data = null, Target = null }
        );
    }

    /// <summary>Several studies may read one file.</summary>
    private void Tell(string text)
    {
        if (told.Add(text))
        {
            note?.Invoke(text);
        }
    }

    private Problem Try(Loaded<IScenario> scenario, Cell cell, PluginUse? loss)
    {
        try
        {
            var instance = scenario.Plugin.Generate(Settings.Parse(scenario.Plugin, cell.Values), new Random(0));
            return LossSwap.Apply(instance, loss, host).Problem;
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException(
                $"{scenario.Plugin.Id}{(cell.Values.Count == 0 ? "" : $" at {Cell.Describe(cell.Values)}")}: {fault.Message}",
                fault
            );
        }
    }

    private static Stream OpenFile(string suite)
    {
        if (!Path.Exists(suite) && suite != InputFile.StandardInput)
        {
            throw new InvalidInputException(
                $"{suite} is neither a file nor a built-in suite. Those are {string.Join(", ", BuiltInNames)}."
            );
        }

        return InputFile.Open(suite);
    }
}
