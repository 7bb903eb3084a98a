using SparseSimplex.Jobs;
using SparseSimplex.Messages;
using SparseSimplex.Plugins;

namespace SparseSimplex;

/// <summary>The settings that all jobs share. A job refuses one that would have no effect on it.</summary>
public abstract record JobRequest
{
    private protected JobRequest() { }

    /// <summary>The estimator's id. Null takes the one that suits the job and its limits.</summary>
    public string? Estimator { get; init; }

    /// <summary>
    /// Values for the estimator's parameters. In a comparison, <c>id.name</c> reaches one estimator alone, and
    /// <c>loss.name</c> always reaches the loss.
    /// </summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Limits on the weights. For a state they concern its eigenvalues, so <c>MaxNonzero</c> is the highest rank.
    /// </summary>
    public WeightLimits Limits { get; init; } = WeightLimits.None;

    /// <summary>
    /// The loss's id, for a job that fits a target: <c>squared</c>, <c>logistic</c>, or a plugin's such as
    /// <c>huber</c>.
    /// </summary>
    public string Loss { get; init; } = BuiltInLoss.Squared.Id;

    /// <summary>
    /// A table with the columns <c>name</c> and <c>group</c>, for <see cref="Bounds"/> and for estimators that use
    /// groups.
    /// </summary>
    public DataSource? Groups { get; init; }

    /// <summary>
    /// A table with the column <c>name</c>, for a component or a group, and any of <c>min</c>, <c>max</c> and
    /// <c>min-held</c>.
    /// </summary>
    public DataSource? Bounds { get; init; }

    /// <inheritdoc cref="FitOptions.Prove"/>
    public bool Prove { get; init; }

    /// <summary>
    /// Ends the search that <see cref="Prove"/> asks for. The job still returns its best weights and their bound.
    /// </summary>
    public CancellationToken StopProving { get; init; }

    /// <summary>Fits on so many leading rows, and scores on the rest.</summary>
    public int? Train { get; init; }

    /// <summary>How a path method chooses its point. Null takes the rule that suits the problem.</summary>
    public Selection? Selection { get; init; }

    /// <summary>The noise's standard deviation. Null estimates it, and zero asks for an exact fit.</summary>
    public double? Sigma { get; init; }

    /// <summary>The columns, or a panel's units, to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Settles what the data leave open, such as what to do about gaps.</summary>
    public ReadSettings Read { get; init; } = new();

    /// <summary>Fixes the folds and any other randomness.</summary>
    public int Seed { get; init; }

    /// <summary>Stops each fit after this long, at its best feasible point.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Fits so many times from the raw arrays, and reports the median time.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>
    /// A <c>.csv</c>, <c>.json</c> or <c>.npy</c> file for the result. It is checked before any work is done.
    /// </summary>
    public string? Out { get; init; }

    /// <summary>An <c>.svg</c> file for the result's picture. It is checked before any work is done.</summary>
    public string? Plot { get; init; }

    /// <summary>A <c>.csv</c> or <c>.svg</c> file for a path method's candidates, with the chosen one marked.</summary>
    public string? PathFile { get; init; }

    /// <summary>
    /// Whether a result of many targets holds the weights of each. If not, they only pass through to <see cref="Out"/>,
    /// and memory does not grow with their number.
    /// </summary>
    public bool KeepsTargets { get; init; } = true;

    /// <summary>Estimators for this request alone, by the words that stand for them in it.</summary>
    internal IReadOnlyDictionary<string, EstimatorInfo>? Guests { get; init; }

    /// <summary>All the data, so that no output replaces one of their files.</summary>
    internal abstract IEnumerable<DataSource?> Sources { get; }

    /// <summary>
    /// Whether the job is sure to reach the native library, which then loads while the data are read.
    /// </summary>
    internal virtual bool NeedsBackend => false;

    /// <summary>Whether the job fits a target, and so can do that under any loss.</summary>
    internal virtual bool TakesLoss => false;

    /// <summary>Whether the job can let each column keep its own rows.</summary>
    internal virtual bool TakesPairwise => false;

    internal bool IsSquared => BuiltInLoss.Squared.Id.Equals(Loss, StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses settings that are out of range, or that contradict each other.</summary>
    internal virtual void Check()
    {
        ArgumentNullException.ThrowIfNull(Parameters);
        ArgumentNullException.ThrowIfNull(Limits);
        ArgumentNullException.ThrowIfNull(Ignore);
        ArgumentNullException.ThrowIfNull(Read);
        ArgumentNullException.ThrowIfNull(Loss);
        if (!IsSquared)
        {
            Rules.Refuse("to a job without a target to fit", new Setting("--loss", !TakesLoss));
            Rules.Refuse($"to the {Loss} loss", new Setting("--sigma", Sigma));
        }

        if (Read.Missing == MissingPolicy.Pairwise && !TakesPairwise)
        {
            throw new InvalidInputException("--missing pairwise applies only to the history of a portfolio.");
        }

        Rules.RequireRange("--train", Train, 1);
        Rules.RequireRange("--sigma", Sigma, 0);
        Rules.RequireRange("--seed", Seed, 0);
        Rules.RequireRange("--repeat", Repeat, 1);
        Rules.RequireNamed("--select", Selection);
    }

    /// <summary>Reads the data, and returns what there is to fit.</summary>
    internal abstract IWorkload Open(JobSession session);
}

/// <summary>A job for <see cref="SimplexHost.Run"/> or <see cref="SimplexHost.Compare"/>.</summary>
/// <typeparam name="TResult">What one estimator makes of it.</typeparam>
public abstract record JobRequest<TResult> : JobRequest
    where TResult : JobResult
{
    private protected JobRequest() { }
}
