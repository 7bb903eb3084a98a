namespace SparseSimplex.Pilanci;

/// <summary>
/// Solves min over j of R(β) + λ/βⱼ for several λ at once. Let φ(b) be the lowest risk with βⱼ = b. Minimising
/// R − tβⱼ gives a point of φ with its tangent of slope t, and the optimum for λ is where t·b² = λ. The tangents
/// bound φ from below for every λ, so most pairs of j and λ are dismissed without a solve of their own.
/// </summary>
internal sealed class ComponentSearch(
    VectorProblem problem,
    ISolverSession session,
    double[] lambdas,
    CancellationToken cancellation
)
{
    /// <summary>Objectives within this share of each other count as equal.</summary>
    private const double Rounding = 1e-13;

    /// <summary>So many halvings find a share exactly.</summary>
    private const int BitsOfADouble = 52;

    private const int MostSolves = 60;
    private const int SolvesBeforeBlending = 10;

    private readonly double cap = problem.Limits.MaxWeight;
    private readonly Estimate[] best = new Estimate[lambdas.Length];
    private readonly double[] lowest = [.. lambdas.Select(_ => double.PositiveInfinity)];
    private readonly double[] cost = new double[problem.Components];
    private bool isComplete = true;

    public Estimate[] Run()
    {
        var erm = session.Minimize();
        double risk = Offer(erm);
        var gradient = new double[problem.Components];
        problem.Loss.Subgradient(erm, gradient);

        // A zero weight stays zero until the pull on it exceeds its reduced gradient.
        double level = erm.Support().Max(j => gradient[j]);
        foreach (int j in erm.RankedSupport().Union(Enumerable.Range(0, gradient.Length).OrderBy(j => gradient[j])))
        {
            List<Tangent> tangents =
            [
                new(
                    erm.Weights.Span[j] > 0 || problem is not { Floor: null, Limits.IsUniform: true }
                        ? 0
                        : Math.Max(0, gradient[j] - level),
                    erm.Weights.Span[j],
                    risk,
                    erm
                ),
            ];
            for (int i = 0; i < lambdas.Length; i++)
            {
                Refine(j, i, tangents);
            }
        }

        var status = isComplete ? FitStatus.Stationary : FitStatus.Limit;
        return [.. best.Select((estimate, i) => estimate.WithStatus(status).WithTuning("lambda", lambdas[i]))];
    }

    private double Offer(Estimate estimate)
    {
        double risk = problem.Risk(estimate);
        double largest = 0;
        foreach (double weight in estimate.Weights.Span)
        {
            largest = Math.Max(largest, weight);
        }

        for (int i = 0; i < lambdas.Length; i++)
        {
            if (risk + (lambdas[i] / largest) is var objective && objective < lowest[i] - Slack(objective))
            {
                best[i] = estimate;
                lowest[i] = objective;
            }
        }

        isComplete &= estimate.Status != FitStatus.Limit;
        return risk;
    }

    private static double Slack(double objective) => Rounding * Math.Abs(objective);

    private void Refine(int component, int index, List<Tangent> tangents)
    {
        double lambda = lambdas[index];
        for (int solves = 0; lambda > 0; solves++)
        {
            // The tangents ascend in slope and weight, so two neighbours enclose the optimum.
            int above = tangents.FindIndex(tangent => tangent.Slope * tangent.Weight * tangent.Weight >= lambda);
            Tangent left = tangents[above < 0 ? ^1 : above - 1];
            Tangent? right = above < 0 ? null : tangents[above];
            if (solves >= SolvesBeforeBlending && right is { } other && other.Weight > left.Weight)
            {
                Offer(Blend(left, other, lambda));
            }

            if (LowerBound(left, right, lambda) >= lowest[index] - (10 * Slack(lowest[index])))
            {
                return;
            }

            isComplete &= solves < MostSolves && !cancellation.IsCancellationRequested;
            double slope = NextSlope(left, right, lambda, bisect: solves % 3 == 2, index);
            if (solves >= SolvesBeforeBlending && solves % 2 == 0 && right is { } end)
            {
                // Under a loss with kinks φ is a polygon, and the chord's slope leads to its next corner.
                double chord = Chord(left, end);
                slope = chord > left.Slope && chord < end.Slope ? chord : slope;
            }

            if (!isComplete || slope <= left.Slope || slope >= right?.Slope)
            {
                return;
            }

            cost[component] = -slope;
            var estimate = session.Minimize(new Subproblem { Cost = cost });
            cost[component] = 0;
            tangents.Insert(
                above < 0 ? tangents.Count : above,
                new Tangent(slope, estimate.Weights.Span[component], Offer(estimate), estimate)
            );
        }
    }

    private static double Chord(Tangent left, Tangent right) => (right.Risk - left.Risk) / (right.Weight - left.Weight);

    // Where φ is straight, the weight jumps at one slope, and no solve ends between the two sides. A blend of them
    // does.
    private static Estimate Blend(Tangent left, Tangent right, double lambda)
    {
        double chord = Math.Max(0, Chord(left, right));
        double share = Math.Clamp((Math.Sqrt(lambda / chord) - left.Weight) / (right.Weight - left.Weight), 0, 1);
        return left.Fit.WithWeights(
            left.Fit.Weights.ToArray().Zip(right.Fit.Weights.ToArray(), (a, b) => double.Lerp(a, b, share)).ToArray()
        );
    }

    private double LowerBound(Tangent left, Tangent? right, double lambda)
    {
        double Along(Tangent tangent, double from, double to)
        {
            double weight = Math.Clamp(Math.Sqrt(lambda / tangent.Slope), from, Math.Max(from, to));
            return tangent.At(weight) + (lambda / weight);
        }

        if (right is not { } other)
        {
            return Along(left, left.Weight, cap);
        }

        double crossing = Math.Clamp(
            (left.At(0) - other.At(0)) / (other.Slope - left.Slope),
            left.Weight,
            Math.Max(left.Weight, other.Weight)
        );
        return Math.Min(Along(left, left.Weight, crossing), Along(other, crossing, other.Weight));
    }

    // For a quadratic risk the weight is piecewise linear in the slope, so interpolation ends on the answer.
    private double NextSlope(Tangent left, Tangent? right, double lambda, bool bisect, int index)
    {
        if (right is not { } other)
        {
            double rival = Math.Max(left.Weight, best[index].Weights.ToArray().Max() / 2);
            return Math.Max(lambda / (rival * rival), left.Weight >= cap ? 0 : 2 * left.Slope);
        }

        double low = 0;
        double high = 1;
        for (int i = 0; i < (bisect ? 0 : BitsOfADouble); i++)
        {
            double share = (low + high) / 2;
            double weight = double.Lerp(left.Weight, other.Weight, share);
            if (double.Lerp(left.Slope, other.Slope, share) * weight * weight < lambda)
            {
                low = share;
            }
            else
            {
                high = share;
            }
        }

        return double.Lerp(left.Slope, other.Slope, (low + high) / 2);
    }

    private readonly record struct Tangent(double Slope, double Weight, double Risk, Estimate Fit)
    {
        public double At(double weight) => Risk + (Slope * (weight - Weight));
    }
}
