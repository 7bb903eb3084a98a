namespace SparseSimplex.Numerics.Pointwise;

/// <summary>The units of each row of a pointwise loss, near some weights. All are above zero.</summary>
internal sealed class RowScales
{
    /// <summary>
    /// Residuals under the first share of the spread are rounding. They count as the second, to leave room to move.
    /// </summary>
    private const double ExactShare = 1e-12;
    private const double RoomyShare = 1e-3;

    /// <summary>Where the loss is flat, its slope is sought up to so many decades further out.</summary>
    private const int MostDecades = 20;

    /// <summary>
    /// A row's size is taken from about so many columns, and within this factor of the usual it is the usual.
    /// </summary>
    private const int SampledColumns = 15;
    private const double Alike = 5;

    private readonly PointwiseLoss loss;
    private readonly double[] units;
    private readonly double[] slopes;
    private double residual;

    public RowScales(PointwiseLoss loss)
    {
        this.loss = loss;
        slopes = new double[loss.Rows];
        double[] sizes = [.. Enumerable.Range(0, loss.Rows).Select(SizeOf)];
        double usual = Scatter.PositiveMedian([.. sizes]) ?? 1;
        units = Array.ConvertAll(sizes, size =>
            size == 0 ? 1 : size / usual / Math.Clamp(size / usual, 1 / Alike, Alike)
        );
    }

    /// <summary>How many usual residuals the components lie from the response. It is at least one.</summary>
    public double SpreadPerResidual { get; private set; } = 1;

    public double MeanSlope => slopes.Average();

    /// <summary>A usual distance of the prediction from the response.</summary>
    public double Residual(int row) => residual * units[row];

    /// <summary>A usual slope, at that distance from the prediction.</summary>
    public double Slope(int row) => slopes[row];

    public void Measure(double[] weights, double[] predictions)
    {
        var scatter = new Scatter(loss, weights, units: units);
        residual =
            scatter.MeasuredDeviation > ExactShare * scatter.Spread
                ? scatter.MeasuredDeviation
                : RoomyShare * scatter.Spread;
        double? usual = MeasureSlopes(predictions);
        for (int decade = 0; usual is null && decade < MostDecades; decade++)
        {
            residual *= 10;
            usual = MeasureSlopes(predictions);
        }

        // A row of the usual size takes the usual slope, so that one far out on a flat or steep side is not misjudged.
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = units[i] == 1 || slopes[i] == 0 ? usual ?? 1 : slopes[i];
        }

        SpreadPerResidual = Math.Max(1, scatter.Spread / residual);
    }

    /// <summary>Returns their median, or null if the loss is flat there.</summary>
    private double? MeasureSlopes(double[] predictions)
    {
        for (int i = 0; i < slopes.Length; i++)
        {
            double Size(double shift) =>
                Math.Abs(loss.Function.SlopeAt(predictions[i] + shift, loss.Response.Span[i])) is var size
                && double.IsFinite(size)
                    ? size
                    : 0;

            slopes[i] = (Size(Residual(i)) + Size(-Residual(i))) / 2;
        }

        return Scatter.PositiveMedian([.. slopes]);
    }

    /// <summary>
    /// The median distance between a row's neighbouring cells, which neither an offset nor a huge cell moves.
    /// </summary>
    private double SizeOf(int row)
    {
        int stride = 1 + (loss.Components / SampledColumns);
        var distances = new double[(loss.Components - 1) / stride];
        for (int k = 0; k < distances.Length; k++)
        {
            distances[k] = Math.Abs(loss.Design[row, (k + 1) * stride] - loss.Design[row, k * stride]);
        }

        return Scatter.PositiveMedian(distances) ?? 0;
    }
}
