using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using SparseSimplex.Files.Charts;

namespace SparseSimplex.Jobs.Results;

/// <summary>Draws a path: its own weights and the criterion against the tuning value, with the chosen point.</summary>
internal sealed class PathChart
{
    private const int MostNamed = 8;
    private const int MostLines = 200;

    /// <summary>Values that span this factor get a logarithmic axis.</summary>
    private const double WideSpan = 30;

    private readonly JobResult result;
    private readonly ScoredPath path;
    private readonly string axis;
    private readonly double[] places;
    private readonly bool isLogarithmic;

    public PathChart(JobResult result)
    {
        this.result = result;
        path = result.Outcome.Path!;
        string? name = PathFile
            .TuningNames(path)
            .FirstOrDefault(name => path.Points.All(point => point.Own.Tuning.ContainsKey(name)));
        axis = name ?? "step";
        places = [.. path.Points.Select((point, step) => name is null ? step + 1 : point.Own.Tuning[name])];
        double least = places.Where(place => place > 0).DefaultIfEmpty(double.PositiveInfinity).Min();
        isLogarithmic = name is not null && places.Min() >= 0 && places.Max() > WideSpan * least;
        if (isLogarithmic && places.Contains(0))
        {
            places = Array.ConvertAll(places, place => place == 0 ? least / 2 : place);
            axis += " (the first point is 0)";
        }
    }

    public PlotModel[] Panels() => [Weights(), Criterion()];

    private PlotModel Weights()
    {
        var model = Plot($"{result.Estimator}: the path, before any refit", "weight", legend: true);
        var chosen = path.Points[path.Chosen].Own;
        int[] named = [.. chosen.RankedSupport().Take(MostNamed)];
        double Largest(int j) => path.Points.Max(point => point.Own.Weights.Span[j]);
        IEnumerable<(double, double)> Line(int j) => places.Zip(path.Points.Select(point => point.Own.Weights.Span[j]));

        var others = path.Points.SelectMany(point => point.Own.Support()).Except(named).OrderByDescending(Largest);
        foreach (var (index, j) in others.Take(MostLines).Index())
        {
            model.Line(index == 0 ? "others" : null, OxyColors.Silver, Line(j), thickness: 1);
        }

        foreach (var (index, j) in named.Index())
        {
            var line = model.Line(result.Names[j], Chart.Colors[index], Line(j));
            line.MarkerType = places.Length == 1 ? MarkerType.Circle : MarkerType.None;
        }

        return model;
    }

    private PlotModel Criterion()
    {
        string name = path.Rule switch
        {
            Selection.Ric => "risk inflation criterion",
            Selection.Holdout => "held-out risk",
            Selection.CrossValidation => "cross-validated risk",
            _ => "risk",
        };
        var model = Plot(
            $"{result.Estimator}: chosen with {path.Points[path.Chosen].Answer.Nonzero} weights",
            name,
            legend: false
        );
        var points = places
            .Zip(path.Points.Select(point => point.Criterion))
            .Where(point => double.IsFinite(point.Second));
        double[] values = [.. points.Select(point => point.Second).DefaultIfEmpty()];
        if (values.Min() > 0 && values.Max() > WideSpan * values.Min())
        {
            model.Axes[1] = Chart.Axis(new LogarithmicAxis(), AxisPosition.Left, name);
        }

        var line = model.Line(null, Chart.Colors[0], points);
        line.MarkerType = MarkerType.Circle;
        line.MarkerSize = 2.5;
        return model;
    }

    private PlotModel Plot(string title, string y, bool legend)
    {
        var model = Chart.Plot(title, axis, y, legend, logX: isLogarithmic);
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = places[path.Chosen],
                Color = OxyColors.Black,
                Text = "chosen",
                TextPadding = 2,
                TextMargin = 8,
                TextOrientation = AnnotationTextOrientation.Vertical,
            }
        );
        return model;
    }
}
