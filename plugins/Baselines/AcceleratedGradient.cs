namespace SparseSimplex.Baselines;

/// <summary>
/// FISTA with projections on the simplex. It finds its step by backtracking, and restarts its momentum whenever that
/// points uphill.
/// </summary>
public sealed class AcceleratedGradient(IProjections projections) : IEstimator<VectorProblem>
{
    /// <summary>
    /// Each step first tries a little more than the last, since the curvature falls as the support shrinks.
    /// </summary>
    private const double Growth = 1.1;
    private const int MostHalvings = 80;

    private static readonly Parameter<double> Tolerance = Iteration.Tolerance(1e-8);

    public string Id => "apg";

    public string Description => "Accelerated projected gradient steps on the risk: a baseline for solvers";

    public IReadOnlyList<Parameter> Parameters => [Tolerance, Iteration.Iterations];

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        var iteration = new Iteration(problem, context, context.Settings.Get(Tolerance));
        var current = Point.At(problem.Loss, iteration.EqualWeights());
        var ahead = current;
        var vertex = new double[problem.Components];
        double length = 1 / (current.Gradient.Max() - current.Gradient.Min());
        double momentum = 1;
        while (true)
        {
            if (
                iteration.Reach(current.Weights, iteration.BestVertex(current.Gradient, current.Weights, vertex)) is
                { } answer
            )
            {
                return answer;
            }

            if (Step(problem, ahead, ref length) is not { } next)
            {
                // The momentum may have left the loss's range. Without any, no step is short enough, as at a kink.
                if (ahead == current)
                {
                    return iteration.Stop(current.Weights, FitStatus.Limit);
                }

                ahead = current;
                momentum = 1;
                continue;
            }

            bool pointsUphill = Dot(ahead.Weights, next.Weights, next.Weights, current.Weights) > 0;
            momentum = pointsUphill ? 1 : momentum;
            double following = (1 + Math.Sqrt(1 + (4 * momentum * momentum))) / 2;
            ahead =
                momentum == 1
                    ? next
                    : Point.At(problem.Loss, Beyond(current.Weights, next.Weights, (momentum - 1) / following));
            current = next;
            momentum = following;
        }
    }

    private static double[] Beyond(double[] from, double[] to, double share)
    {
        var beyond = new double[from.Length];
        for (int j = 0; j < beyond.Length; j++)
        {
            beyond[j] = to[j] + (share * (to[j] - from[j]));
        }

        return beyond;
    }

    /// <summary>⟨a − b, c − d⟩.</summary>
    private static double Dot(double[] a, double[] b, double[] c, double[] d)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += (a[j] - b[j]) * (c[j] - d[j]);
        }

        return sum;
    }

    /// <summary>
    /// The projected step, halved until the gradient changes along it no more than its length allows.
    /// </summary>
    private Point? Step(VectorProblem problem, Point from, ref double length)
    {
        double trial = Growth * length;
        for (int halving = 0; halving < MostHalvings; halving++, trial /= 2)
        {
            var weights = new double[from.Weights.Length];
            for (int j = 0; j < weights.Length; j++)
            {
                weights[j] = from.Weights[j] - (trial * from.Gradient[j]);
            }

            if (!Array.TrueForAll(weights, weight => Math.Abs(weight) < 1e100))
            {
                return null;
            }

            projections.OntoSimplex(weights, problem.Limits.MaxWeight);
            var to = Point.At(problem.Loss, weights);
            double bend = Dot(to.Gradient, from.Gradient, weights, from.Weights);
            if (Math.Abs(trial * bend) <= Dot(weights, from.Weights, weights, from.Weights))
            {
                length = trial;
                return to;
            }
        }

        return null;
    }

    private sealed class Point(double[] weights, double[] gradient)
    {
        public double[] Weights => weights;

        public double[] Gradient => gradient;

        public static Point At(Loss loss, double[] weights)
        {
            var gradient = new double[weights.Length];
            loss.Gradient(weights, gradient);
            return new Point(weights, gradient);
        }
    }
}
