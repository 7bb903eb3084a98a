using static System.FormattableString;

namespace SparseSimplex.Fitting;

/// <summary>
/// Tests that a plugin's function is convex and that its slope belongs to it. Otherwise a gap of zero would prove
/// nothing.
/// </summary>
internal static class LossShape
{
    private const int SampledRows = 12;

    /// <summary>The predictions lie at the full distance from the response, at half of it, and so on.</summary>
    private const int Halvings = 16;

    /// <summary>Each has a close neighbour, which exposes a slope that is only a little off.</summary>
    private const double Neighbour = 0.999;

    /// <summary>
    /// What a formula may lose to rounding: of its largest number, and of the ones that cancel inside it.
    /// </summary>
    private const double Rounding = 1e-11;
    private const double UnitRounding = 1e-14;

    /// <summary>Tries some rows of the data, over the predictions that their components allow.</summary>
    public static void Require(PointwiseLoss loss)
    {
        var function = loss.Function;
        for (int row = 0; row < loss.Rows; row += 1 + (loss.Rows / SampledRows))
        {
            double response = loss.Response.Span[row];
            double reach = 0;
            for (int j = 0; j < loss.Components; j++)
            {
                reach = Math.Max(reach, Math.Abs(loss.Design[row, j] - response));
            }

            try
            {
                if (Fault(function, response, reach) is { } fault)
                {
                    throw new PluginException($"No fit can be trusted under {function.Title}: {fault}.");
                }
            }
            catch (Exception failure) when (failure is not PluginException)
            {
                throw new PluginException(
                    $"No fit is possible under {function.Title}: {PluginException.Explain(failure)}.",
                    failure
                );
            }
        }
    }

    /// <summary>What is wrong with the function within a distance of a response, as a clause; or null.</summary>
    public static string? Fault(LossFunction function, double response, double reach)
    {
        List<Sample> samples = [];
        foreach (double point in Points(response, reach))
        {
            if (point > function.Minimum && point < function.Maximum)
            {
                samples.Add(new Sample(point, function.ValueAt(point, response), function.SlopeAt(point, response)));
            }
        }

        samples.RemoveAll(sample => !double.IsFinite(sample.Value + sample.Slope));
        double largestValue = 0;
        double largestSlope = 0;
        foreach (var sample in samples)
        {
            largestValue = Math.Max(largestValue, Math.Abs(sample.Value) + Math.Abs(sample.Slope * sample.Point));
            largestSlope = Math.Max(largestSlope, Math.Abs(sample.Slope));
        }

        double slack = (Rounding * largestValue) + UnitRounding;
        for (int i = 1; i < samples.Count; i++)
        {
            var low = samples[i - 1];
            var high = samples[i];
            string Place() =>
                Invariant(
                    $"for the response {response:G6}, between the predictions {low.Point:G6} and {high.Point:G6}"
                );
            if (high.Slope < low.Slope - (Rounding * largestSlope) - UnitRounding)
            {
                return Invariant(
                    $"{Place()}, its slope falls from {low.Slope:G6} to {high.Slope:G6}. It must be convex, with the slope taken by the prediction"
                );
            }

            double distance = high.Point - low.Point;
            double rise = high.Value - low.Value;
            if (rise < (low.Slope * distance) - slack || rise > (high.Slope * distance) + slack)
            {
                return Invariant(
                    $"{Place()}, its value changes at the rate {rise / distance:G6}, and its slopes are {low.Slope:G6} and {high.Slope:G6}. The slope must be the value's derivative by the prediction"
                );
            }
        }

        return null;
    }

    /// <summary>In ascending order.</summary>
    private static IEnumerable<double> Points(double response, double reach)
    {
        for (int halving = 0; halving <= Halvings; halving++)
        {
            yield return response - Math.ScaleB(reach, -halving);
            yield return response - Math.ScaleB(Neighbour * reach, -halving);
        }

        yield return response;
        for (int halving = Halvings; halving >= 0; halving--)
        {
            yield return response + Math.ScaleB(Neighbour * reach, -halving);
            yield return response + Math.ScaleB(reach, -halving);
        }
    }

    private readonly record struct Sample(double Point, double Value, double Slope);
}
