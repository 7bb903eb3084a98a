using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SparseSimplex.Files.Charts;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>Chooses the figures that a study's grid and metrics allow, and draws those of the paper's kinds.</summary>
internal sealed class StudyFigures
{
    private readonly StudyCanvas canvas;
    private readonly StudyResults results;
    private readonly EntrantStyles styles;

    /// <summary>
    /// The column along the horizontal axis: the amount of data if that varies, else the one of most values.
    /// </summary>
    private readonly string? axis;

    public StudyFigures(StudyResults results, EntrantStyles styles)
    {
        this.results = results;
        this.styles = styles;
        canvas = new StudyCanvas(results, styles);
        axis = results
            .Columns.Where(column => results.Cells.All(cell => cell.Number(column) is not null) && MakesCurves(column))
            .OrderByDescending(column => column is "n" or "oversampling")
            .ThenByDescending(canvas.Variety)
            .FirstOrDefault();
    }

    /// <summary>The figures that show the ranked metric, and change with it.</summary>
    public IEnumerable<Figure> OfMetric()
    {
        string metric = results.Metric;
        if (!results.Has(metric))
        {
            yield break;
        }

        foreach (var figure in new ParameterCurves(canvas).All())
        {
            yield return figure;
        }

        yield return axis is null ? Boxes(metric) : Curves(metric, axis);
        if (metric != BuiltInMetric.Seconds)
        {
            yield return new Figure(
                "time",
                $"The mean of {metric} over the whole study, against the median time of a fit.",
                [AgainstTime()]
            );
        }

        // A metric of yes or no has no distances to draw.
        if (metric != BuiltInMetric.Seconds && results.Rows.Any(row => row[metric] is not (null or 0 or 1)))
        {
            yield return new Profiles(canvas).OfMetric();
        }
    }

    /// <summary>The figures that stay, whichever metric a reader picks.</summary>
    public IEnumerable<Figure> Others()
    {
        bool isExact = results.Metric == BuiltInMetric.Recovered;
        if (results.Has(BuiltInMetric.Seconds))
        {
            yield return new Profiles(canvas).OfTime();
        }

        if (axis == "n" && canvas.Variety("s") > 1 && results.Has(BuiltInMetric.Mcc))
        {
            yield return isExact
                ? Contours(BuiltInMetric.Recovered, [0.75, 0.99])
                : Contours(BuiltInMetric.Mcc, [0.7, 0.8, 0.9, 0.95]);
        }

        if (axis is not null && results.Has(BuiltInMetric.RankFound) && results.Metric != BuiltInMetric.RankFound)
        {
            yield return isExact ? Boxes(BuiltInMetric.LogError) : Curves(BuiltInMetric.RankFound, axis);
        }

        if (results.Has(BuiltInMetric.Sharpe))
        {
            const string Caption =
                "The Sharpe ratio on the held-out returns, against the l2 norm of the weights. Sparser portfolios lie to the right.";
            yield return canvas.Panels("sharpe", Caption, [axis], panel => [Sharpe(panel)]);
        }
    }

    /// <summary>The figure of the iterates, if any were recorded.</summary>
    public Figure? Trace() =>
        results.Rows.Any(row => row.Record.Trace is not null) ? new TraceCurves(canvas).Draw() : null;

    private static IEnumerable<(double X, Summary Value)> Means(IEnumerable<Row> rows, string column, string metric) =>
        rows.GroupBy(
                row => row.Cell.Number(column)!.Value,
                (x, own) => (X: x, Value: StudyResults.Summarize(own, metric))
            )
            .Where(point => point.Value.Count > 0)
            .OrderBy(point => point.X);

    /// <summary>The n from which the means stay at or above a level; or NaN if they never do, or always.</summary>
    private static double Crossing(IEnumerable<Row> rows, string metric, double level)
    {
        var points = Means(rows, "n", metric).ToList();
        int last = points.FindLastIndex(point => point.Value.Mean < level);
        if (last < 0 || last == points.Count - 1)
        {
            return double.NaN;
        }

        var below = points[last];
        var above = points[last + 1];
        return double.Lerp(below.X, above.X, (level - below.Value.Mean) / (above.Value.Mean - below.Value.Mean));
    }

    /// <summary>Whether some cells differ in this column alone.</summary>
    private bool MakesCurves(string column) =>
        results
            .Cells.DistinctBy(cell => new Cell(new(cell.Values.Where(entry => entry.Key != column))).Canonical)
            .Count() < results.Cells.Count;

    private Figure Curves(string metric, string column)
    {
        PlotModel Draw(IGrouping<string, Row> panel)
        {
            var model = canvas.Plot(panel.Key, column, metric);
            foreach (var (entrant, rows) in canvas.ByEntrant(panel))
            {
                canvas.DrawMeans(
                    model,
                    entrant.Label,
                    entrant.Marked,
                    [.. Means(rows, column, metric)],
                    canvas.ShiftOf(entrant)
                );
            }

            return model;
        }

        string caption = $"The mean of {metric}, with its standard error. The curves are set a little apart sideways.";
        return canvas.Panels(metric, caption, [column], panel => [Draw(panel)]);
    }

    private Figure Contours(string metric, double[] levels)
    {
        PlotModel Draw(IGrouping<string, Row> panel, double level)
        {
            var model = Chart.Plot(
                FormattableString.Invariant($"{metric} {level} {panel.Key}"),
                "n",
                "s",
                legend: true
            );
            foreach (var (entrant, rows) in canvas.ByEntrant(panel))
            {
                var points = rows.GroupBy(
                    row => row.Cell.Number("s") ?? double.NaN,
                    (s, own) => (X: Crossing(own, metric, level), Y: s)
                );
                styles.Draw(
                    model,
                    entrant.Label,
                    entrant.Marked,
                    points.Where(point => double.IsFinite(point.X + point.Y)).OrderBy(point => point.Y)
                );
            }

            return model;
        }

        string caption =
            $"For each s, the n from which the mean of {metric} stays at or above a level. Further left is better.";
        return canvas.Panels($"{metric}-contours", caption, ["n", "s"], panel =>
            levels.Select(level => Draw(panel, level))
        );
    }

    // The boxes lie on their sides, so that each has its entrant's name beside it.
    private Figure Boxes(string metric)
    {
        PlotModel Draw(IGrouping<string, Row> panel)
        {
            var model = Chart.Blank(panel.Key);
            var names = new CategoryAxis
            {
                Position = AxisPosition.Left,
                StartPosition = 1,
                EndPosition = 0,
                Key = "names",
                IsTickCentered = true,
            };
            var scale = canvas.AxisOf(metric, AxisPosition.Bottom);
            scale.Key = "scale";
            model.Axes.Add(names);
            model.Axes.Add(scale);
            foreach (var (entrant, rows) in canvas.ByEntrant(panel))
            {
                double[] values =
                [
                    .. rows.Select(row => row[metric])
                        .OfType<double>()
                        .Select(value => StudyCanvas.Placed(scale, value)),
                ];
                var color = styles.Color(entrant.Label);
                var box = new BoxPlotSeries
                {
                    Stroke = color,
                    Fill = OxyColor.FromAColor(90, color),
                    BoxWidth = 0.5,
                    XAxisKey = names.Key,
                    YAxisKey = scale.Key,
                };
                if (values.Length > 0)
                {
                    double[] five = MathNet.Numerics.Statistics.Statistics.FiveNumberSummary(values);
                    box.Items.Add(new BoxPlotItem(names.Labels.Count, five[0], five[1], five[2], five[3], five[4]));
                }

                names.Labels.Add(Chart.Label(EntrantStyles.Shortened(entrant.Marked)));
                model.Series.Add(box);
            }

            names.Minimum = -0.5;
            names.Maximum = names.Labels.Count - 0.5;
            return model;
        }

        return canvas.Panels(
            "box-plots",
            $"{metric} in all trials: quartiles, and whiskers to the extremes.",
            [],
            panel => [Draw(panel)]
        );
    }

    private PlotModel Sharpe(IGrouping<string, Row> panel)
    {
        static double Mean(IEnumerable<Row> rows, string metric) => StudyResults.Summarize(rows, metric).Mean;

        var model = Chart.Plot(panel.Key, "l2 norm", "Sharpe ratio", legend: true);
        foreach (var (entrant, rows) in canvas.ByEntrant(panel))
        {
            var points = rows.GroupBy(
                row => row.Cell,
                (_, own) => (X: Mean(own, BuiltInMetric.Norm), Y: Mean(own, BuiltInMetric.Sharpe))
            );
            styles.Draw(
                model,
                entrant.Label,
                entrant.Marked,
                points.Where(point => double.IsFinite(point.X + point.Y)).Order()
            );
        }

        return model;
    }

    private PlotModel AgainstTime()
    {
        var model = canvas.Plot("", "seconds", results.Metric, logX: true);
        (double X, double Y) PointOf(Standing standing) =>
            (standing.Seconds, StudyCanvas.Placed(model.Axes[1], standing.Value.Mean));

        foreach (var family in Family.Of(canvas.Entrants))
        {
            model.Line(null, OxyColors.Silver, family.Members.Select(member => PointOf(member.Entrant)), thickness: 1);
        }

        foreach (var entrant in canvas.Entrants)
        {
            styles.Draw(model, entrant.Label, entrant.Marked, [PointOf(entrant)]).MarkerSize = 5.5;
        }

        return model;
    }
}
