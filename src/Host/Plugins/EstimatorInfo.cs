namespace SparseSimplex;

/// <summary>An estimator that a host has loaded.</summary>
public sealed class EstimatorInfo : IPlugin
{
    // The declarations are read once, so a property that throws does so at loading.
    internal EstimatorInfo(IPlugin estimator, IRegularizer? regularizer, string file)
    {
        Estimator = estimator;
        Regularizer = regularizer;
        File = file;
        Id = estimator.Id;
        Description = estimator.Description ?? "";
        Parameters = [.. estimator.Parameters];
        List<string> kinds = [];
        if (estimator is IEstimator<VectorProblem>)
        {
            kinds.Add("vector");
        }

        if (estimator is IEstimator<MatrixProblem>)
        {
            kinds.Add("matrix");
        }

        Kinds = kinds;
    }

    /// <inheritdoc/>
    public string Id { get; }

    /// <inheritdoc/>
    public string Description { get; }

    /// <inheritdoc/>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The kinds of problem that it takes: <c>vector</c>, <c>matrix</c> or both.</summary>
    public IReadOnlyList<string> Kinds { get; }

    /// <summary>The DLL that it came from. For a registered object, that is the assembly of its class.</summary>
    public string File { get; }

    internal IPlugin Estimator { get; }

    /// <summary>
    /// Set for an object that a program registered. No file tells its state, so this stands for it in a suite's keys.
    /// </summary>
    internal Guid? Registration { get; init; }

    /// <summary>The regularizer that the estimator was made from, if any.</summary>
    internal IRegularizer? Regularizer { get; }

    /// <summary>The id and the DLL, for messages that blame it.</summary>
    internal string Title => $"{Id} ({Path.GetFileName(File)})";

    /// <summary>The object that its author wrote.</summary>
    internal IPlugin Code => Regularizer ?? Estimator;

    /// <summary>Whether the two cannot stand in one catalog.</summary>
    internal bool Clashes(EstimatorInfo other) => other.Id == Id && other.Kinds.Intersect(Kinds).Any();

    internal bool Takes(Problem problem) =>
        problem is MatrixProblem ? Estimator is IEstimator<MatrixProblem> : Estimator is IEstimator<VectorProblem>;

    /// <summary>The problem as this estimator is given it, and judged on it.</summary>
    internal Problem Restate(Problem problem) =>
        Estimator is ILikelihoodEstimator && problem is MatrixProblem counts ? counts.ToLikelihood() : problem;

    internal Estimate? Fit(Problem problem, FitContext context) =>
        problem is MatrixProblem matrix
            ? ((IEstimator<MatrixProblem>)Estimator).Fit(matrix, context)
            : ((IEstimator<VectorProblem>)Estimator).Fit((VectorProblem)problem, context);
}
