using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>The pictures of a portfolio: its frontier, and its wealth out of sample.</summary>
internal static class PortfolioCharts
{
    /// <summary>Over a wider range of wealth, a linear axis would flatten the early years.</summary>
    private const double LongestLinearGrowth = 20;

    /// <summary>The names of more assets than this would cover each other.</summary>
    private const int MostNamed = 15;

    public static PlotModel Frontier(IReadOnlyList<PortfolioResult> results)
    {
        var first = results[0];
        var goals = first.Goals;
        var risk = goals.Risk;

        // A tail of one period's losses has no yearly figure.
        bool isYearly = goals.IsAnnual && risk.Power == 2;
        string unit = isYearly ? ", yearly" : "";
        (double X, double Y) Place(double own, double mean) =>
            isYearly
                ? (risk.Size(own) * goals.RootOfYear!.Value, mean * goals.PeriodsPerYear!.Value)
                : (risk.Size(own), mean);
        var model = Chart.Plot("The efficient frontier", risk.SizeName + unit, "return" + unit, legend: true);
        var assets = Array.ConvertAll(first.Assets, asset => Place(asset.Risk, asset.Return));
        Dots(model, "assets", OxyColors.Gray, assets, MarkerType.Circle, size: 2.5);
        foreach (int asset in assets.Length <= MostNamed ? Enumerable.Range(0, assets.Length) : [])
        {
            model.Annotations.Add(
                new TextAnnotation
                {
                    Text = Chart.Label(first.Names[asset]),
                    TextPosition = new DataPoint(assets[asset].X, assets[asset].Y),
                    TextColor = OxyColors.Gray,
                    FontSize = 9,
                    Offset = new ScreenVector(0, -4),
                    StrokeThickness = 0,
                    ClipByXAxis = false,
                    ClipByYAxis = false,
                }
            );
        }

        foreach (var (index, each) in results.Index())
        {
            var color = Chart.Colors[index % Chart.Colors.Count];
            model.Line(each.Estimator, color, each.Frontier!.Select(point => Place(point.Risk, point.Return)));
            Dots(
                model,
                index == 0 ? "chosen" : null,
                color,
                [Place(each.Objective, each.Return!.Value)],
                MarkerType.Diamond,
                size: 7
            );
        }

        return model;
    }

    public static PlotModel Wealth(IReadOnlyList<PortfolioResult> results)
    {
        var test = results[0].Backtest!;
        double[]? days = test.Labels is { Kind: LabelKind.Date } labels ? labels.Positions : null;
        var model = Chart.Plot("Wealth out of sample", days is null ? "period" : "year", "wealth", legend: true);
        var all = results.SelectMany(each => (each.Walk ?? each.Test!).Wealth).Concat(test.Equal.Wealth).ToList();
        if (all.Min() > 0 && all.Max() > LongestLinearGrowth * all.Min())
        {
            model.Axes[1] = Chart.Axis(new LogarithmicAxis(), AxisPosition.Left, "wealth");
        }

        IEnumerable<(double, double)> Curve(PortfolioPerformance performance) =>
            performance
                .Wealth.Prepend(1)
                .Select((wealth, i) => (days is null ? test.Start + i : NumberDates.InYears(days[i]), wealth));
        model.Line("equal weights", OxyColors.Gray, Curve(test.Equal), thickness: 1.5);
        foreach (var (index, each) in results.Index())
        {
            model.Line(each.Estimator, Chart.Colors[index % Chart.Colors.Count], Curve(each.Walk ?? each.Test!));
        }

        return model;
    }

    private static void Dots(
        PlotModel model,
        string? title,
        OxyColor color,
        (double, double)[] points,
        MarkerType marker,
        double size
    )
    {
        var dots = model.Line(title, color, points);
        dots.LineStyle = LineStyle.None;
        dots.MarkerType = marker;
        dots.MarkerSize = size;
    }
}
