using System.Text.Json;
using System.Text.Json.Serialization;
using SparseSimplex.Plugins.Python;

namespace SparseSimplex.Suites.Execution;

/// <summary>All that a worker needs to draw an instance and fit it.</summary>
internal sealed record FitRequest(
    string Key,
    string Scenario,
    IReadOnlyDictionary<string, string> Cell,
    int Trial,
    int Seed,
    string? Data,
    string? Target,
    string Estimator,
    IReadOnlyDictionary<string, string> Parameters,
    Selection? Selection,
    double TimeLimit
)
{
    /// <summary>
    /// The same for fits whose release, backend, data, seed and limits agree, and which can therefore be paired.
    /// </summary>
    public string? Setup { get; init; }

    /// <summary>The loss that takes the place of the instance's squared one, if any.</summary>
    public PluginUse? Loss { get; init; }

    /// <summary>The metric plugin that has parameters, if any.</summary>
    public PluginUse? Metric { get; init; }

    /// <summary>The file of groups for a study on a user's file.</summary>
    public string? Groups { get; init; }

    public bool Traces { get; init; }

    /// <summary>Set if the estimator is a Python function.</summary>
    public PythonUse? Python { get; init; }

    /// <summary>How long past its limit a fit may run before its worker is ended.</summary>
    [JsonIgnore]
    public TimeSpan Grace => TimeSpan.FromSeconds(Math.Clamp(TimeLimit, 2, 10));

    public FitRecord Result(string status, string? message, Dictionary<string, double>? metrics = null) =>
        new(Key, Scenario, Cell, Trial, Estimator, Parameters, status, message, metrics ?? []) { Setup = Setup };
}

/// <summary>A line of the journal. Its fields are a stored format: add to them, and never rename one.</summary>
internal sealed record FitRecord(
    string Key,
    string Scenario,
    IReadOnlyDictionary<string, string> Cell,
    int Trial,
    string Estimator,
    IReadOnlyDictionary<string, string> Parameters,
    string Status,
    string? Message,
    Dictionary<string, double> Metrics
)
{
    /// <summary>
    /// The statuses of a fit without an answer: it declined, threw or broke the contract, never returned, or took its
    /// process along.
    /// </summary>
    public const string Skipped = "skipped";
    public const string Failed = "failed";
    public const string Timeout = "timeout";
    public const string Crashed = "crashed";

    /// <summary>How the note on a metric's failure begins.</summary>
    public const string MetricFault = "The metric ";

    /// <summary>Its request's <see cref="FitRequest.Setup"/>. Release 1.0 did not record it.</summary>
    public string? Setup { get; init; }

    /// <summary>Whether the native library computed any of the fit. Release 1.0 did not record it.</summary>
    public bool BackendUsed { get; init; }

    /// <summary>The values that the estimator chose.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Tuning { get; init; }

    /// <summary>What the estimator and the host had to say of the fit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>What the estimator learnt of the truth: one of the words of <see cref="Fitting.Told"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Told { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitTrace? Trace { get; init; }

    /// <summary>The exception that a plugin threw, with its stack.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? StackTrace { get; init; }

    [JsonIgnore]
    public bool IsFailure => Status is Failed or Timeout or Crashed;
}

/// <summary>The way to a fit's answer, which is its last point. It is part of the journal's format.</summary>
/// <param name="Seconds">The times on the estimator's own clock.</param>
/// <param name="Objectives">The risk at each.</param>
/// <param name="Optimum">The lowest risk by the host's own solver. Under a limit on the size it is not known.</param>
internal sealed record FitTrace(IReadOnlyList<double> Seconds, IReadOnlyList<double> Objectives, double? Optimum);

/// <summary>How a stored file begins.</summary>
internal sealed record FormatHeader(string Format, int Version);

/// <summary>One JSON object to a line, between processes and in files.</summary>
internal static class JsonLine
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    /// <summary>Null for a line that is cut short or damaged.</summary>
    public static T? Read<T>(string line)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
