using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SparseSimplex.Files.Charts;

/// <summary>The largest weights as bars.</summary>
internal static class WeightBars
{
    /// <summary>
    /// Beyond the first number of bars their names are set smaller, and beyond the second they are left out.
    /// </summary>
    private const int RoomyBars = 15;
    private const int MostBars = 25;

    public static PlotModel Plot(string title, IReadOnlyList<string> components, Estimate estimate)
    {
        int[] ranked = estimate.RankedSupport();
        string cut = ranked.Length > MostBars ? $"the largest {MostBars} of " : "";
        var model = Chart.Blank($"{title}: {cut}{ranked.Length} {(ranked.Length == 1 ? "weight" : "weights")}");
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            FontSize = ranked.Length > RoomyBars ? 9 : 12,
            GapWidth = 0.4,
        };
        var bars = new BarSeries { FillColor = Chart.Colors[0] };
        foreach (int j in ranked.Take(MostBars))
        {
            names.Labels.Add(Chart.Label(components[j]));
            bars.Items.Add(new BarItem(estimate.Weights.Span[j]));
        }

        model.Axes.Add(names);
        model.Axes.Add(Chart.Axis(new LinearAxis { Minimum = 0 }, AxisPosition.Bottom, "weight"));
        model.Series.Add(bars);
        return model;
    }
}
