namespace SparseSimplex.Baselines;

/// <summary>What the two first-order methods share: their start, the best vertex, and when to stop.</summary>
internal sealed class Iteration
{
    /// <summary>
    /// A gap under this share of the risk proves it the lowest, with a margin for the host's own check.
    /// </summary>
    private const double Proof = 1e-10;

    /// <summary>A gap under this share of the gradient's entries is their rounding.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The risk serves only to recognise a proof, so it is computed once in so many steps.</summary>
    private const int StepsPerRisk = 32;

    private readonly VectorProblem problem;
    private readonly FitContext context;
    private readonly double tolerance;
    private double firstGap;
    private double risk;
    private int steps;

    public Iteration(VectorProblem problem, FitContext context, double tolerance)
    {
        if (problem is not { Floor: null, Limits: { IsConvex: true, IsUniform: true } })
        {
            throw new DeclinedException("it is a baseline for the convex problem, and keeps no limit but --max-weight");
        }

        this.problem = problem;
        this.context = context;
        this.tolerance = tolerance;
    }

    public static Parameter<int> Iterations { get; } =
        Parameter.Count("iterations", 20_000, 1, int.MaxValue, "The most steps to take.");

    public static Parameter<double> Tolerance(double usual) =>
        Parameter.Number(
            "tolerance",
            usual,
            0,
            1,
            "Stop once the gap is this share of that at the start. At 0, only a proof stops it."
        );

    public double[] EqualWeights() => [.. Enumerable.Repeat(1.0 / problem.Components, problem.Components)];

    /// <summary>
    /// Writes the feasible weights that a gradient favours most, and returns the Frank-Wolfe gap to them.
    /// </summary>
    public double BestVertex(double[] gradient, double[] weights, double[] vertex)
    {
        Array.Clear(vertex);
        double left = 1;
        int last = 0;
        for (int count = 0; count < problem.Limits.FewestNonzero; count++)
        {
            last = LowestUnused(gradient, vertex);
            vertex[last] = Math.Min(left, problem.Limits.MaxWeight);
            left -= vertex[last];
        }

        double gap = 0;
        for (int j = 0; j < gradient.Length; j++)
        {
            gap += (gradient[j] - gradient[last]) * (weights[j] - vertex[j]);
        }

        return gap <= Rounding * Math.Abs(gradient[last]) ? 0 : gap;
    }

    /// <summary>
    /// Reports a point with its gap. Returns the estimate if the method should stop there, and else null.
    /// </summary>
    public Estimate? Reach(double[] weights, double gap)
    {
        context.Iterate(weights);
        firstGap = steps == 0 ? gap : firstGap;
        risk = steps % StepsPerRisk == 0 ? problem.Loss.Value(weights) : risk;
        if (gap <= Proof * Math.Abs(risk) && gap <= Proof * Math.Abs(problem.Loss.Value(weights)))
        {
            return Stop(weights, FitStatus.Optimal);
        }

        if (gap <= tolerance * firstGap)
        {
            context.Note("It stopped at its tolerance, short of the lowest risk by at most the gap. erm is exact.");
            return Stop(weights, FitStatus.Stationary);
        }

        if (
            steps >= context.Settings.Get(Iterations)
            || context.Cancellation.IsCancellationRequested
            || !double.IsFinite(gap)
        )
        {
            return Stop(weights, FitStatus.Limit);
        }

        steps++;
        return null;
    }

    public Estimate Stop(double[] weights, FitStatus status) =>
        new Estimate(weights, status).WithTuning("iterations", steps);

    private static int LowestUnused(double[] gradient, double[] vertex)
    {
        int lowest = Array.IndexOf(vertex, 0.0);
        for (int j = lowest + 1; j < gradient.Length; j++)
        {
            lowest = gradient[j] < gradient[lowest] && vertex[j] == 0 ? j : lowest;
        }

        return lowest;
    }
}
