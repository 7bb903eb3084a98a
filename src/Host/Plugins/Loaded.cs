namespace SparseSimplex.Plugins;

/// <summary>A scenario, a loss or a metric, and its DLL, which is null for a built-in one.</summary>
internal sealed record Loaded<T>(T Plugin, string? File)
    where T : IPlugin
{
    /// <inheritdoc cref="EstimatorInfo.Registration"/>
    public Guid? Registration { get; init; }

    /// <summary>The id and the DLL, for messages that blame it.</summary>
    public string Title => File is null ? Plugin.Id : $"{Plugin.Id} ({Path.GetFileName(File)})";
}
