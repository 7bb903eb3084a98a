namespace SparseSimplex.Iht;

/// <summary>
/// The iteration β ← Π(β − α∇R(β)), where Π keeps the s largest entries and projects them on the simplex.
/// </summary>
internal sealed class SparseDescent(
    VectorProblem problem,
    ISolverSession session,
    IProjections projections,
    bool adaptive,
    FitContext context
)
{
    /// <summary>How far the weights are moved to measure a curvature.</summary>
    private const double ProbeDistance = 1e-3;

    /// <summary>Where none shows, the step is so many probes long.</summary>
    private const double FlatStep = 100;

    /// <summary>The steps of the power method that finds the largest curvature.</summary>
    private const int PowerSteps = 50;

    /// <summary>A risk must fall by this share to count as lower.</summary>
    private const double Rounding = 1e-12;

    private const int MostSteps = 20_000;
    private const int MostHalvings = 12;

    /// <summary>
    /// After so many steps on one support, the iteration jumps to the minimum there, to which it would converge.
    /// </summary>
    private const int Patience = 10;

    private readonly Loss loss = problem.Loss;
    private readonly double[] gradient = new double[problem.Components];

    public Estimate Run(Estimate start, int size)
    {
        double[] weights = start.Weights.ToArray();
        projections.OntoSparseSimplex(weights, size, problem.Limits.MaxWeight);
        double risk = loss.Value(weights);
        double constant = adaptive ? 0 : 1 / LargestCurvature(start.Weights.ToArray());
        bool isFaceMinimum = false;
        for (int step = 0, unchanged = 0; step < MostSteps && !context.Cancellation.IsCancellationRequested; step++)
        {
            if (!double.IsFinite(risk))
            {
                return new Estimate(weights, FitStatus.Stationary);
            }

            context.Iterate(weights);
            loss.Gradient(weights, gradient);
            double[]? next = Lower(weights, ref risk, size, adaptive ? LineSearch(weights, size) : constant);
            bool sameSupport = next is null || Support(next).SequenceEqual(Support(weights));
            if (sameSupport && isFaceMinimum)
            {
                return new Estimate(weights, FitStatus.Stationary);
            }

            weights = next ?? weights;
            unchanged = sameSupport ? unchanged + 1 : 0;
            isFaceMinimum = next is null || unchanged >= Patience;
            if (isFaceMinimum)
            {
                weights = session.Minimize(new Subproblem { Support = Support(weights) }).Weights.ToArray();
                risk = loss.Value(weights);
            }
        }

        return new Estimate(weights, FitStatus.Limit);
    }

    private static int[] Support(double[] weights) => new Estimate(weights, FitStatus.Stationary).Support();

    /// <summary>The projected step, halved until the risk falls; or null if it never does.</summary>
    private double[]? Lower(double[] weights, ref double risk, int size, double length)
    {
        var trial = new double[weights.Length];
        for (int halving = 0; halving < MostHalvings && length is > 0 and < 1e100; halving++, length /= 2)
        {
            for (int j = 0; j < trial.Length; j++)
            {
                trial[j] = weights[j] - (length * gradient[j]);
            }

            projections.OntoSparseSimplex(trial, size, problem.Limits.MaxWeight);
            if (loss.Value(trial) is var lower && lower < risk - (Rounding * Math.Abs(risk)))
            {
                risk = lower;
                return trial;
            }
        }

        return null;
    }

    /// <summary>
    /// The best step along the gradient on the support joined with the s best other entries, within the plane of sum
    /// one.
    /// </summary>
    private double LineSearch(double[] weights, int size)
    {
        int[] joined = [.. Support(weights), .. SteepestZeros(weights, size)];
        double mean = joined.Average(j => gradient[j]);
        double squaredNorm = joined.Sum(j => Math.Pow(gradient[j] - mean, 2));

        // A second difference of the risk gives the curvature, exactly so for a quadratic.
        double probe = ProbeDistance / Math.Sqrt(squaredNorm);
        double[] moved = [.. weights];
        foreach (int j in joined)
        {
            moved[j] -= probe * (gradient[j] - mean);
        }

        double curvature = 2 * (loss.Value(moved) - loss.Value(weights) + (probe * squaredNorm)) / (probe * probe);
        return curvature is > 0 and < double.PositiveInfinity ? squaredNorm / curvature : FlatStep * probe;
    }

    private int[] SteepestZeros(double[] weights, int count)
    {
        // The least steep of those kept stands at the head.
        var kept = new PriorityQueue<int, double>(count);
        double bar = double.NegativeInfinity;
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j] != 0 || -gradient[j] <= bar)
            {
                continue;
            }

            kept.Enqueue(j, -gradient[j]);
            if (kept.Count > count)
            {
                kept.TryDequeue(out _, out bar);
            }
        }

        return [.. kept.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>
    /// The Hessian's largest eigenvalue within the plane of sum one, by power iteration on differences of the gradient.
    /// </summary>
    private double LargestCurvature(double[] point)
    {
        const double Probe = 1e-6;
        double[] direction = [.. point];
        double[] here = new double[point.Length];
        loss.Gradient(point, here);
        double norm = 0;
        for (int i = 0; i < PowerSteps; i++)
        {
            double mean = direction.Average();
            norm = Math.Sqrt(direction.Sum(entry => (entry - mean) * (entry - mean)));
            loss.Gradient([.. point.Select((weight, j) => weight + (Probe * (direction[j] - mean) / norm))], gradient);
            direction = [.. gradient.Select((slope, j) => (slope - here[j]) / Probe)];
        }

        return norm;
    }
}
