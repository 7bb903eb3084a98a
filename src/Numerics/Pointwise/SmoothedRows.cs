namespace SparseSimplex.Numerics.Pointwise;

/// <summary>
/// A pointwise loss with its kinks rounded off: each row's Moreau envelope of width μ, shifted by μ times the row's
/// multiplier. With the right multipliers its minimiser is exactly that of the loss, at any width. At width zero it is
/// the loss itself.
/// </summary>
internal sealed class SmoothedRows(PointwiseLoss loss, RowScales scales)
{
    /// <summary>A difference of slopes is taken over these shares of the residual and of the prediction.</summary>
    private const double StepOfResidual = 1e-5;
    private const double StepOfPrediction = 1e-10;

    private ProximalRow[] rows = [];
    private double[] multipliers = [];

    /// <summary>The share of a usual residual over which a kink is rounded off.</summary>
    public double Width { get; set; }

    /// <summary>The mean rise of the slope across the kinks that are known, at first those at the responses.</summary>
    public double MeanJump => rows.Average(row => double.IsFinite(row.Jump) ? row.Jump : 0);

    /// <summary>Forgets what was learnt of the rows. The predictions must have a finite risk.</summary>
    public void Start(ReadOnlySpan<double> predictions)
    {
        rows = new ProximalRow[loss.Rows];
        multipliers = new double[loss.Rows];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new ProximalRow(loss.Function, loss.Response.Span[i], predictions[i]);
        }
    }

    /// <summary>Takes the last slopes for the multipliers, which is the step of the method of multipliers.</summary>
    public void UpdateMultipliers()
    {
        for (int i = 0; i < rows.Length; i++)
        {
            multipliers[i] = rows[i].Slope;
        }
    }

    /// <summary>Writes each row's slope. The other members then speak of these predictions.</summary>
    public void Differentiate(ReadOnlySpan<double> predictions, Span<double> slopes)
    {
        var response = loss.Response.Span;
        for (int i = 0; i < slopes.Length; i++)
        {
            if (Width == 0)
            {
                slopes[i] = loss.Function.SlopeAt(predictions[i], response[i]);
            }
            else
            {
                double width = WidthOf(i);
                rows[i].Solve(predictions[i] + (width * multipliers[i]), width);
                slopes[i] = rows[i].Slope;
            }
        }
    }

    public double Curvature(int row, double prediction)
    {
        if (Width == 0)
        {
            return OwnCurvature(prediction, loss.Response.Span[row]);
        }

        return 1
            / (WidthOf(row) + (rows[row].IsAtKink ? 0 : 1 / OwnCurvature(rows[row].Point, loss.Response.Span[row])));
    }

    /// <summary>The lines under the loss that have these slopes, or null if they are its own tangents.</summary>
    public Tangents? Tangents() => Width == 0 ? null : new(Array.ConvertAll(rows, row => row.Tangent));

    /// <summary>
    /// Lines under the loss whose slopes differ from these by tiny changes, as far as the loss bends there.
    /// </summary>
    public Tangents Tilted(ReadOnlySpan<double> predictions, ReadOnlySpan<double> changes)
    {
        var blends = new Tangents.Blend[loss.Rows];
        for (int i = 0; i < blends.Length; i++)
        {
            if (Width > 0 && rows[i].IsAtKink)
            {
                var blend = rows[i].Tangent;
                blends[i] = blend with { Share = Math.Clamp(blend.Share + (changes[i] / rows[i].Jump), 0, 1) };
            }
            else
            {
                blends[i] = Tilted(Width > 0 ? rows[i].Point : predictions[i], loss.Response.Span[i], changes[i]);
            }
        }

        return new Tangents(blends);
    }

    /// <summary>
    /// The change may be finer than a neighbouring number's, so it takes a share of a tangent further on.
    /// </summary>
    private Tangents.Blend Tilted(double point, double response, double change)
    {
        double distance =
            (2 * Math.Abs(change) / OwnCurvature(point, response)) + (2 * Vectors.Epsilon * Math.Abs(point));
        double other = point + Math.CopySign(distance, change);
        if (!double.IsFinite(other))
        {
            return new(point, point, 0);
        }

        double share = change / (loss.Function.SlopeAt(other, response) - loss.Function.SlopeAt(point, response));
        return new(point, other, share is > 0 and < double.PositiveInfinity ? Math.Min(share, 1) : 0);
    }

    private double WidthOf(int row) => Width * scales.Residual(row) / scales.Slope(row);

    private double OwnCurvature(double prediction, double response)
    {
        var function = loss.Function;
        double room = Math.Min(prediction - function.Minimum, function.Maximum - prediction);
        if (room <= 0)
        {
            return 0;
        }

        if (function.Curvature?.Invoke(prediction, response) is >= 0 and < double.PositiveInfinity and var given)
        {
            return given;
        }

        // A kink on one side must not pass for curvature, so the flatter side counts.
        double step =
            (StepOfResidual * Math.Min(Math.Abs(prediction - response), room))
            + (StepOfPrediction * Math.Abs(prediction));
        return Math.Min(
            function.MeanCurvature(prediction - step, response, step),
            function.MeanCurvature(prediction + step, response, step)
        );
    }
}
