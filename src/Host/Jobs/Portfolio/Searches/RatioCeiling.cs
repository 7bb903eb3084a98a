namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>
/// The highest ratio that any weights can have, given lower bounds on risk − τ × excess return for some τ. In the plane
/// of excess and risk those are lines under all weights, and the ratio is highest at a corner of their envelope.
/// </summary>
/// <param name="Ratio">That ratio. It is infinite if the lines allow an excess without risk.</param>
/// <param name="Excess">The corner's excess return.</param>
internal readonly record struct RatioCeiling(double Ratio, double Excess)
{
    /// <param name="lines">Each τ with its bound.</param>
    /// <param name="highest">An excess that no weights pass.</param>
    /// <param name="risk">The kind of risk.</param>
    public static RatioCeiling Of(IReadOnlyList<(double Tau, double Bound)> lines, double highest, RiskMeasure risk)
    {
        RatioCeiling At(double excess)
        {
            double least = lines.Max(line => line.Bound + (line.Tau * excess));
            return new(least > 0 ? excess / risk.Size(least) : double.PositiveInfinity, excess);
        }

        var corners =
            from first in lines
            from second in lines
            where first.Tau < second.Tau
            select (first.Bound - second.Bound) / (second.Tau - first.Tau);
        return corners
            .Where(excess => excess > 0 && excess < highest)
            .Concat([highest, 0])
            .Select(At)
            .MaxBy(at => at.Ratio);
    }
}
