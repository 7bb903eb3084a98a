using OxyPlot;
using OxyPlot.Axes;
using SparseSimplex.Files.Charts;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>Draws how far each entrant's risk is above the optimum, against its own time.</summary>
internal sealed class TraceCurves(StudyCanvas canvas)
{
    /// <summary>The times at which a curve is taken.</summary>
    private const int Moments = 48;

    /// <summary>A distance under this share of the largest risk is rounding, and is drawn there.</summary>
    private const double Rounding = 1e-16;

    /// <summary>The clock's resolution, in seconds.</summary>
    private const double Tick = 1e-7;

    public Figure Draw()
    {
        bool isKnown = canvas.Results.Rows.All(row => row.Record.Trace is not { Optimum: null });
        string caption =
            "The risk less the optimum against time, as the median over the trials. Scoring is off the clock. A curve ends at the median time of its fits, and one that reaches rounding ends on the floor. A sparse method may pass the optimum on its way."
            + (
                isKnown
                    ? ""
                    : " Where the optimum is not known, the lowest risk that any entrant reached stands for it."
            );
        return canvas.Panels("trace", caption, [], panel => [Draw(panel)]);
    }

    private static double Median(IEnumerable<double> values) => Scatter.Median([.. values.Order()]);

    /// <summary>The risk of the last point by some time, or infinity before the first.</summary>
    private static double RiskAt(FitTrace trace, double seconds)
    {
        int reached = trace.Seconds.Count(time => time <= seconds);
        return reached == 0 ? double.PositiveInfinity : trace.Objectives[reached - 1];
    }

    private PlotModel Draw(IGrouping<string, Row> panel)
    {
        var model = Chart.Plot(panel.Key, "seconds", "", legend: true, logX: true);
        model.Axes[1] = Chart.Axis(
            new LogarithmicAxis { IntervalLength = StudyCanvas.TickSpacing },
            AxisPosition.Left,
            "risk − optimum"
        );
        List<Row> traced =
        [
            .. panel.Where(row =>
                row.Record.Trace is { Seconds.Count: > 0 } trace && trace.Seconds.Count == trace.Objectives.Count
            ),
        ];
        var lowest = traced
            .GroupBy(row => (row.Cell, row.Trial))
            .ToDictionary(
                instance => instance.Key,
                instance => instance.Min(row => row.Record.Trace!.Objectives.Min())
            );
        double floor = Math.Max(
            1e-300,
            Rounding * traced.Select(row => Math.Abs(row.Record.Trace!.Objectives[^1])).DefaultIfEmpty().Max()
        );

        double Excess(Row row, double seconds)
        {
            var trace = row.Record.Trace!;
            return Math.Max(floor, RiskAt(trace, seconds) - (trace.Optimum ?? lowest[(row.Cell, row.Trial)]));
        }

        foreach (var (entrant, rows) in canvas.ByEntrant(traced))
        {
            double first = Math.Max(Tick, Median(rows.Select(row => row.Record.Trace!.Seconds[0])));
            double last = Math.Max(Tick, Median(rows.Select(row => row.Record.Trace!.Seconds[^1])));
            var times = first < last ? PathParameters.Grid(first, last, Moments)[..^1] : [];
            List<(double X, double Y)> points =
            [
                .. times
                    .Select(time => (X: time, Y: Median(rows.Select(row => Excess(row, time)))))
                    .Where(point => double.IsFinite(point.Y)),
            ];
            points.Add((last, Median(rows.Select(row => Excess(row, double.PositiveInfinity)))));
            canvas.Styles.DrawDense(model, entrant, points, points);
            canvas.Styles.Draw(model, entrant.Label, null, [points[^1]]);
        }

        return model;
    }
}
