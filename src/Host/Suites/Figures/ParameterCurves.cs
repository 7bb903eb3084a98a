using OxyPlot;
using SparseSimplex.Fitting;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>Draws the ranked metric against each parameter that the suite gave a list of numbers.</summary>
internal sealed class ParameterCurves(StudyCanvas canvas)
{
    /// <summary>Positive values that span this factor get a logarithmic axis.</summary>
    private const double WideSpan = 30;

    private readonly string metric = canvas.Results.Metric;
    private readonly List<Family> families = Family.Of(canvas.Entrants);

    public IEnumerable<Figure> All() =>
        families
            .GroupBy(family => family.Parameter)
            .Select(alike =>
                canvas.Panels(
                    $"by-{alike.Key}",
                    $"The mean of {metric} against {alike.Key}, with its standard error. The entrants without a list are level lines.",
                    [],
                    panel => [Draw(panel, alike)]
                )
            );

    private PlotModel Draw(IGrouping<string, Row> panel, IGrouping<string, Family> alike)
    {
        double[] values = [.. alike.SelectMany(family => family.Members).Select(member => member.Value)];
        var model = canvas.Plot(
            panel.Key,
            alike.Key,
            metric,
            logX: values.Min() > 0 && values.Max() > WideSpan * values.Min()
        );
        var means = canvas
            .ByEntrant(panel)
            .ToDictionary(own => own.Entrant.Label, own => StudyResults.Summarize(own.Rows, metric));
        bool HasMean(Standing entrant) => means.GetValueOrDefault(entrant.Label).Count > 0;

        foreach (var family in alike)
        {
            var first = family.Members[0].Entrant;
            var members = family.Members.Where(member => HasMean(member.Entrant)).ToList();
            var points = members.Select(member =>
                (member.Value, StudyCanvas.Placed(model.Axes[1], means[member.Entrant.Label].Mean))
            );

            // The line belongs to no one entrant, so it stays when a reader hides some of its points.
            var line = canvas.Styles.Draw(model, first.Label, Told.Mark(family.Name, first.Told), points);
            line.Color = canvas.Styles.SharedColor(first.Label);
            line.MarkerType = MarkerType.None;
            foreach (var (value, entrant) in members)
            {
                canvas.DrawMeans(model, entrant.Label, null, [(value, means[entrant.Label])], shift: 0);
            }
        }

        var listed = families.SelectMany(family => family.Members).Select(member => member.Entrant.Label);
        foreach (var entrant in canvas.Entrants.ExceptBy(listed, entrant => entrant.Label).Where(HasMean))
        {
            double level = StudyCanvas.Placed(model.Axes[1], means[entrant.Label].Mean);
            canvas.Styles.Draw(
                model,
                entrant.Label,
                entrant.Marked,
                [(values.Min(), level), (values.Max(), level)],
                canvas.ShiftOf(entrant)
            );
        }

        return model;
    }
}
