namespace SparseSimplex.Numerics.Pointwise;

/// <summary>
/// How the residuals of a fit scatter, in ways that outliers do not move. A fit with d free weights can match d rows,
/// so the d smallest residuals say nothing, and are left out.
/// </summary>
internal sealed class Scatter
{
    /// <summary>The median size of a standard normal number.</summary>
    private const double NormalMedian = 0.6744897501960817;

    /// <summary>Where most rows are fitted exactly, the deviation is this share of the components' spread.</summary>
    private const double LeastShare = 1e-7;

    /// <summary>A slope's rise is averaged over so many deviations to either side, which a kink needs.</summary>
    private const double Bandwidth = 0.5;

    private readonly PointwiseLoss loss;
    private readonly double[] predictions;
    private readonly int[] telling;
    private readonly double[]? units;

    /// <param name="loss">The data.</param>
    /// <param name="weights">The fit.</param>
    /// <param name="cap">The cap, at which a weight is not free.</param>
    /// <param name="units">What to divide each row by, if they differ in scale.</param>
    public Scatter(PointwiseLoss loss, ReadOnlySpan<double> weights, double cap = 1, double[]? units = null)
    {
        this.loss = loss;
        this.units = units;
        predictions = loss.Design.Combine(weights);
        var sizes = new double[loss.Rows];
        var rows = new int[loss.Rows];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Abs(predictions[i] - loss.Response.Span[i]) / (units?[i] ?? 1);
            rows[i] = i;
        }

        Array.Sort(sizes, rows);
        int free = weights.Length - weights.Count(0.0) - (cap < 1 ? weights.Count(cap) : 0);
        int matched = Math.Clamp(free - 1, 0, loss.Rows - 1);
        telling = rows[matched..];
        Spread = TypicalSpread(weights);
        MeasuredDeviation = Median(sizes.AsSpan(matched)) / NormalMedian;
    }

    /// <summary>The usual distance of a component in use from the response. It is above zero.</summary>
    public double Spread { get; }

    /// <summary>The standard deviation, if the noise is Gaussian.</summary>
    public double MeasuredDeviation { get; }

    /// <summary>The same, kept above zero.</summary>
    public double Deviation => Math.Max(MeasuredDeviation, LeastShare * Spread);

    /// <summary>The number of residuals that tell.</summary>
    public int Freedom => telling.Length;

    /// <summary>
    /// E ψ² / 2 E ψ′ for the slope ψ: what a spurious weight takes off the summed loss, on average. For a squared
    /// residual that is σ². It is null if the loss does not bend near the predictions.
    /// </summary>
    public double? Dispersion()
    {
        double squares = 0;
        double curvatures = 0;
        foreach (int i in telling)
        {
            double response = loss.Response.Span[i];
            squares += Math.Pow(loss.Function.SlopeAt(predictions[i], response), 2);
            curvatures += loss.Function.MeanCurvature(predictions[i], response, Bandwidth * Deviation);
        }

        double dispersion = squares / (2 * curvatures);
        return double.IsFinite(dispersion) ? dispersion : null;
    }

    public static double Median(ReadOnlySpan<double> sorted) =>
        (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;

    /// <summary>The median of those above zero, or null if there are none. It sorts them.</summary>
    public static double? PositiveMedian(double[] values)
    {
        Array.Sort(values);
        int first = Array.LastIndexOf(values, 0.0) + 1;
        return first < values.Length ? Median(values.AsSpan(first)) : null;
    }

    // The response may equal the one component in use, or even all of them.
    private double TypicalSpread(ReadOnlySpan<double> weights) =>
        MedianSpread(weights) ?? MedianSpread([.. Enumerable.Repeat(1.0 / loss.Components, loss.Components)]) ?? 1;

    private double? MedianSpread(ReadOnlySpan<double> weights)
    {
        double[] spreads = loss.Spreads(weights);
        for (int i = 0; i < units?.Length; i++)
        {
            spreads[i] /= units[i];
        }

        return PositiveMedian(spreads);
    }
}
