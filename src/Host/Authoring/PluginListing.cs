using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Plugins;

namespace SparseSimplex.Authoring;

/// <summary>A host's plugins of every kind, with their parameters.</summary>
internal sealed class PluginListing(
    IReadOnlyList<EstimatorInfo> estimators,
    IReadOnlyList<Loaded<IScenario>> scenarios,
    IReadOnlyList<Loaded<IPlugin>> losses,
    IReadOnlyList<Loaded<IPlugin>> metrics,
    IReadOnlyList<string> errors
) : HostResult
{
    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteObjects("estimators", estimators, estimator =>
        {
            WritePlugin(json, estimator, estimator.File);
            json.WriteStrings("kinds", estimator.Kinds);
        });
        json.WriteObjects("scenarios", scenarios, entry => WritePlugin(json, entry.Plugin, entry.File));
        json.WriteObjects("losses", losses, entry => WritePlugin(json, entry.Plugin, entry.File));
        json.WriteObjects("metrics", metrics, entry =>
        {
            WritePlugin(json, entry.Plugin, entry.File);
            json.WriteBoolean("higher_is_better", HigherIsBetter(entry.Plugin));
        });
        json.WriteStrings("errors", errors);
    }

    private protected override void Show(TextPage page)
    {
        foreach (var estimator in estimators)
        {
            ShowPlugin(page, estimator, $"{string.Join(", ", estimator.Kinds)}; {Path.GetFileName(estimator.File)}");
        }

        static string Origin(string? file) => Path.GetFileName(file) ?? "built in";

        foreach (var entry in losses)
        {
            ShowPlugin(page, entry.Plugin, $"loss; {Origin(entry.File)}");
        }

        foreach (var entry in metrics)
        {
            ShowPlugin(
                page,
                entry.Plugin,
                $"metric, {(HigherIsBetter(entry.Plugin) ? "higher" : "lower")} is better; {Origin(entry.File)}"
            );
        }

        foreach (var entry in scenarios)
        {
            ShowPlugin(page, entry.Plugin, $"scenario; {Origin(entry.File)}");
        }
    }

    private static bool HigherIsBetter(IPlugin metric) =>
        metric is IMetric { HigherIsBetter: true } or BuiltInMetric { HigherIsBetter: true };

    private static void WritePlugin(Utf8JsonWriter json, IPlugin plugin, string? file)
    {
        json.WriteString("id", plugin.Id);
        json.WriteString("description", plugin.Description);
        json.WriteString("file", file);
        json.WriteObjects("parameters", plugin.Parameters, parameter =>
        {
            json.WriteString("name", parameter.Name);
            json.WriteString("default", parameter.DefaultText);
            json.WriteString("range", parameter.Range);
            json.WriteString("help", parameter.Help);
        });
    }

    private static void ShowPlugin(TextPage page, IPlugin plugin, string origin)
    {
        static string[] Row(Parameter parameter) =>
            [$"    {parameter.Name}={parameter.DefaultText}", $"{parameter.Help} ({parameter.Range})"];

        page.Line($"{plugin.Id}: {plugin.Description} [{origin}]");
        page.Table([.. plugin.Parameters.Select(Row)]);
    }
}
