using OxyPlot;
using OxyPlot.Axes;
using SparseSimplex.Files.Charts;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>
/// Dolan and Moré's performance profiles: the share of instances on which an entrant is within some distance of the
/// best there. An instance that it left unanswered is within none.
/// </summary>
internal sealed class Profiles(StudyCanvas canvas)
{
    /// <summary>A curve has at most about so many steps.</summary>
    private const int MostSteps = 200;

    /// <summary>The places along the axis where a marker may stand.</summary>
    private const int Spots = 48;

    /// <summary>Ratios up to this are drawn on a linear axis.</summary>
    private const double NarrowRatio = 10;
    private const double LeastEnd = 1.001;

    /// <summary>Values within this share of each other differ by rounding alone.</summary>
    private const double Tie = 1e-9;

    private readonly StudyResults results = canvas.Results;

    public Figure OfTime() =>
        new(
            "time-profile",
            "The performance profile of time: the share of instances that an entrant finished within a multiple of the fastest time there. A fit that stopped at a limit has not finished.",
            [Draw("time over the fastest", row => row.IsSolved ? row[BuiltInMetric.Seconds] : null, isRatio: true)]
        );

    public Figure OfMetric()
    {
        string metric = results.Metric;
        double sign = results.HigherIsBetter ? -1 : 1;
        var model = metric switch
        {
            BuiltInMetric.LogError when sign > 0 => Draw(
                "error over the least",
                row => row[metric] is { } power ? Math.Pow(10, power) : null,
                isRatio: true
            ),
            _ when sign > 0 && !results.Rows.Any(row => row[metric] <= 0) => Draw(
                $"{metric} over the least",
                row => row[metric],
                isRatio: true
            ),
            _ => Draw($"distance from the best {metric}", row => sign * row[metric], isRatio: false),
        };
        return new Figure(
            "profile",
            $"The performance profile of {metric}: the share of instances on which an entrant is within a given distance of the best there.",
            [model]
        );
    }

    /// <summary>The corners of the staircase, from the axis's start to its end.</summary>
    private static List<(double X, double Y)> Steps(double[] sorted, int instances, double start, double end)
    {
        List<(double X, double Y)> corners = [(start, (double)sorted.Count(distance => distance <= start) / instances)];
        int stride = 1 + (sorted.Length / MostSteps);
        for (int i = 0; i < sorted.Length; i++)
        {
            if (sorted[i] > start && (i % stride == 0 || i == sorted.Length - 1))
            {
                corners.AddRange((sorted[i], corners[^1].Y), (sorted[i], (i + 1.0) / instances));
            }
        }

        corners.Add((end, corners[^1].Y));
        return corners;
    }

    /// <param name="title">The horizontal axis.</param>
    /// <param name="cost">A number that is better when lower, or null for no answer.</param>
    /// <param name="isRatio">Whether to divide by the best, and not to subtract it.</param>
    private PlotModel Draw(string title, Func<Row, double?> cost, bool isRatio)
    {
        var best = results
            .Rows.GroupBy(row => (row.Cell, row.Trial))
            .ToDictionary(instance => instance.Key, instance => instance.Min(cost));
        double start = isRatio ? 1 : 0;
        double? Distance(Row row)
        {
            if (cost(row) is not { } own || best[(row.Cell, row.Trial)] is not { } least)
            {
                return null;
            }

            if (own - least <= Tie * Math.Abs(least))
            {
                return start;
            }

            return isRatio ? own / least : own - least;
        }

        double farthest = results.Rows.Select(Distance).Where(distance => distance is > 0 and < double.MaxValue).Max()
            ?? start;
        double end = farthest > start ? Math.Max(farthest, isRatio ? LeastEnd : 0) : start + 1;
        bool isLogarithmic = isRatio && end > NarrowRatio;
        var model = Chart.Plot("", title, "", legend: true, isLogarithmic);
        model.Axes[1] = Chart.ShareAxis(AxisPosition.Left, "share of instances");
        double[] spots = isLogarithmic
            ? PathParameters.Grid(start, end, Spots)
            : [.. Enumerable.Range(0, Spots).Select(i => double.Lerp(start, end, i / (Spots - 1.0)))];
        foreach (var entrant in canvas.Entrants)
        {
            double[] sorted = [.. entrant.Rows.Select(Distance).OfType<double>().Where(double.IsFinite).Order()];
            var corners = Steps(sorted, best.Count, start, end);
            canvas.Styles.DrawDense(
                model,
                entrant,
                corners,
                [.. spots.Select(x => (x, corners.FindLast(corner => corner.X <= x).Y))]
            );
        }

        return model;
    }
}
