using SparseSimplex.Fitting;

namespace SparseSimplex;

/// <summary>An estimate that the host has checked, with the host's own measurements of it.</summary>
public sealed class FitResult
{
    internal FitResult(
        string estimator,
        Backend backend,
        Estimate estimate,
        double objective,
        double gap,
        IReadOnlyList<string> notes
    )
    {
        Estimator = estimator;
        Backend = backend;
        Estimate = estimate;
        Objective = objective;
        Gap = gap;
        Notes = notes;
    }

    /// <summary>The estimator's id.</summary>
    public string Estimator { get; }

    /// <summary>The linear algebra library that was on hand.</summary>
    public Backend Backend { get; }

    /// <summary>
    /// Whether that library computed any part of this result. Small problems run in managed code on every backend.
    /// </summary>
    public bool BackendUsed { get; internal set; }

    /// <summary>The weights, their support and the tuning values.</summary>
    public Estimate Estimate { get; }

    /// <summary>A weight per component.</summary>
    public ReadOnlyMemory<double> Weights => Estimate.Weights;

    /// <summary><see cref="FitStatus.Optimal"/> only if <see cref="Gap"/> proves it.</summary>
    public FitStatus Status => Estimate.Status;

    /// <summary>The risk of the weights, without any penalty.</summary>
    public double Objective { get; }

    /// <summary>
    /// A bound on how far the objective is above the lowest risk under the cap. A sparse method gives some up on
    /// purpose.
    /// </summary>
    public double Gap { get; }

    /// <summary>
    /// A risk that no weights within all limits go below, from the host's own search or certificate; or null.
    /// </summary>
    public double? Bound =>
        Proof is { Value: > double.NegativeInfinity } proof ? Math.Min(proof.Value, Objective) : null;

    /// <summary>Whether the objective is within 1e-6 of <see cref="Bound"/>, relatively, or within rounding.</summary>
    public bool Proved => Proof?.Proves(Objective) == true;

    /// <summary>The limits that the weights lie on.</summary>
    public IReadOnlyList<BindingLimit> Binding { get; internal set; } = [];

    /// <summary>The time that the estimator took.</summary>
    public TimeSpan Elapsed { get; internal set; }

    /// <summary>Sentences that the user should read beside the result.</summary>
    public IReadOnlyList<string> Notes { get; internal set; }

    /// <summary>Whether the gap proves the risk the lowest, whatever the estimator claims.</summary>
    internal bool HasLowestRisk { get; init; }

    /// <summary>The time that the host took to check it.</summary>
    internal TimeSpan Judging { get; set; }

    internal RiskBound? Proof { get; set; }

    /// <summary>That of its certificate, up to a constant.</summary>
    internal double[]? Gradient { get; init; }

    /// <summary>The minimiser of the risk, if the estimator's solves or a review came upon it.</summary>
    internal Estimate? Minimiser { get; set; }

    /// <summary>Whether a review found the risk far above the lowest.</summary>
    internal bool IsFarFromLowest { get; set; }

    /// <summary>With <see cref="FitOptions.RecordsIterates"/>: the way to this answer.</summary>
    internal IReadOnlyList<TracePoint>? Trace { get; set; }

    /// <summary>
    /// With <see cref="FitOptions.RecordsPath"/>: lists the path that it was chosen from, if there was one.
    /// </summary>
    internal Func<ScoredPath>? Path { get; set; }

    /// <summary>Those of the notes that say where the estimator's own reports were wrong.</summary>
    internal List<string> Doubts { get; init; } = [];
}
