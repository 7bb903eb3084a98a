using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>The outcome of one check on one plugin.</summary>
public sealed class PluginFinding
{
    internal PluginFinding(string plugin, string check, string status, string? detail = null)
    {
        Plugin = plugin;
        Check = check;
        Status = status;
        Detail = detail;
    }

    /// <summary>The plugin's id, or a file that did not load.</summary>
    public string Plugin { get; }

    /// <summary>What was checked.</summary>
    public string Check { get; }

    /// <summary><c>pass</c>, <c>skip</c>, <c>warning</c> or <c>fail</c>.</summary>
    public string Status { get; }

    /// <summary>The reason, for anything but a pass.</summary>
    public string? Detail { get; }

    /// <summary>The exception that the plugin threw, with its stack, if it threw one.</summary>
    public string? StackTrace { get; internal init; }
}

/// <summary>Whether some plugins keep the contract.</summary>
public sealed class PluginCheckResult : HostResult
{
    private readonly List<PluginFinding> findings = [];

    /// <summary>Runs the checks, which happens as they are enumerated.</summary>
    internal PluginCheckResult(IEnumerable<PluginFinding> checks, Reporter reporter, CancellationToken cancellation)
    {
        foreach (var finding in checks)
        {
            cancellation.ThrowIfCancellationRequested();
            reporter.Progress($"Checking {finding.Plugin}");
            findings.Add(finding);
        }
    }

    /// <summary>Each check, in the order in which they ran.</summary>
    public IReadOnlyList<PluginFinding> Findings => findings;

    /// <summary>Whether no check failed.</summary>
    public bool Passed => Count("fail") == 0;

    private protected override void WriteFields(Utf8JsonWriter json) => json.WriteObjects("checks", findings, finding =>
        {
            json.WriteString("estimator", finding.Plugin);
            json.WriteString("check", finding.Check);
            json.WriteString("status", finding.Status);
            json.WriteString("detail", finding.Detail);
        });

    private protected override void Show(TextPage page)
    {
        page.Table([
            .. findings.Select(
                string[] (finding) => [finding.Plugin, finding.Check, finding.Status, finding.Detail ?? ""]
            ),
        ]);
        page.Line($"{Count("pass")} checks passed, {Count("skip")} were skipped, and {Count("fail")} failed.");
    }

    private int Count(string status) => findings.Count(finding => finding.Status == status);
}
