using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Certificates;

/// <summary>
/// A bound on how far feasible weights are from the optimum, from the loss's plain gradient g alone. By convexity
/// no point γ of the region has a risk lower by more than ⟨g, β − γ⟩: the Frank-Wolfe gap. At a kink, g is
/// that of proposed <see cref="Tangents"/>, and the gap grows by their distance from the risk.
/// </summary>
/// <param name="Gap">The bound.</param>
/// <param name="Tolerance">
/// The largest gap that counts as optimal: 1e-9 of the objective, or the gradient's rounding.
/// </param>
internal readonly record struct Certificate(double Gap, double Tolerance)
{
    public const double RelativeGap = 1e-9;

    private const double RoundingGap = 64 * Vectors.Epsilon;

    /// <summary>
    /// The gradient behind it, if one was computed from the loss. It spares a review that pass over the data.
    /// </summary>
    public double[]? Gradient { get; private init; }

    public bool ProvesOptimality => Gap <= Tolerance;

    /// <summary>
    /// Whether the tolerance hides differences that the risk itself shows well. A small squared residual has far more
    /// digits than its gradient, unless it is only rounding.
    /// </summary>
    public bool IsCoarseFor(Loss loss, ReadOnlySpan<double> weights, double risk) =>
        loss is SquaredLoss squared
        && !new RiskBound(risk - (4 * Tolerance), 0).Proves(risk)
        && !Residuals.AreRounding(squared, weights);

    /// <summary>The gap has rounding of its own, so the tolerance is taken off too.</summary>
    public RiskBound BoundUnder(double risk) => new(risk - Gap - Tolerance, 4 * Tolerance);

    public static Certificate Of(
        Loss loss,
        ReadOnlySpan<double> weights,
        Region region,
        ReadOnlySpan<double> cost = default,
        double reach = Loss.UsualReach,
        Tangents? tangents = null,
        double[]? multipliers = null
    )
    {
        var gradient = new double[weights.Length];
        double slack = loss.Underestimate(weights, tangents, gradient);
        Vectors.AddScaled(1, cost, gradient);

        double gap = GapOf(gradient, weights, region, out int rival, multipliers) + slack;
        double risk = loss.Value(weights);
        double charged = Vectors.Dot(cost, weights);
        gap = cost.IsEmpty ? Math.Min(gap, Math.Max(0, risk - loss.LowerBound)) : gap;
        return Of(gap, risk + charged, loss.GradientMagnitude(weights, rival, reach) + Math.Abs(charged)) with
        {
            Gradient = gradient,
        };
    }

    public static Certificate Of(double gap, double objective, double gradientMagnitude) =>
        new(gap, Math.Max(RelativeGap * Math.Abs(objective), RoundingGap * gradientMagnitude));

    /// <summary>The gap; or, where the weights need not sum to one, the steepest way down.</summary>
    public static double Shortfall(
        double[] gradient,
        ReadOnlySpan<double> weights,
        Region region,
        bool sumsToOne,
        out int rival,
        double[]? multipliers = null
    )
    {
        if (sumsToOne)
        {
            return GapOf(gradient, weights, region, out rival, multipliers);
        }

        rival = 0;
        double steepest = 0;
        foreach (int j in region.Support ?? Enumerable.Range(0, weights.Length))
        {
            steepest = Math.Max(steepest, weights[j] > region.MinWeight ? Math.Abs(gradient[j]) : -gradient[j]);
        }

        return steepest;
    }

    /// <summary>The gap for a given gradient, and the component whose entry of it is lowest.</summary>
    public static double GapOf(
        double[] gradient,
        ReadOnlySpan<double> weights,
        Region region,
        out int rival,
        double[]? multipliers = null
    )
    {
        if (region.Rows?.Purchases is { } purchases)
        {
            double ofParts = GapOf(
                purchases.Repeat(gradient),
                purchases.Split(weights),
                purchases.Lift(region),
                out rival,
                multipliers
            );
            rival = purchases.Owners[rival];
            return ofParts;
        }

        // Any multipliers of the rows give a bound, so the solver that proposes them need not be trusted.
        // Without a proposal, the best are found.
        multipliers ??= LinearMinimum.Multipliers(gradient, region);
        double gap = 0;
        if (multipliers.Length > 0)
        {
            gradient = [.. gradient];
            region.Rows!.Tilt(multipliers, gradient);
            gap = Complementarity(multipliers, weights, region.Rows);
        }

        // The best γ gives each component its least weight, then fills the lowest gradients up to their caps. Measured
        // from the last gradient that gets weight, no term is negative, so none cancels another.
        int[] order = Ranked(gradient, region);
        rival = order[0];
        double level = gradient[Marginal(order, region)];
        foreach (int j in order.Length < gradient.Length ? [.. order.Union(Vectors.Support(weights))] : order)
        {
            double best = gradient[j] < level ? region.UpperOf(j) : region.LowerOf(j);
            gap += weights[j] == best || gradient[j] == level ? 0 : (gradient[j] - level) * (weights[j] - best);
        }

        return Math.Max(gap, 0);
    }

    /// <summary>The gradient of the last component that the best γ gives more than its least weight.</summary>
    public static double Level(double[] gradient, Region region) =>
        gradient[Marginal(Ranked(gradient, region), region)];

    /// <summary>From the lowest gradient up: all that the best γ may give weight to.</summary>
    private static int[] Ranked(double[] gradient, Region region)
    {
        if (region is { Support: null, Lower: null, Upper: null })
        {
            var lowest = new Shortlist();
            lowest.Reset((int)Math.Min(gradient.Length, 1 + Math.Ceiling(1 / region.Cap)));
            for (int j = 0; j < gradient.Length; j++)
            {
                lowest.Offer(j, double.IsNaN(gradient[j]) ? double.PositiveInfinity : -gradient[j]);
            }

            return [.. lowest.Best()];
        }

        int[] all = [.. region.SupportAmong(gradient.Length)];
        int[] order = region.Upper is { } upper ? Array.FindAll(all, j => upper[j] > 0) : all;
        Array.Sort(Vectors.Gather(gradient, order), order);
        return order;
    }

    private static int Marginal(int[] order, Region region)
    {
        double left = 1 - order.Sum(region.LowerOf);
        foreach (int j in order)
        {
            left -= region.UpperOf(j) - region.LowerOf(j);
            if (left <= Region.SumRounding)
            {
                return j;
            }
        }

        return order[^1];
    }

    /// <summary>Each multiplier times its row's distance from the bound that it pushes against.</summary>
    private static double Complementarity(double[] multipliers, ReadOnlySpan<double> weights, RowSet rows)
    {
        double[] values = rows.ValuesAt(weights);
        double sum = 0;
        for (int row = RowSet.Sum + 1; row < rows.Count; row++)
        {
            // Scaled, every row lies from 0 to 1, whatever its bounds.
            double distance =
                multipliers[row] > 0
                    ? values[row] - Math.Max(rows.Lower[row], 0)
                    : Math.Min(rows.Upper[row], 1) - values[row];
            sum += Math.Abs(multipliers[row]) * (distance > RoundingGap ? distance : 0);
        }

        return sum;
    }
}
