using static System.FormattableString;

namespace SparseSimplex;

/// <summary>
/// A convex function of one prediction, for a given response. It may have kinks, which the host finds by itself.
/// </summary>
/// <param name="value">The loss, from the prediction and the response.</param>
/// <param name="slope">Its derivative by the prediction. At a kink, any value between those of the two sides.</param>
public sealed class LossFunction(Func<double, double, double> value, Func<double, double, double> slope)
{
    /// <summary>So far inside an end of the range, a formula such as 0 · log 0 has reached its limit.</summary>
    private const double JustInside = 1e-300;

    /// <summary>The loss, from the prediction and the response.</summary>
    public Func<double, double, double> Value { get; } = value;

    /// <summary>Its derivative by the prediction.</summary>
    public Func<double, double, double> Slope { get; } = slope;

    /// <summary>
    /// The second derivative, away from kinks. It only saves time: without it, slopes are differenced.
    /// </summary>
    public Func<double, double, double>? Curvature { get; init; }

    /// <summary>The least prediction and response. The host refuses data below it.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest prediction and response. The host refuses data above it.</summary>
    public double Maximum { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Values that were taken from the data. Results show each among the tuning values, as loss.NAME.
    /// </summary>
    public IReadOnlyDictionary<string, double> Tuning { get; init; } = new Dictionary<string, double>();

    /// <summary>What messages call it.</summary>
    internal string Title { get; private set; } = "the loss";

    internal LossFunction Titled(string title)
    {
        var copy = (LossFunction)MemberwiseClone();
        copy.Title = title;
        return copy;
    }

    /// <summary>Why the data cannot hold a value, as a clause; or null if they can.</summary>
    internal string? Objection(double number)
    {
        if (number < Minimum)
        {
            return Invariant($"{Title} takes values of at least {Minimum}, not {number}");
        }

        return number > Maximum ? Invariant($"{Title} takes values of at most {Maximum}, not {number}") : null;
    }

    /// <summary>
    /// The loss anywhere. Past an end of the range it goes on along its tangent, and so stays convex.
    /// </summary>
    internal double ValueAt(double prediction, double response)
    {
        double inside = Math.Clamp(prediction, Minimum, Maximum);
        double result = Evaluate(Value, "value", inside, response);
        return inside == prediction ? result : result + (SlopeAt(inside, response) * (prediction - inside));
    }

    /// <summary>The slope of <see cref="ValueAt"/>.</summary>
    internal double SlopeAt(double prediction, double response) =>
        Evaluate(Slope, "slope", Math.Clamp(prediction, Minimum, Maximum), response);

    /// <summary>
    /// How much the slope rises per unit, over a distance to either side. It stays clear of the ends of the range,
    /// where the slope may have a pole.
    /// </summary>
    internal double MeanCurvature(double prediction, double response, double distance)
    {
        double inside = Math.Clamp(prediction, Minimum, Maximum);
        double low = Math.Max(inside - distance, (inside + Minimum) / 2);
        double high = Math.Min(inside + distance, (inside + Maximum) / 2);
        double curvature = (SlopeAt(high, response) - SlopeAt(low, response)) / (high - low);
        return curvature is > 0 and < double.PositiveInfinity ? curvature : 0;
    }

    private double Evaluate(Func<double, double, double> formula, string name, double prediction, double response)
    {
        double result = formula(prediction, response);
        return double.IsNaN(result) ? Limit(formula, name, prediction, response) : result;
    }

    private double Limit(Func<double, double, double> formula, string name, double prediction, double response)
    {
        double result = double.NaN;
        if (prediction == Minimum)
        {
            result = formula(Math.BitIncrement(prediction + JustInside), response);
        }
        else if (prediction == Maximum)
        {
            result = formula(Math.BitDecrement(prediction - JustInside), response);
        }

        if (double.IsNaN(result) && !double.IsNaN(prediction))
        {
            throw new ArithmeticException(
                Invariant(
                    $"The {name} of {Title} is NaN at the prediction {prediction} and the response {response}. If it is defined only on a range, give its Minimum or Maximum."
                )
            );
        }

        return result;
    }
}
