using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// Shows the effect, and draws the treated unit beside its control, and their gap among the placebos.
/// </summary>
internal sealed class ControlView(ControlResult result) : ResultView(result)
{
    public override Captions Captions => new("donor", Gap: "solver's gap");

    public override IEnumerable<Statistic> Statistics
    {
        get
        {
            yield return new("effect", "effect", result.Effect, IsCompared: true);
            if (result.StandardError is { } error)
            {
                yield return new("standard_error", "standard error", error, IsCompared: true)
                {
                    Remark = "from placebos",
                };
            }

            if (result.Intercept is { } intercept)
            {
                yield return new("intercept", "intercept", intercept);
            }

            if (result.PValue is { } pValue)
            {
                yield return new("p_value", "placebo p-value", pValue, IsCompared: true);
            }

            foreach (var statistic in Conformal().Concat(Predictors()).Concat(TimeWeights()))
            {
                yield return statistic;
            }

            var rows = result.Path.Select(
                double[] (period) => [period.Time, period.Actual, period.Synthetic, period.Gap]
            );
            yield return Statistic.Table("path", ["time", "actual", "synthetic", "gap"], [.. rows]) with
            {
                MoreFields = (json, row) =>
                {
                    json.WriteString("label", result.Path[row].Label);
                    if (result.Path[row].Test is { } test)
                    {
                        json.WriteNumber("p_value", test.PValue);
                        json.WriteFinite("lower", test.Lower);
                        json.WriteFinite("upper", test.Upper);
                    }
                },
            };
        }
    }

    public override IEnumerable<PlotModel> Plot(ResultSet set)
    {
        var paths = Chart.Plot(
            $"{result.Treated} and its synthetic control",
            result.Axes.Time,
            result.Axes.Outcome,
            legend: true
        );
        var gaps = Chart.Plot("The gap between them", result.Axes.Time, "gap", legend: true);
        var times = result.Path.Select(period => period.Time);
        foreach (var (index, placebo) in result.Placebos.Index())
        {
            gaps.Line(index == 0 ? "placebos" : null, OxyColors.LightGray, times.Zip(placebo), thickness: 1);
        }

        paths.Line(result.Treated, OxyColors.Black, result.Path.Select(period => (period.Time, period.Actual)));
        foreach (var (index, control) in set.Results.Cast<ControlResult>().Index())
        {
            var color = Chart.Colors[index % Chart.Colors.Count];
            string label = set.IsCompared ? control.Estimator : "synthetic";
            var synthetic = paths.Line(label, color, control.Path.Select(period => (period.Time, period.Synthetic)));
            synthetic.LineStyle = LineStyle.Dash;
            DrawBand(gaps, control, color);
            gaps.Line(
                set.IsCompared ? label : result.Treated,
                color,
                control.Path.Select(period => (period.Time, period.Gap))
            );
        }

        PlotModel[] panels = [paths, gaps];
        foreach (var panel in panels)
        {
            panel.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Vertical,
                    X = result.Start,
                    Color = OxyColors.Gray,
                }
            );
        }

        return panels;
    }

    private static void DrawBand(PlotModel panel, ControlResult control, OxyColor color)
    {
        var bounded = control
            .Path.Where(period => double.IsFinite((period.Upper - period.Lower) ?? double.NaN))
            .ToList();
        if (bounded.Count == 0)
        {
            return;
        }

        var band = new AreaSeries
        {
            Title = FormattableString.Invariant($"{100 * control.Confidence:G4}% band"),
            Color = OxyColor.FromAColor(90, color),
            Fill = OxyColor.FromAColor(60, color),
            StrokeThickness = 1,
        };
        band.Points.AddRange(bounded.Select(period => new DataPoint(period.Time, period.Lower!.Value)));
        band.Points2.AddRange(bounded.Select(period => new DataPoint(period.Time, period.Upper!.Value)));
        panel.Series.Add(band);
        if (bounded is [var only])
        {
            panel.Line(
                null,
                band.Color,
                [(only.Time, only.Lower!.Value), (only.Time, only.Upper!.Value)],
                thickness: 6
            );
        }
    }

    private IEnumerable<Statistic> Conformal()
    {
        if (result.ConformalPValue is not { } pValue)
        {
            yield break;
        }

        yield return new("conformal_p_value", "conformal p-value", pValue, IsCompared: true);
        var tested = result.Path.Where(period => period.Test is not null).ToList();
        var rows = tested.Select(
            double[] (period) => [period.Gap, period.PValue!.Value, period.Lower!.Value, period.Upper!.Value]
        );
        yield return Statistic.Table(null, ["gap", "p-value", "lower", "upper"], [.. rows]) with
        {
            Label = FormattableString.Invariant($"conformal, {100 * result.Confidence:G4}%"),
            Names = [.. tested.Select(period => period.Label)],
        };
    }

    private IEnumerable<Statistic> Predictors()
    {
        if (result.Balance is not { } balance)
        {
            yield break;
        }

        string[] names = [.. balance.Select(row => row.Name)];
        yield return new("predictor_weights", null, double.NaN)
        {
            Names = names,
            Values = [.. balance.Select(row => row.Weight)],
        };
        var rows = balance.Select(double[] (row) => [row.Treated, row.Synthetic, row.DonorMean, row.Weight]);
        yield return Statistic.Table("balance", ["treated", "synthetic", "donor_mean", "weight"], [.. rows]) with
        {
            Label = "predictor",
            Names = names,
            NameColumn = "predictor",
        };
    }

    private IEnumerable<Statistic> TimeWeights()
    {
        if (result.Zeta is not { } zeta)
        {
            yield break;
        }

        yield return new("zeta", "zeta", zeta);
        var earlier = result.Path.Where(period => period.TimeWeight is not null).ToList();
        yield return new("time_weights", null, double.NaN)
        {
            Names = [.. earlier.Select(period => period.Label)],
            Values = [.. earlier.Select(period => period.TimeWeight!.Value)],
        };
        var used = earlier.FindAll(period => period.TimeWeight > 0);
        yield return Statistic.Table(
            null,
            ["weight"],
            [.. used.Select(double[] (period) => [period.TimeWeight!.Value])]
        ) with
        {
            Label = "period",
            Names = [.. used.Select(period => period.Label)],
        };
    }
}
