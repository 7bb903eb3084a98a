using SparseSimplex.Plugins;
using SparseSimplex.Plugins.Python;
using SparseSimplex.Suites.Scenarios;

namespace SparseSimplex.Suites;

/// <summary>One scenario on a grid, and the estimators to run on it.</summary>
internal sealed record Study(
    string Name,
    Loaded<IScenario> Scenario,
    IReadOnlyList<Cell> Cells,
    IReadOnlyList<Entrant> Entrants,
    StudySettings Settings
)
{
    /// <summary>The grid's columns, in the order of their first mention.</summary>
    public string[] Columns => Cell.Columns(Cells);

    /// <summary>
    /// Whether trials repeat one split of a user's file, so that their spread is no measure of chance.
    /// </summary>
    public bool RepeatsInstances =>
        Scenario.Plugin is DataScenario own
        && Cells.Any(cell => own.RepeatsItself(SparseSimplex.Settings.Parse(own, cell.Values)));
}

/// <summary>What a study inherits from its suite, and the command line may override.</summary>
internal sealed record StudySettings
{
    public int Trials { get; init; } = 10;

    public int Seed { get; init; }

    /// <summary>Seconds for one fit.</summary>
    public double TimeLimit { get; init; } = 60;

    public Selection? Selection { get; init; }

    public string? Data { get; init; }

    public string? Target { get; init; }

    public string? Groups { get; init; }

    /// <summary>Null leaves the instances' own loss.</summary>
    public PluginUse? Loss { get; init; }

    /// <summary>What to rank by. Null takes the one that suits the scenario.</summary>
    public PluginUse? Metric { get; init; }

    /// <summary>That metric's direction, if the suite gives it.</summary>
    public bool? HigherIsBetter { get; init; }

    public bool Traces { get; init; }
}

/// <summary>A loss or a metric that a suite names, with its parameters.</summary>
internal sealed record PluginUse(string Id, Dictionary<string, string> Parameters)
{
    /// <summary>The same text for the same values, in whatever order the suite gave them.</summary>
    public override string ToString() => Parameters.Count == 0 ? Id : $"{Id} ({new Cell(new(Parameters)).Canonical})";
}

/// <summary>The command line's word on a suite. Null leaves the suite's own.</summary>
internal sealed record SuiteOverrides(
    int? Trials = null,
    int? Seed = null,
    double? TimeLimit = null,
    string? Data = null,
    string? Target = null,
    string[]? Estimators = null
);

/// <summary>One point of a grid.</summary>
internal sealed class Cell(OrderedDictionary<string, string> values)
{
    public OrderedDictionary<string, string> Values => values;

    /// <summary>The same text for the same values, in whatever order the suite gave them.</summary>
    public string Canonical { get; } = Describe(values.OrderBy(entry => entry.Key, StringComparer.Ordinal));

    public static string[] Columns(IEnumerable<Cell> cells) =>
        [.. cells.SelectMany(cell => cell.Values.Keys).Distinct()];

    public static string Describe(IEnumerable<KeyValuePair<string, string>> values) =>
        string.Join(", ", values.Select(entry => $"{entry.Key} = {entry.Value}"));

    public double? Number(string column) =>
        values.TryGetValue(column, out string? text)
        && double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out double number)
            ? number
            : null;
}

/// <summary>An estimator with its parameters, under the name that results give it.</summary>
internal sealed record Entrant(string Label, string Id, Dictionary<string, string> Parameters)
{
    /// <summary>Set for a Python function.</summary>
    public PythonUse? Python { get; init; }
}
