namespace SparseSimplex;

/// <summary>How one fit is run.</summary>
public sealed record FitOptions
{
    /// <summary>Values for the estimator's parameters, written as after <c>--set</c>.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>How a path method chooses its point. Null takes the rule that suits the problem.</summary>
    public Selection? Selection { get; init; }

    /// <summary>Fixes all randomness, such as the folds.</summary>
    public int Seed { get; init; }

    /// <summary>The true weights, if known. Only an <see cref="IOracle"/> learns of them.</summary>
    public Estimate? Truth { get; init; }

    /// <summary>After this long the estimator is told to stop and return its best feasible point.</summary>
    /// <exception cref="InvalidInputException">It is negative. No limit is null.</exception>
    public TimeSpan? TimeLimit
    {
        get;
        init
        {
            if (value < TimeSpan.Zero)
            {
                throw new InvalidInputException($"A time limit cannot be {value}. For none, leave it null.");
            }

            field = value;
        }
    }

    /// <summary>Takes a few words on how far a long fit has come, often and from any thread.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Stops the fit as the time limit does.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Whether to search until the best weights under all limits are proved, or until the time limit.
    /// </summary>
    public bool Prove { get; init; }

    /// <summary>Ends the search for that proof, and nothing else.</summary>
    internal CancellationToken StopProving { get; init; }

    /// <inheritdoc cref="SearchOptions.Generosity"/>
    internal double Generosity { get; init; } = 1;

    internal SearchOptions Search =>
        new()
        {
            Proves = Prove,
            Stop = StopProving,
            Generosity = Generosity,
        };

    /// <summary>Whether to score the method's iterates.</summary>
    internal bool RecordsIterates { get; init; }

    /// <summary>Whether to keep the candidates of its path.</summary>
    internal bool RecordsPath { get; init; }

    internal void Check(Problem problem)
    {
        if (Prove && problem is MatrixProblem)
        {
            throw new InvalidInputException(
                "--prove does not apply to a matrix: the search is over subsets of components."
            );
        }

        if (
            Truth is not null
            && (Truth.Weights.Length != problem.Components || Truth.Eigenvectors.IsEmpty == problem is MatrixProblem)
        )
        {
            throw new InvalidInputException(
                $"The truth must have {problem.Components} weights, {(problem is MatrixProblem ? "with" : "without")} eigenvectors, as this problem's estimates do."
            );
        }
    }
}
