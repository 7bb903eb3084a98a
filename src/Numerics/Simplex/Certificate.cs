namespace SparseSimplex.Numerics.Simplex;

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
    /// <summary>
    /// Enough to bracket the floor's best multiplier at any scale, and then to find it to the last digit.
    /// </summary>
    private const int MostDoublings = 60;
    private const int GoldenSteps = 80;

    public const double RelativeGap = 1e-9;

    private const double RoundingGap = 64 * Vectors.Epsilon;

    public bool ProvesOptimality => Gap <= Tolerance;

    public static Certificate Of(
        Loss loss,
        ReadOnlySpan<double> weights,
        Region region,
        ReadOnlySpan<double> cost = default,
        LinearFloor? floor = null,
        double reach = Loss.UsualReach,
        Tangents? tangents = null
    )
    {
        var gradient = new double[weights.Length];
        double slack = loss.Underestimate(weights, tangents, gradient);
        Vectors.AddScaled(1, cost, gradient);

        double gap = GapOf(gradient, weights, region, out int rival);
        gap = floor is null ? gap : Math.Min(gap, GapAbove(floor, gradient, weights.ToArray(), region));
        gap += slack;
        double risk = loss.Value(weights);
        double charged = Vectors.Dot(cost, weights);
        gap = cost.IsEmpty ? Math.Min(gap, Math.Max(0, risk - loss.LowerBound)) : gap;
        return Of(gap, risk + charged, loss.GradientMagnitude(weights, rival, reach) + Math.Abs(charged));
    }

    public static Certificate Of(double gap, double objective, double gradientMagnitude) =>
        new(gap, Math.Max(RelativeGap * Math.Abs(objective), RoundingGap * gradientMagnitude));

    /// <summary>The gap; or, where the weights need not sum to one, the steepest way down.</summary>
    public static double Shortfall(
        double[] gradient,
        ReadOnlySpan<double> weights,
        Region region,
        bool sumsToOne,
        out int rival
    )
    {
        if (sumsToOne)
        {
            return GapOf(gradient, weights, region, out rival);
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
    public static double GapOf(double[] gradient, ReadOnlySpan<double> weights, Region region, out int rival)
    {
        // The best γ gives each component its least weight, then fills the lowest gradients up to the cap.
        int[] order = [.. region.Support ?? Enumerable.Range(0, weights.Length)];
        Array.Sort(Vectors.Gather(gradient, order), order);
        rival = order[0];

        // Measured from the last gradient that gets weight, no term is negative, so none cancels another.
        double left = 1 - (region.MinWeight * order.Length);
        double room = region.Cap - region.MinWeight;
        double gap = 0;
        double level = gradient[
            order[room > 0 ? (int)Math.Clamp(Math.Ceiling(left / room) - 1, 0, order.Length - 1) : 0]
        ];
        foreach (int j in order)
        {
            double extra = Math.Clamp(left, 0, room);
            double surplus = weights[j] - region.MinWeight - extra;
            gap += surplus == 0 ? 0 : (gradient[j] - level) * surplus;
            left -= extra;
        }

        return Math.Max(gap, 0);
    }

    // Every multiplier of the floor gives a bound, and the bound is convex in it, so a golden-section search finds the
    // best.
    private static double GapAbove(LinearFloor floor, double[] gradient, double[] weights, Region region)
    {
        double excess = Math.Max(0, Vectors.Dot(floor.Values.Span, weights) - floor.Minimum);
        double share = (Math.Sqrt(5) - 1) / 2;
        double Bound(double multiplier)
        {
            double[] tilted = [.. gradient];
            Vectors.AddScaled(-multiplier, floor.Values.Span, tilted);
            return GapOf(tilted, weights, region, out _) + (multiplier * excess);
        }

        double low = 0;
        double high = Vectors.Norm(gradient) / (Vectors.Norm(floor.Values.Span) + 1e-200) / 100;
        for (int doubling = 0; doubling < MostDoublings && Bound(high) < Bound(high / 2); doubling++)
        {
            high *= 2;
        }

        double inner = share * high;
        double least = Bound(inner);
        for (int step = 0; step < GoldenSteps; step++)
        {
            double probe =
                inner - low > high - inner ? double.Lerp(low, inner, share) : double.Lerp(high, inner, share);
            double value = Bound(probe);
            if (value < least == probe < inner)
            {
                high = Math.Max(probe, inner);
            }
            else
            {
                low = Math.Min(probe, inner);
            }

            if (value < least)
            {
                inner = probe;
                least = value;
            }
        }

        return least;
    }
}
