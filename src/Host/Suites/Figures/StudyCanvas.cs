using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using SparseSimplex.Files.Charts;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>What the figures of one study share: its panels, its entrants in order, and the axis of a metric.</summary>
internal sealed class StudyCanvas(StudyResults results, EntrantStyles styles)
{
    public const int MostPanels = 12;

    /// <summary>The least pixels between the ticks of an upright logarithmic axis.</summary>
    public const double TickSpacing = 30;

    /// <summary>
    /// Curves are set apart by so many pixels, and all of them by at most this share of a panel's width.
    /// </summary>
    private const double Dodge = 6;
    private const double DodgedShare = 0.075;

    /// <summary>With more entrants than this, each panel takes the whole width of the page.</summary>
    private const int Crowd = 8;

    /// <summary>The pixels that an entrant adds to a panel's legend.</summary>
    private const int LegendHeight = 8;

    /// <summary>An axis spans at least this share of its values, so that ties within rounding stay ties.</summary>
    private const double LeastRange = 1e-3;

    /// <summary>Positive values that span this factor get a logarithmic axis.</summary>
    private const double WideSpan = 1000;

    private double WidestDodge => Math.Min(Dodge * Entrants.Count, DodgedShare * PanelWidth);

    private int PanelWidth => Entrants.Count > Crowd ? 2 * Chart.Width : Chart.Width;

    public StudyResults Results => results;

    public EntrantStyles Styles => styles;

    /// <summary>In the suite's order.</summary>
    public IReadOnlyList<Standing> Entrants { get; } =
    [.. results.Ranking.OrderBy(standing => styles.PlaceOf(standing.Label))];

    public XElement ToSvg(Figure figure) =>
        Chart.ToSvg(
            figure.Panels,
            perRow: 2 * Chart.Width / PanelWidth,
            PanelWidth,
            Chart.Height + (LegendHeight * Entrants.Count)
        );

    /// <summary>The number of values that a column of the grid takes.</summary>
    public int Variety(string column) =>
        results.Cells.Select(cell => cell.Values.GetValueOrDefault(column)).Distinct().Count();

    /// <summary>A figure with a panel for each combination of the varying columns, but for the given ones.</summary>
    public Figure Panels(
        string name,
        string caption,
        string?[] except,
        Func<IGrouping<string, Row>, IEnumerable<PlotModel>> draw
    )
    {
        string[] varying = [.. results.Columns.Where(column => !except.Contains(column) && Variety(column) > 1)];
        var groups = results.Rows.GroupBy(row =>
            Cell.Describe(row.Cell.Values.Where(entry => varying.Contains(entry.Key)))
        );
        List<PlotModel> panels = [.. groups.SelectMany(draw).Take(MostPanels + 1)];
        string cut =
            panels.Count > MostPanels ? $" Only the first {MostPanels} panels are drawn; summary.csv has all." : "";
        return new Figure(name, caption + cut, [.. panels.Take(MostPanels)]);
    }

    /// <summary>The entrants that have rows in a panel, with those rows.</summary>
    public IEnumerable<(Standing Entrant, List<Row> Rows)> ByEntrant(IEnumerable<Row> panel)
    {
        var byLabel = panel.ToLookup(row => row.Label);
        return Entrants
            .Where(entrant => byLabel.Contains(entrant.Label))
            .Select(entrant => (entrant, byLabel[entrant.Label].ToList()));
    }

    /// <summary>
    /// The pixels by which an entrant is moved sideways, so that equal values do not hide each other.
    /// </summary>
    public double ShiftOf(Standing entrant)
    {
        int place = Entrants.TakeWhile(other => other.Label != entrant.Label).Count();
        return (place - ((Entrants.Count - 1) / 2.0)) * WidestDodge / Entrants.Count;
    }

    /// <summary>A chart whose vertical axis is a metric's.</summary>
    public PlotModel Plot(string title, string x, string metric, bool logX = false)
    {
        var model = Chart.Plot(title, x, metric, legend: true, logX);
        model.Axes[0].MinimumDataMargin = model.Axes[0].MaximumDataMargin = WidestDodge / 2;
        model.Axes[1] = AxisOf(metric, AxisPosition.Left);
        return model;
    }

    /// <summary>A curve of means with their standard errors, on a chart from <see cref="Plot"/>.</summary>
    public void DrawMeans(
        PlotModel model,
        string label,
        string? title,
        List<(double X, Summary Value)> points,
        double shift
    )
    {
        double Y(double value) => Placed(model.Axes[1], value);

        styles.Draw(model, label, title, points.Select(point => (point.X, Y(point.Value.Mean))), shift);

        // The error bars are one line, which NaN breaks between them.
        List<(double X, double Y)> ends = [];
        foreach (var (x, value) in points.Where(point => point.Value.Error > 0))
        {
            ends.AddRange((x, Y(value.Mean - value.Error)), (x, Y(value.Mean + value.Error)), (double.NaN, double.NaN));
        }

        var bars = styles.Draw(model, label, null, ends, shift);
        bars.MarkerType = MarkerType.None;
        bars.Dashes = null;
        bars.StrokeThickness = 1;
    }

    public Axis AxisOf(string metric, AxisPosition position)
    {
        double[] values = [.. results.Rows.Select(row => row[metric]).OfType<double>().DefaultIfEmpty()];
        if (results.Describe(metric).IsShare || values.All(value => value is 0 or 1))
        {
            return Chart.ShareAxis(position, metric);
        }

        double[] positive = [.. values.Where(value => value > 0)];
        if (values.Min() >= 0 && positive.Max() > WideSpan * positive.Min() && values.Max() != 1)
        {
            return Chart.Axis(
                new ZeroedLogarithmicAxis(positive.Min())
                {
                    IntervalLength = position == AxisPosition.Left ? TickSpacing : 2 * TickSpacing,
                },
                position,
                positive.Length < values.Length ? $"{metric} (zeros at the least value)" : metric
            );
        }

        return Chart.Axis(new LinearAxis { MinimumRange = LeastRange * values.Max(Math.Abs) }, position, metric);
    }

    /// <summary>A value as it can be drawn on an axis: a logarithmic one has no place for zero or less.</summary>
    public static double Placed(Axis axis, double value) =>
        axis is ZeroedLogarithmicAxis log ? Math.Max(value, log.Least) : value;

    private sealed class ZeroedLogarithmicAxis(double least) : LogarithmicAxis
    {
        public double Least => least;
    }
}
