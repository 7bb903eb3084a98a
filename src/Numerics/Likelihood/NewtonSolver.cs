using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Likelihood;

/// <summary>
/// Minimises a likelihood by Newton's method: each step solves the quadratic expansion over the region exactly,
/// and backtracks towards that answer. The last steps are whole, so the zeros are exact.
/// </summary>
internal sealed class NewtonSolver(Loss loss, bool sumsToOne, ILinearAlgebra algebra) : IConvexSolver
{
    /// <summary>A softened loss is left once a full step gains less than this share of one row's softening.</summary>
    private const double SlightFall = 0.01;

    /// <summary>Weights within so many roundings of each other are the same.</summary>
    private const int NearRoundings = 16;

    /// <summary>A round counts as idle unless it brings the gap below this share of its lowest.</summary>
    private const double Progress = 0.9;

    /// <summary>Relative errors of the weights' sum and of the risk that are only rounding.</summary>
    private const double SumRounding = 1e-12;
    private const double RiskRounding = 1e-13;

    /// <summary>Armijo's rule: a step must gain this share of what its slope promises.</summary>
    private const double SufficientFall = 1e-4;

    private const int MostSteps = 400;
    private const int MostIdleSteps = 3;
    private const double RelativeGap = 1e-12;
    private const double RelativeMove = 1e-8;
    private const double RoundingGap = 8 * Vectors.Epsilon;

    /// <summary>
    /// A row whose likelihood one step has crushed wins back only a factor of two per step, so no step may crush it
    /// further than this.
    /// </summary>
    private const double DeepestFall = 0.1;

    /// <summary>
    /// The share of equal weights in a start. They give every row some likelihood, if any weights do.
    /// </summary>
    private const double EqualShare = 0.05;

    /// <summary>So many steps of less than this length show that the expansion misses the loss's bends.</summary>
    private const int MostShortSteps = 3;

    private const double ShortStep = 0.2;
    private const double ShortestStep = 1e-14;

    /// <summary>
    /// Each stage of a <see cref="SoftenedLoss"/> has bends this much narrower, and gets so many steps.
    /// </summary>
    private const int Narrowing = 4;
    private const int MostStepsPerStage = 30;

    private readonly IRowLoss rows = (IRowLoss)loss;
    private readonly double[] weights = new double[loss.Components];
    private readonly double[] gradient = new double[loss.Components];
    private double[] predictor = [];
    private QuadraticSolver? expansion;
    private Region? region;
    private bool isFixedPoint;

    public ReadOnlySpan<double> Weights => weights;

    public double Risk { get; private set; }

    public bool IsEmpty { get; private set; }

    public ReadOnlySpan<double> Multipliers => expansion is null ? [] : expansion.Multipliers;

    public Action? Stepped { get; set; }

    private bool IsAtExpansionMinimum => expansion is not null && expansion.Weights.SequenceEqual(weights);

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        Enter(bounds);
        if (IsEmpty)
        {
            return false;
        }

        double steepness = rows.NeedsPositivePredictor ? 0 : Steepness(bounds);
        if (steepness <= Narrowing)
        {
            return Converge(cost, MostSteps, cancellation);
        }

        if (Converge(cost, MostShortSteps, cancellation))
        {
            return true;
        }

        double[] before = [.. weights];
        double objective = Risk + Vectors.Dot(cost, weights);
        for (
            double width = steepness;
            width > Narrowing / 2 && !cancellation.IsCancellationRequested;
            width /= Narrowing
        )
        {
            Approach(width, cost, cancellation);
        }

        MoveTo(weights);
        bool solved = Converge(cost, MostSteps, cancellation);
        if (!solved && objective < Risk + Vectors.Dot(cost, weights))
        {
            MoveTo(before);
        }

        return solved;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) =>
        Solve(cost, region!, cancellation);

    public int[] FreeComponents() => IsAtExpansionMinimum ? expansion!.FreeComponents() : [];

    public void CopyFreeHessian(MatrixSpan<double> hessian) => expansion!.CopyFreeHessian(hessian);

    public void Dispose() => expansion?.Dispose();

    private void Enter(Region bounds)
    {
        if (bounds == region)
        {
            return;
        }

        region = bounds;
        double[]? start = bounds.IsUniform ? UniformStart(bounds) : SpreadStart(bounds);
        IsEmpty = start is null;
        MoveTo(start ?? weights);
    }

    private double[]? SpreadStart(Region bounds)
    {
        double even = loss.Value(bounds.Middle(weights.Length));
        return LinearMinimum.Spread(bounds, weights.Length, point =>
            !rows.NeedsPositivePredictor || loss.Value(point) < even + 1
        );
    }

    private double[] UniformStart(Region bounds)
    {
        int[] support = bounds.SupportAmong(weights.Length);
        double[] old = Vectors.Gather(weights, support);
        double[] start = new double[weights.Length];
        double mass = Vectors.Sum(old);
        bool staysFeasible = bounds.Support is null || bounds is { MinWeight: 0, Cap: > 1 };
        double kept = mass > 0.5 && staysFeasible ? 1 - EqualShare : 0;
        for (int i = 0; i < support.Length; i++)
        {
            double own = kept == 0 ? 0 : kept * old[i] / mass;
            start[support[i]] = sumsToOne ? own + ((1 - kept) / support.Length) : bounds.MinWeight;
        }

        return start;
    }

    private void MoveTo(double[] point)
    {
        point.CopyTo(weights, 0);
        predictor = Predict(weights);
        Risk = rows.ValueOf(predictor);
    }

    private double[] Predict(ReadOnlySpan<double> point)
    {
        var result = new double[loss.Rows];
        algebra.Multiply(1, rows.Design.Span, Operand.Plain, point, 0, result);
        return result;
    }

    /// <summary>The root mean square of the longest column.</summary>
    private double Steepness(Region bounds) =>
        Math.Sqrt(
            (bounds.Support ?? Enumerable.Range(0, weights.Length)).Max(j => rows.Design.SquaredNorms[j]) / loss.Rows
        );

    /// <summary>Steps on the loss itself until the gap proves the weights, or the steps lead nowhere.</summary>
    private bool Converge(ReadOnlySpan<double> cost, int mostShortSteps, CancellationToken cancellation)
    {
        double lowestGap = double.PositiveInfinity;
        int idle = 0;
        int shortSteps = 0;
        for (int step = 0; step < MostSteps && !cancellation.IsCancellationRequested; step++)
        {
            if (Expand(rows, cost) is not { } model)
            {
                return false;
            }

            double gap = Certificate.Shortfall(
                gradient,
                weights,
                region!,
                sumsToOne,
                out int rival,
                IsAtExpansionMinimum && idle == 0 ? [.. Multipliers] : null
            );
            if (IsAtExpansionMinimum && gap <= Tolerance(cost, rival, Loss.UsualReach))
            {
                return true;
            }

            idle = gap < Progress * lowestGap ? 0 : idle;
            lowestGap = Math.Min(lowestGap, gap);
            if (idle >= MostIdleSteps || shortSteps >= mostShortSteps)
            {
                // Weights that minimise their own expansion are optimal, to the rounding of each component's gradient.
                bool isRounding = isFixedPoint || gap <= Tolerance(cost, rival, Loss.AnyReach);
                return idle >= MostIdleSteps && IsAtExpansionMinimum && isRounding;
            }

            var taken = Step(rows, model, cost, cancellation);
            Stepped?.Invoke();
            idle = taken.Fall > 0 || taken.MovesLikelihoods ? 0 : idle + 1;
            shortSteps += taken.Length < ShortStep ? 1 : 0;
        }

        return false;
    }

    /// <summary>
    /// Comes close to the minimum of a softened loss: within a hundredth of what one row's bend is worth.
    /// </summary>
    private void Approach(double width, ReadOnlySpan<double> cost, CancellationToken cancellation)
    {
        var softened = new SoftenedLoss(rows, width);
        Risk = softened.ValueOf(predictor);
        for (
            int step = 0;
            step < MostStepsPerStage && !cancellation.IsCancellationRequested && Expand(softened, cost) is { } model;
            step++
        )
        {
            var taken = Step(softened, model, cost, cancellation);
            if (taken.Fall == 0 || (taken.Length == 1 && taken.Fall < SlightFall * width / loss.Rows))
            {
                return;
            }
        }
    }

    /// <summary>
    /// The expansion at the weights, with the gradient; or null where some row is all but impossible.
    /// </summary>
    private NewtonModel? Expand(IRowLoss stage, ReadOnlySpan<double> cost)
    {
        if (!double.IsFinite(Risk))
        {
            return null;
        }

        var model = NewtonModel.OfLikelihood(stage, predictor, sumsToOne, algebra);
        if (!stage.NeedsPositivePredictor)
        {
            model.KeepCurved(Risk);
        }

        model.CentreGradient(region!.Support, gradient);
        Vectors.AddScaled(1, cost, gradient);
        return double.IsFinite(Vectors.Sum(gradient)) ? model : null;
    }

    private double Tolerance(ReadOnlySpan<double> cost, int rival, double reach)
    {
        // A log-likelihood is known only up to a constant, so a large one is no reason to stop sooner.
        double charged = Vectors.Dot(cost, weights);
        double magnitude = loss.GradientMagnitude(weights, rival, reach) + Math.Abs(charged);
        return Math.Max(RelativeGap * Math.Min(1, Math.Abs(Risk + charged)), RoundingGap * magnitude);
    }

    private TakenStep Step(IRowLoss stage, NewtonModel model, ReadOnlySpan<double> cost, CancellationToken cancellation)
    {
        // The last expansion's answer is a good start, but a component outside the region may be too long to work with.
        double[]? start = expansion?.Weights.ToArray();
        for (int j = 0; j < start?.Length; j++)
        {
            start[j] = weights[j] == 0 ? 0 : start[j];
        }

        expansion?.Dispose();
        expansion = new QuadraticSolver(model, start);
        isFixedPoint = expansion.Solve(cost, region!, cancellation) && IsNear(expansion.Weights);
        bool isFeasible = !sumsToOne || Math.Abs(Vectors.Sum(expansion.Weights) - 1) < SumRounding;
        isFeasible &= region!.Rows?.AreMetBy(expansion.Weights) != false;
        return isFeasible ? StepTowards(stage, expansion.Weights, cost) : default;
    }

    private bool IsNear(ReadOnlySpan<double> target)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            if (Math.Abs(target[j] - weights[j]) > NearRoundings * Vectors.Epsilon * weights[j])
            {
                return false;
            }
        }

        return true;
    }

    private TakenStep StepTowards(IRowLoss stage, ReadOnlySpan<double> target, ReadOnlySpan<double> cost)
    {
        double[] direction = target.ToArray();
        double[] aim = Predict(target);
        double[] trial = new double[aim.Length];
        Vectors.AddScaled(-1, weights, direction);
        double slope = Vectors.Dot(gradient, direction);
        double charge = Vectors.Dot(cost, direction);
        double rounding =
            RiskRounding
            * (Math.Abs(Risk) + Math.Abs(Vectors.Dot(cost, weights)) + (stage.NeedsPositivePredictor ? 1 : 0));
        double longest = stage.NeedsPositivePredictor ? LongestSafeStep(aim) : 1;
        for (double length = longest; length > ShortestStep; length /= 2)
        {
            (length == 1 ? aim : predictor).CopyTo(trial, 0);
            Vectors.AddScaledDifference(length == 1 ? 0 : length, aim, predictor, trial);
            double risk = stage.ValueOf(trial);
            double change = risk - Risk + (length * charge);
            if (change <= (SufficientFall * length * slope) + rounding)
            {
                Vectors.AddScaled(length, direction, weights);
                if (length == 1)
                {
                    target.CopyTo(weights);
                }

                bool movesLikelihoods = stage.NeedsPositivePredictor && MovesLikelihoods(trial);
                Risk = risk;
                predictor = trial;
                return new TakenStep(length, change < -rounding ? -change : 0, movesLikelihoods);
            }
        }

        return default;
    }

    private bool MovesLikelihoods(double[] moved)
    {
        var shares = ((MixtureLoss)loss).RowWeights.Span;
        for (int i = 0; i < moved.Length; i++)
        {
            if (Math.Abs(moved[i] - predictor[i]) > RelativeMove * predictor[i] && shares[i] > 0)
            {
                return true;
            }
        }

        return false;
    }

    private double LongestSafeStep(double[] aim)
    {
        var shares = ((MixtureLoss)loss).RowWeights.Span;
        double length = 1;
        for (int i = 0; i < aim.Length; i++)
        {
            if (aim[i] < DeepestFall * predictor[i] && shares[i] > 0)
            {
                length = Math.Min(length, (1 - DeepestFall) / (1 - (aim[i] / predictor[i])));
            }
        }

        return length;
    }

    /// <param name="Length">The share of the way to the expansion's minimum.</param>
    /// <param name="Fall">How far the objective fell, or zero if that was within rounding.</param>
    /// <param name="MovesLikelihoods">
    /// Whether some row's likelihood changed. One of tiny weight does long after the objective has ceased to.
    /// </param>
    private readonly record struct TakenStep(double Length, double Fall, bool MovesLikelihoods);
}
