namespace SparseSimplex.Numerics.Solvers;

/// <summary>
/// Minimises a likelihood by Newton's method: each step solves the quadratic expansion over the region exactly,
/// and backtracks towards that answer. The last steps are whole, so the zeros are exact.
/// </summary>
internal sealed class NewtonSolver(Loss loss, bool sumsToOne, ILinearAlgebra algebra) : IConvexSolver
{
    private const int MostSteps = 200;
    private const double RelativeGap = 1e-12, RoundingGap = 8 * Vectors.Epsilon;

    /// <summary>A row whose likelihood one step has crushed wins back only a factor of two per step, so no step may crush it further than this.</summary>
    private const double DeepestFall = 0.1;

    private readonly IRowLoss rows = (IRowLoss)loss;
    private readonly double[] weights = new double[loss.Components], gradient = new double[loss.Components];
    private double[] predictor = [];
    private QuadraticSolver? expansion;
    private Region? region;

    public ReadOnlySpan<double> Weights => weights;

    public double Risk { get; private set; }

    private bool IsAtExpansionMinimum => expansion is not null && expansion.Weights.SequenceEqual(weights);

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        Enter(bounds);
        for (int step = 0, idle = 0; step < MostSteps && idle < 3 && double.IsFinite(Risk) && !cancellation.IsCancellationRequested; step++)
        {
            var model = new NewtonModel(rows, predictor, sumsToOne, algebra);
            model.CentreGradient(bounds.Support, gradient);
            Vectors.AddScaled(1, cost, gradient);
            if (IsAtExpansionMinimum && IsOptimal(cost, bounds))
            {
                return true;
            }

            using (var last = expansion)
            {
                expansion = new QuadraticSolver(model, last?.Weights.ToArray());
            }

            expansion.Solve(cost, bounds, cancellation);
            idle = StepTowards(expansion.Weights, cost) ? 0 : idle + 1;
        }

        return false;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) => Solve(cost, region!, cancellation);

    public int[] FreeComponents() => IsAtExpansionMinimum ? expansion!.FreeComponents() : [];

    public void CopyFreeHessian(MatrixSpan<double> hessian) => expansion!.CopyFreeHessian(hessian);

    public void Dispose() => expansion?.Dispose();

    // Equal weights give every row some likelihood, if any weights do.
    private void Enter(Region bounds)
    {
        bool stays = region is not null && bounds.Support is null && double.IsFinite(Risk);
        if (bounds != region && !stays)
        {
            int[] support = bounds.Support ?? [.. Enumerable.Range(0, weights.Length)];
            double[] old = Vectors.Gather(weights, support);
            double mass = Vectors.Sum(old), kept = mass > 0.5 && bounds is { MinWeight: 0, Cap: > 1 } ? 0.95 : 0;
            Array.Clear(weights);
            for (int i = 0; i < support.Length; i++)
            {
                weights[support[i]] = sumsToOne ? (kept == 0 ? 0 : kept * old[i] / mass) + ((1 - kept) / support.Length) : bounds.MinWeight;
            }

            Risk = rows.ValueOf(predictor = Predict(weights));
        }

        region = bounds;
    }

    private double[] Predict(ReadOnlySpan<double> point)
    {
        var result = new double[loss.Rows];
        algebra.Multiply(1, rows.Design.Span, Operand.Plain, point, 0, result);
        return result;
    }

    private bool IsOptimal(ReadOnlySpan<double> cost, Region bounds)
    {
        int rival = 0;
        double charged = Vectors.Dot(cost, weights), gap = sumsToOne
            ? Certificate.GapOf(gradient, weights, bounds, out rival)
            : (bounds.Support ?? Enumerable.Range(0, weights.Length)).Max(j => weights[j] > bounds.MinWeight ? Math.Abs(gradient[j]) : -gradient[j]);

        // A log-likelihood is known only up to a constant, so a large one is no reason to stop sooner.
        return gap <= Math.Max(RelativeGap * Math.Min(1, Math.Abs(Risk + charged)), RoundingGap * (loss.GradientMagnitude(weights, rival) + Math.Abs(charged)));
    }

    /// <summary>Returns whether the objective fell by more than rounding.</summary>
    private bool StepTowards(ReadOnlySpan<double> target, ReadOnlySpan<double> cost)
    {
        double[] direction = target.ToArray(), aim = Predict(target), trial = new double[aim.Length];
        Vectors.AddScaled(-1, weights, direction);
        double length = 1, slope = Vectors.Dot(gradient, direction), charge = Vectors.Dot(cost, direction);
        double rounding = 1e-13 * (Math.Abs(Risk) + Math.Abs(Vectors.Dot(cost, weights)) + (rows.NeedsPositivePredictor ? 1 : 0));
        for (int i = 0; i < aim.Length && rows.NeedsPositivePredictor && slope < -1e-4; i++)
        {
            length = aim[i] < DeepestFall * predictor[i] ? Math.Min(length, (1 - DeepestFall) / (1 - (aim[i] / predictor[i]))) : length;
        }

        for (; length > 1e-12; length /= 2)
        {
            (length == 1 ? aim : predictor).CopyTo(trial, 0);
            Vectors.AddScaledDifference(length == 1 ? 0 : length, aim, predictor, trial);
            double risk = rows.ValueOf(trial), change = risk - Risk + (length * charge);
            if (change <= (1e-4 * length * slope) + rounding)
            {
                Vectors.AddScaled(length, direction, weights);
                if (length == 1)
                {
                    target.CopyTo(weights);
                }

                (Risk, predictor) = (risk, trial);
                return change < -rounding;
            }
        }

        return false;
    }
}
