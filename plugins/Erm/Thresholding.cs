namespace SparseSimplex.Erm;

/// <summary>Keeps the largest weights of the risk's minimiser. Every weight is a candidate for the threshold.</summary>
public sealed class Thresholding(ISimplexSolver solver, IModelSelector selector) : IEstimator<Problem>
{
    private static readonly Parameter<double?> Threshold =
        Parameter.OptionalNumber("threshold", 0, 1, "Keep the weights of at least this size. Unset, it is selected.");

    public string Id => "threshold";

    public string Description => "ERM, cut to its largest weights and refitted";

    public IReadOnlyList<Parameter> Parameters => [Threshold, PathParameters.Refit];

    public Estimate Fit(Problem problem, FitContext context)
    {
        if (context.Settings.Get(Threshold) is not { } threshold)
        {
            return selector.Choose(problem, context, part => Cuts(part, context));
        }

        var cut = Cuts(problem, context).LastOrDefault(cut => cut.Tuning["threshold"] >= threshold)
            ?? throw new DeclinedException(FormattableString.Invariant($"no weight reaches the threshold {threshold}"));
        return selector.Refit(problem, context, cut.WithTuning("threshold", threshold));
    }

    /// <summary>The largest weight, the largest two, and so on, each scaled to sum to one.</summary>
    private IEnumerable<Estimate> Cuts(Problem problem, FitContext context)
    {
        using var session = solver.Open(problem, context);
        var erm = session.Minimize();
        int[] ranked = erm.RankedSupport();
        double sum = 0;
        for (int kept = 1; kept <= ranked.Length; kept++)
        {
            double smallest = erm.Weights.Span[ranked[kept - 1]];
            sum += smallest;
            var weights = new double[problem.Components];
            foreach (int j in ranked[..kept])
            {
                weights[j] = erm.Weights.Span[j] / sum;
            }

            yield return erm.WithWeights(weights).WithTuning("threshold", smallest);
        }
    }
}
