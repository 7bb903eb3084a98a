namespace SparseSimplex.Iht;

/// <summary>
/// Projected gradient descent on the weights with at most s non-zero entries, from the risk's minimiser.
/// </summary>
public sealed class IterativeHardThresholding(ISimplexSolver solver, IModelSelector selector, IProjections projections)
    : IEstimator<VectorProblem>,
        IOracle
{
    /// <summary>The sizes that are tried grow by one for every so many, so a long path stays short.</summary>
    private const int SizesPerStride = 5;

    private static readonly Parameter<int?> Sparsity = Parameter.OptionalCount(
        "sparsity",
        1,
        int.MaxValue,
        "The number of weights s. Unset, it is --max-nonzero, or the true number if known, or else selected."
    );

    private static readonly Parameter<double> SparsityFactor = Parameter.Number(
        "sparsity-factor",
        1,
        0.01,
        100,
        "Multiplies the true number of weights, where that is used."
    );

    private static readonly Parameter<string> Step = Parameter.Choice(
        "step",
        ["adaptive", "constant"],
        "A line search at each step, or the inverse of the largest curvature."
    );

    public string Id => "iht";

    public string Description => "Iterative hard thresholding: gradient steps that keep s weights";

    public IReadOnlyList<Parameter> Parameters => [Sparsity, SparsityFactor, Step];

    public bool SeesWeights => false;

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        if (!problem.Limits.IsUniform)
        {
            throw new DeclinedException(
                "its projection cannot keep bounds that differ, or limits on groups or turnover. Use best-subset"
            );
        }

        if (problem.Floor is not null)
        {
            throw new DeclinedException("its projection cannot keep to a minimum return");
        }

        int? sparsity = context.Settings.Get(Sparsity)
            ?? problem.Limits.MaxNonzero
            ?? (
                context.TrueNonzero is { } truth
                    ? Math.Max(1, (int)Math.Round(truth * context.Settings.Get(SparsityFactor)))
                    : null
            );
        sparsity = sparsity > problem.Limits.MaxNonzero ? problem.Limits.MaxNonzero : sparsity;
        if (sparsity < problem.Limits.FewestNonzero)
        {
            throw new DeclinedException(
                $"the maximum weight needs at least {problem.Limits.FewestNonzero} weights, and the sparsity is {sparsity}"
            );
        }

        return selector.Choose(problem, context, part => Path(part, sparsity, context));
    }

    // Without a given size: every small one, then steps of a fifth, up to that of the minimiser. Out of time, it skips
    // there.
    private IEnumerable<Estimate> Path(VectorProblem problem, int? sparsity, FitContext context)
    {
        using var session = solver.Open(problem, context);
        var erm = session.Minimize();
        var descent = new SparseDescent(
            problem,
            session,
            projections,
            context.Settings.Get(Step) == "adaptive",
            context
        );
        for (int size = sparsity ?? problem.Limits.FewestNonzero; ; size += Math.Max(1, size / SizesPerStride))
        {
            if (sparsity is null && context.Cancellation.IsCancellationRequested)
            {
                size = Math.Max(size, erm.Nonzero);
            }

            yield return (size < erm.Nonzero ? descent.Run(erm, size) : erm).WithTuning("sparsity", size);
            if (sparsity is not null || size >= erm.Nonzero)
            {
                yield break;
            }
        }
    }
}
