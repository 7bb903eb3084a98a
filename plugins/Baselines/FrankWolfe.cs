namespace SparseSimplex.Baselines;

/// <summary>
/// The textbook method: step k moves a share 2/(k + 2) of the way to the vertex that the gradient favours.
/// </summary>
public sealed class FrankWolfe : IEstimator<VectorProblem>
{
    private static readonly Parameter<double> Tolerance = Iteration.Tolerance(1e-3);

    public string Id => "frank-wolfe";

    public string Description => "Plain Frank-Wolfe steps on the risk: a baseline for solvers";

    public IReadOnlyList<Parameter> Parameters => [Tolerance, Iteration.Iterations];

    public Estimate Fit(VectorProblem problem, FitContext context)
    {
        var iteration = new Iteration(problem, context, context.Settings.Get(Tolerance));
        double[] weights = iteration.EqualWeights();
        var gradient = new double[weights.Length];
        var vertex = new double[weights.Length];
        for (long step = 0; ; step++)
        {
            problem.Loss.Gradient(weights, gradient);
            if (iteration.Reach(weights, iteration.BestVertex(gradient, weights, vertex)) is { } answer)
            {
                return answer;
            }

            // The first step goes all the way, unless a likelihood is zero there.
            double share = step == 0 && !double.IsFinite(problem.Loss.Value(vertex)) ? 0.5 : 2.0 / (step + 2);
            for (int j = 0; j < weights.Length; j++)
            {
                weights[j] = double.Lerp(weights[j], vertex[j], share);
            }
        }
    }
}
