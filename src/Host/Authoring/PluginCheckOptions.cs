namespace SparseSimplex;

/// <summary>How plugins are checked.</summary>
public sealed record PluginCheckOptions
{
    /// <summary>The time for all checks of one plugin. The one that passes it fails, and says where it was.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Values for parameters, in place of their defaults. Each goes to every plugin that has it.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();
}
