using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex;

/// <summary>One estimator's checked answer to a job. A job with one target is a batch of one.</summary>
public abstract class JobResult : HostResult
{
    private protected JobResult(Outcome outcome) => Outcome = outcome;

    /// <summary>The estimator's id.</summary>
    public string Estimator => Outcome.Estimator;

    /// <summary><see cref="FitStatus.Optimal"/> only if the gap proves it, for every target.</summary>
    public FitStatus Status => Outcome.Estimate.Status;

    /// <summary>The components that were fitted, in the data's order.</summary>
    public IReadOnlyList<string> Names => Outcome.Names;

    /// <summary>A weight for each of <see cref="Names"/>. For many targets these are the means.</summary>
    public ReadOnlyMemory<double> Weights => View.Answer.Weights;

    /// <summary>The risk of the weights, without any penalty. For many targets it is the mean.</summary>
    public double Objective => Outcome.Objective;

    /// <summary>
    /// A bound on how far the objective is above the lowest risk. For many targets it is the largest.
    /// </summary>
    public double Gap => Outcome.Gap;

    /// <summary>
    /// A risk that no weights within all limits go below, from the host's own search or certificate; or null. For many
    /// targets it is the mean.
    /// </summary>
    public double? Bound => Outcome.Bound is { } bound && double.IsFinite(bound) ? bound : null;

    /// <summary>Whether the objective is within 1e-6 of <see cref="Bound"/>, relatively, for every target.</summary>
    public bool Proved => Outcome.Proved;

    /// <summary>
    /// In a comparison under a count or least holdings: by what share of the proved optimum the objective is above it.
    /// It is null if that optimum was not proved.
    /// </summary>
    public double? AboveBest => Outcome.Optimum is { IsProved: true } optimum ? optimum.Excess(Objective) : null;

    /// <summary>The limits that the weights lie on. There are none for many targets.</summary>
    public IReadOnlyList<BindingLimit> Binding => Outcome.Binding;

    /// <summary>
    /// The risk on data that the fit never saw, with <see cref="JobRequest.Train"/> or in a comparison. Lower is
    /// better.
    /// </summary>
    public double? Score => Outcome.Score;

    /// <summary>The values that the estimator chose, such as <c>lambda</c>. There are none for many targets.</summary>
    public IReadOnlyDictionary<string, double> Tuning => Outcome.Estimate.Tuning;

    /// <summary>The number of targets, such as pixels, with data or without.</summary>
    public long Targets => Outcome.Batch?.Rows.Count ?? 1;

    /// <summary>How many of the targets have weights.</summary>
    public long Fitted => Outcome.Batch?.Fitted ?? 1;

    /// <summary>The time that the estimator took.</summary>
    public TimeSpan Elapsed => Outcome.Elapsed;

    /// <summary>The linear algebra library that was on hand.</summary>
    public Backend Backend => Outcome.Backend;

    /// <summary>Whether that library computed any part of this result.</summary>
    public bool BackendUsed => Outcome.BackendUsed;

    /// <summary>
    /// Sentences that the user should read: what was assumed about the data, and any doubt about the fit.
    /// </summary>
    public IReadOnlyList<string> Notes =>
        [.. Outcome.Origin.Notes.Concat(Outcome.Notes).Select(Outcome.Origin.Terms.Say)];

    internal Outcome Outcome { get; }

    /// <summary>How this kind of result becomes a screen, JSON, a file or a chart.</summary>
    internal virtual ResultView View => new(this);

    /// <summary>The weights of one target, counting from zero. They are NaN for a target that was not fitted.</summary>
    /// <exception cref="InvalidOperationException">The request did not keep the targets' weights.</exception>
    public ReadOnlyMemory<double> WeightsOf(long target)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(target);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(target, Targets);
        return Outcome.Batch?.WeightsOf(target) ?? Weights;
    }

    /// <summary>
    /// Writes the result as the tool does: as <c>.csv</c>, <c>.json</c> or <c>.npy</c>, or its picture as <c>.svg</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The name has another ending, is an input of the job, or cannot be written.
    /// </exception>
    /// <exception cref="InvalidOperationException">The request did not keep the targets' weights.</exception>
    public void Save(string path) => ResultFiles.Save(path, new ResultSet([this]));

    private protected override void WriteFields(Utf8JsonWriter json) =>
        new ResultJson(json, toFile: false).Write(new ResultSet([this]));

    private protected override void Show(TextPage page) => new ResultScreen(page).Show(this);
}
