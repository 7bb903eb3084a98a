using SparseSimplex.Plugins.Python;

namespace SparseSimplex;

/// <summary>A plugin failed, or broke the contract. The message names it.</summary>
public sealed class PluginException : Exception
{
    internal PluginException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>
    /// Whether the plugin ignored its time limit. It may still be running, on a thread that cannot be stopped.
    /// </summary>
    internal bool IsHang { get; init; }

    /// <summary>
    /// The exception that a plugin's own code threw, with its stack; or null if the host found the fault.
    /// </summary>
    internal static string? TraceOf(Exception? failure) =>
        failure switch
        {
            PluginException => TraceOf(failure.InnerException),
            null or DeclinedException or AbandonedException => null,
            _ => failure.ToString(),
        };

    /// <summary>What went wrong inside a plugin, in a clause for its author.</summary>
    internal static string Explain(Exception failure) =>
        failure switch
        {
            System.Reflection.ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } => Explain(first),
            System.Reflection.TargetInvocationException
            or TypeInitializationException
            or AggregateException when failure.InnerException is { } cause => Explain(cause),
            RivalException => failure.Message.ReplaceLineEndings(" ").Trim().TrimEnd('.'),
            FileNotFoundException { FileName: { } name } when name.Contains("Version=", StringComparison.Ordinal) =>
                $"it needs {name.Split(',')[0]}.dll, which is missing. Copy that file beside the plugin",
            _ => $"{failure.Message.ReplaceLineEndings(" ").Trim().TrimEnd('.')} ({failure.GetType().Name})",
        };
}
