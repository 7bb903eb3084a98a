namespace SparseSimplex.Erm;

/// <summary>Keeps the largest weights of the risk's minimiser. Every weight is a candidate for the threshold.</summary>
public sealed class Thresholding(ISimplexSolver solver, IModelSelector selector) : IEstimator<Problem>
{
    private static readonly Parameter<double?> Threshold = Parameter.OptionalNumber(
        "threshold",
        0,
        1,
        "Keep the weights of at least this size. Unset, it is selected."
    );

    public string Id => "threshold";

    public string Description => "ERM, cut to its largest weights and refitted";

    public IReadOnlyList<Parameter> Parameters => [Threshold, PathParameters.Refit];

    public Estimate Fit(Problem problem, FitContext context)
    {
        if (context.Settings.Get(Threshold) is not { } threshold)
        {
            return selector.Choose(problem, context, part => Cuts(part, context));
        }

        using var session = solver.Open(problem, context);
        var erm = session.Minimize();
        int[] kept = [.. erm.RankedSupport().Where(j => erm.Weights.Span[j] >= threshold)];
        if (kept.Length == 0)
        {
            throw new DeclinedException(FormattableString.Invariant($"no weight reaches the threshold {threshold}"));
        }

        return selector.Refit(problem, context, Cut(erm, kept).WithTuning("threshold", threshold));
    }

    /// <summary>Some of the weights, scaled to sum to one.</summary>
    private static Estimate Cut(Estimate erm, int[] kept)
    {
        var own = erm.Weights.Span;
        double sum = 0;
        foreach (int j in kept)
        {
            sum += own[j];
        }

        var weights = new double[own.Length];
        foreach (int j in kept)
        {
            weights[j] = own[j] / sum;
        }

        return erm.WithWeights(weights);
    }

    /// <summary>The largest weight, the largest two, and so on. Out of time, it skips to all of them.</summary>
    private IEnumerable<Estimate> Cuts(Problem problem, FitContext context)
    {
        using var session = solver.Open(problem, context);
        var erm = session.Minimize();
        int[] ranked = erm.RankedSupport();
        for (int kept = 1; kept <= ranked.Length; kept++)
        {
            kept = context.Cancellation.IsCancellationRequested ? ranked.Length : kept;
            yield return Cut(erm, ranked[..kept]).WithTuning("threshold", erm.Weights.Span[ranked[kept - 1]]);
        }
    }
}
