using SparseSimplex.Fitting;
using SparseSimplex.Plugins;
using YamlDotNet.RepresentationModel;

namespace SparseSimplex.Suites;

/// <summary>Reads a study's loss and metric. Each is an id, or a map with an id and parameters.</summary>
internal sealed class PluginUseReader(SimplexHost host, YamlFile yaml)
{
    private const string Direction = "better";

    /// <summary>Null for the squared loss, which leaves the instances as they are.</summary>
    public PluginUse? Loss(YamlNode? node)
    {
        if (node is null)
        {
            return null;
        }

        var (id, map) = Split(node, "loss");
        var loss = yaml.At(node, () => LossChoice.Find(host, id));
        var use = Use(loss, map, node);
        return loss.Id == BuiltInLoss.Squared.Id ? null : use;
    }

    /// <param name="settings">The study's other settings.</param>
    /// <param name="node">Its key <c>metric</c>, if any.</param>
    /// <param name="mayBeScenarios">
    /// Whether the scenario is a plugin's, whose own metrics show only in its results.
    /// </param>
    public StudySettings WithMetric(StudySettings settings, YamlNode? node, bool mayBeScenarios)
    {
        if (node is null)
        {
            return settings;
        }

        var (id, map) = Split(node, "metric");
        var known = BuiltInMetric.All.Concat<IPlugin>(host.Catalog.Metrics.Select(entry => entry.Plugin)).ToList();
        var metric = known.Find(other => other.Id == id)
            ?? (mayBeScenarios ? new BuiltInMetric(id, "") : null)
            ?? throw yaml.Fault(
                node,
                $"unknown metric '{id}'. There are {string.Join(", ", known.Select(other => other.Id))}."
            );
        bool? isHigher = map.Remove(Direction, out var word) ? IsHigher(word) : null;
        return settings with { Metric = Use(metric, map, node), HigherIsBetter = isHigher };
    }

    private bool IsHigher(YamlNode word) =>
        yaml.Text(word, Direction) switch
        {
            "higher" => true,
            "lower" => false,
            var other => throw yaml.Fault(word, $"{Direction} must be higher or lower, not '{other}'."),
        };

    private (string Id, OrderedDictionary<string, YamlNode> Parameters) Split(YamlNode node, string key)
    {
        if (node is not YamlMappingNode)
        {
            return (yaml.Text(node, key), []);
        }

        var map = yaml.Map(node, key);
        return map.Remove("id", out var id)
            ? (yaml.Text(id, "id"), map)
            : throw yaml.Fault(node, $"a {key} needs the key id.");
    }

    private PluginUse Use(IPlugin plugin, OrderedDictionary<string, YamlNode> map, YamlNode node)
    {
        if (yaml.Combinations(map, _ => plugin) is not [var values])
        {
            throw yaml.Fault(
                node,
                $"each parameter of {plugin.Id} takes one value. For several, write a study for each."
            );
        }

        return new PluginUse(plugin.Id, new(values));
    }
}
