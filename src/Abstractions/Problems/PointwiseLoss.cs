namespace SparseSimplex;

/// <summary>The mean over the rows of a <see cref="LossFunction"/> of the prediction Xβ and the response y.</summary>
public sealed class PointwiseLoss : Loss
{
    /// <summary>
    /// How rounding moves a slope is measured over this share of the components' spread. A much shorter distance would
    /// make a kink excuse any gap. A loss that grows ever steeper is probed again, each time over this share of the
    /// last distance, or its far parts would do the same.
    /// </summary>
    private const double ProbedShare = 1.0 / 16;
    private const int MostProbes = 7;

    /// <summary>Wraps a design X, with a column per component, and a response y. Neither is copied.</summary>
    /// <exception cref="InvalidInputException">
    /// The sizes disagree, or a value is not finite or is outside the function's range.
    /// </exception>
    public PointwiseLoss(ColumnMatrix design, ReadOnlyMemory<double> response, LossFunction function)
        : base(design.Columns, design.Rows)
    {
        Vectors.Check(response.Span, "The response", design.Rows, "rows of the design");
        Design = design;
        Response = response;
        Function = function;
        if (double.IsFinite(function.Minimum) || double.IsFinite(function.Maximum))
        {
            RequireRange(design.Values.Span, place => $"Row {(place % Rows) + 1}, column {(place / Rows) + 1}");
            RequireRange(response.Span, place => $"Row {place + 1} of the response");
        }
    }

    /// <summary>X, with a row per observation and a column per component.</summary>
    public ColumnMatrix Design { get; }

    /// <summary>y, with a value per observation.</summary>
    public ReadOnlyMemory<double> Response { get; }

    /// <summary>The loss of one row.</summary>
    public LossFunction Function { get; }

    internal override bool MayHaveKinks => true;

    /// <summary>Most losses are least where the prediction is the response. Of any other, no bound is known.</summary>
    internal override double LowerBound
    {
        get
        {
            foreach (double y in Response.Span)
            {
                bool fallsBefore = y <= Function.Minimum || Function.SlopeAt(Math.BitDecrement(y), y) <= 0;
                bool risesAfter = y >= Function.Maximum || Function.SlopeAt(Math.BitIncrement(y), y) >= 0;
                if (!fallsBefore || !risesAfter)
                {
                    return double.NegativeInfinity;
                }
            }

            return ValueOf(Response.Span);
        }
    }

    /// <inheritdoc/>
    public override Loss SelectRows(ReadOnlySpan<int> rows) =>
        new PointwiseLoss(Design.SelectRows(rows), Vectors.Gather(Response.Span, rows), Function);

    internal double ValueOf(ReadOnlySpan<double> predictions)
    {
        var response = Response.Span;
        var terms = new double[Rows];
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = Function.ValueAt(predictions[i], response[i]);
        }

        return Vectors.Sum(terms) / Rows;
    }

    /// <summary>For each row, how far the components in use lie from the response, by their weights.</summary>
    internal double[] Spreads(ReadOnlySpan<double> weights)
    {
        var response = Response.Span;
        var spreads = new double[Rows];
        foreach (int j in Vectors.Support(weights))
        {
            var column = Design.Column(j);
            for (int i = 0; i < spreads.Length; i++)
            {
                spreads[i] += weights[j] * Math.Abs(column[i] - response[i]);
            }
        }

        return spreads;
    }

    /// <summary>
    /// Writes the slope of each row's line, and returns how far their mean may lie under the risk at the predictions.
    /// Only slopes enter, so one huge term of the risk costs no digits.
    /// </summary>
    internal double SlackOf(Tangents tangents, ReadOnlySpan<double> predictions, Span<double> slopes)
    {
        var response = Response.Span;
        double slack = 0;
        for (int i = 0; i < slopes.Length; i++)
        {
            var (low, high, share) = tangents.Rows[i];
            double own = Function.SlopeAt(predictions[i], response[i]);
            slopes[i] = 0;
            foreach (var (point, weight) in (ReadOnlySpan<(double, double)>)[(low, 1 - share), (high, share)])
            {
                if (weight > 0)
                {
                    double slope = Function.SlopeAt(point, response[i]);
                    slopes[i] += weight * slope;
                    slack += weight * Math.Abs((own - slope) * (predictions[i] - point));
                }
            }
        }

        return slack / Rows;
    }

    internal override double Underestimate(ReadOnlySpan<double> weights, Tangents? tangents, Span<double> gradient)
    {
        if (tangents?.Rows.Length != Rows)
        {
            return base.Underestimate(weights, null, gradient);
        }

        var slopes = new double[Rows];
        double slack = SlackOf(tangents, Design.Combine(weights), slopes);
        Design.Correlate(1.0 / Rows, slopes, gradient);
        return slack;
    }

    internal override double Length(int component) => Math.Sqrt(Design.SquaredNorms[component] / Rows);

    // Rows may differ by many orders, as counts do, so each is weighed with its own cells.
    internal override Func<int, double> GradientMagnitudes(ReadOnlySpan<double> weights)
    {
        var response = Response.Span;
        double[] predictions = Design.Combine(weights);
        double[] sizes = Spreads(weights);
        for (int i = 0; i < sizes.Length; i++)
        {
            double spread = Math.Max(sizes[i], Vectors.Epsilon * Math.Abs(predictions[i]) / ProbedShare);
            double curvature = NearCurvature(predictions[i], response[i], ProbedShare * spread);
            sizes[i] = Math.Abs(Function.SlopeAt(predictions[i], response[i])) + (curvature * spread);
        }

        return component => Vectors.DotOfMagnitudes(Design.Column(component), sizes) / Rows;
    }

    internal override double GradientMagnitude(ReadOnlySpan<double> weights, int rival, double reach = UsualReach)
    {
        var magnitudeOf = GradientMagnitudes(weights);
        double largest = magnitudeOf(rival);
        double mean = 0;
        foreach (int j in Vectors.Support(weights))
        {
            double magnitude = magnitudeOf(j);
            largest = Math.Max(largest, magnitude);
            mean += weights[j] * magnitude;
        }

        return Math.Min(largest, reach * mean);
    }

    private protected override double ValueAt(ReadOnlySpan<double> weights) => ValueOf(Design.Combine(weights));

    private protected override void GradientAt(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var response = Response.Span;
        double[] slopes = Design.Combine(weights);
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = Function.SlopeAt(slopes[i], response[i]);
        }

        Design.Correlate(1.0 / Rows, slopes, gradient);
    }

    private double NearCurvature(double prediction, double response, double distance)
    {
        double curvature = Function.MeanCurvature(prediction, response, distance);
        for (int probe = 1; probe < MostProbes && curvature > 0; probe++)
        {
            distance *= ProbedShare;
            double nearer = Function.MeanCurvature(prediction, response, distance);
            if (nearer == 0 || nearer > curvature / 2)
            {
                break;
            }

            curvature = nearer;
        }

        return curvature;
    }

    private void RequireRange(ReadOnlySpan<double> values, Func<int, string> describe)
    {
        for (int place = 0; place < values.Length; place++)
        {
            if (values[place] < Function.Minimum || values[place] > Function.Maximum)
            {
                throw new InvalidInputException($"{describe(place)}: {Function.Objection(values[place])}.");
            }
        }
    }
}
