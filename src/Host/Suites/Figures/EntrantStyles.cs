using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Series;
using SparseSimplex.Files.Charts;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>
/// The look of each entrant, which is the same in all figures. Twelve differ in colour, and also in their pair of
/// dashes and marker, so they stay apart in grey. Markers are hollow and only the lowest line is solid, so a curve
/// shows those under it.
/// </summary>
internal sealed partial class EntrantStyles
{
    /// <summary>The attribute by which the page's controls find an entrant's parts.</summary>
    public const string Attribute = "data-entrant";

    private const int LongestName = 36;

    /// <summary>A dense curve has about so many markers.</summary>
    private const int MarkersPerCurve = 4;

    private static readonly double[][] Dashes =
    [
        [9, 2],
        [4, 2],
        [1.2, 1.6],
        [6, 2, 1, 2],
        [2.5, 3.5],
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Cross,
        MarkerType.Plus,
    ];

    private readonly Dictionary<string, int> places = [];
    private readonly Dictionary<string, int> placesOfColors = [];

    public EntrantStyles(IEnumerable<StudyResults> studies)
    {
        foreach (string label in studies.SelectMany(results => results.Labels).Distinct())
        {
            places[label] = places.Count;
            placesOfColors[Css(label)] = places[label];
        }
    }

    public IEnumerable<string> Labels => places.Keys;

    public int PlaceOf(string label) => places[label];

    /// <summary>
    /// The last bits of the blue differ for each entrant and from all else, so that a colour tells its owner.
    /// </summary>
    public OxyColor Color(string label)
    {
        int round = places[label] / Chart.Colors.Count;
        var color = SharedColor(label);
        return OxyColor.FromRgb(color.R, color.G, (byte)(color.B ^ (round + 1)));
    }

    /// <summary>The entrant's colour to the eye, for a shape that is not its alone.</summary>
    public OxyColor SharedColor(string label) => Chart.Colors[places[label] % Chart.Colors.Count];

    public string Css(string label) => Color(label) is var color ? $"rgb({color.R},{color.G},{color.B})" : "";

    /// <summary>A name that fits a legend. Its end is kept, since parameters stand there.</summary>
    public static string Shortened(string name) =>
        name.Length <= LongestName ? name : $"{name[..(LongestName / 2)]}…{name[^(LongestName / 2)..]}";

    /// <summary>A line with a marker at each point.</summary>
    /// <param name="model">The chart.</param>
    /// <param name="label">The entrant whose look it has.</param>
    /// <param name="title">Its name in the legend, or null for none.</param>
    /// <param name="points">Its points. NaN breaks the line.</param>
    /// <param name="shift">Pixels to move it sideways by.</param>
    public LineSeries Draw(
        PlotModel model,
        string label,
        string? title,
        IEnumerable<(double X, double Y)> points,
        double shift = 0
    )
    {
        var series = new ShiftedLine(shift)
        {
            Title = title is null ? null : Chart.Label(Shortened(title)),
            Color = Color(label),
            StrokeThickness = 1.8,
            Dashes = places[label] == 0 ? null : Dashes[places[label] % Dashes.Length],
            MarkerType = Markers[places[label] % Markers.Length],
            MarkerSize = 4,
            MarkerFill = OxyColors.Transparent,
            MarkerStroke = Color(label),
            MarkerStrokeThickness = 1.4,
        };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(series);
        return series;
    }

    /// <summary>A line of many points, with a few markers at places of its own.</summary>
    public void DrawDense(
        PlotModel model,
        Standing entrant,
        IReadOnlyList<(double X, double Y)> points,
        IReadOnlyList<(double X, double Y)> spots
    )
    {
        Draw(model, entrant.Label, null, points).MarkerType = MarkerType.None;
        int stride = Math.Max(1, spots.Count / MarkersPerCurve);
        var marked = spots.Where((_, i) => i % stride == places[entrant.Label] % stride);
        Draw(model, entrant.Label, entrant.Marked, marked.SelectMany(spot => new[] { spot, (double.NaN, double.NaN) }));
    }

    /// <summary>Gives each shape in an entrant's colour, and each text that names one, that entrant's number.</summary>
    public void Tag(XElement picture, StudyResults results)
    {
        var placesOfNames = new Dictionary<string, int>();
        foreach (var standing in results.Ranking.Where(standing => standing.Label.Any(char.IsLetter)))
        {
            placesOfNames.TryAdd(Chart.Label(Shortened(standing.Marked)), places[standing.Label]);
        }

        foreach (var element in picture.Descendants().Where(element => !element.HasElements))
        {
            var colors = Rgb().Matches(element.Attribute("style")?.Value ?? "").Select(match => match.Value);
            if (colors.FirstOrDefault(placesOfColors.ContainsKey) is { } color)
            {
                element.SetAttributeValue(Attribute, placesOfColors[color]);
            }
            else if (placesOfNames.TryGetValue(element.Value, out int place))
            {
                element.SetAttributeValue(Attribute, place);
            }
        }
    }

    [GeneratedRegex(@"rgb\([0-9,]+\)")]
    private static partial Regex Rgb();

    private sealed class ShiftedLine(double shift) : LineSeries
    {
        protected override void RenderLineAndMarkers(IRenderContext rc, IList<ScreenPoint> pointsToRender) =>
            base.RenderLineAndMarkers(rc, [.. pointsToRender.Select(point => point + new ScreenVector(shift, 0))]);
    }
}
