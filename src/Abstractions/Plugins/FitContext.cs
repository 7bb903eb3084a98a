namespace SparseSimplex;

/// <summary>Everything about one fit that is not the problem itself.</summary>
public sealed record FitContext
{
    /// <summary>The user's values for the estimator's parameters.</summary>
    public Settings Settings { get; init; } = Settings.Defaults;

    /// <summary>How to choose a point of a path, if the user said.</summary>
    public Selection? Selection { get; init; }

    /// <summary>The source of all randomness, so that a fit can be repeated.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Signals the time limit. Return the best feasible point with <see cref="FitStatus.Limit"/>, as the
    /// services do, or throw <see cref="OperationCanceledException"/> if there is none yet.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// The true weights, where they are known and the estimator is an <see cref="IOracle"/> that sees them.
    /// </summary>
    public Estimate? Truth { get; init; }

    /// <summary>
    /// The true number of non-zero weights, where it is known and the estimator is an <see cref="IOracle"/>.
    /// </summary>
    public int? TrueNonzero { get; init; }

    /// <summary>Takes a few words on how far the fit has come. The host decides how often to show them.</summary>
    public Action<string> Progress { get; init; } = static _ => { };

    /// <summary>Takes a sentence that the user should read beside the result.</summary>
    public Action<string> Note { get; init; } = static _ => { };

    /// <summary>
    /// Whether the host records iterates. If not, <see cref="Iterate(Func{Estimate})"/> does nothing.
    /// </summary>
    public bool WantsIterates => Observer is { WantsIterates: true };

    internal IFitObserver? Observer { get; init; }

    internal SearchOptions Search { get; init; } = SearchOptions.Usual;

    /// <summary>
    /// Hands over the method's present weights, for a suite's curves against time. Call it at every step: the host
    /// keeps only some, and scores them off the clock.
    /// </summary>
    public void Iterate(ReadOnlyMemory<double> weights)
    {
        if (WantsIterates)
        {
            IterateAt(weights);
        }
    }

    /// <summary>
    /// The same for a point that takes work to form, such as a matrix. That work is off the clock too.
    /// </summary>
    public void Iterate(Func<Estimate> current) => Observer?.Iterate(current);

    /// <summary>The observer, if the problem is the one that the host asked to have fitted.</summary>
    internal IFitObserver? ObserverOf(Problem problem) => Observer?.IsOwn(problem) == true ? Observer : null;

    // Apart from its caller, so that the closure is made only when it is wanted.
    private void IterateAt(ReadOnlyMemory<double> weights) =>
        Iterate(() => new Estimate(weights, FitStatus.Stationary));
}
