using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace SparseSimplex.Files.Charts;

/// <summary>The look that all charts share, and their way into SVG.</summary>
internal static class Chart
{
    public const int Width = 480;
    public const int Height = 360;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>
    /// Okabe and Ito's colours, then Tol's muted ones: both sets stay distinct under colour blindness.
    /// </summary>
    public static IReadOnlyList<OxyColor> Colors { get; } =
    [
        .. "#0072B2 #D55E00 #009E73 #E69F00 #CC79A7 #56B4E9 #000000 #332288 #999933 #882255 #44AA99 #AA4499 #117733 #CC6677 #777777"
            .Split(' ')
            .Select(OxyColor.Parse),
    ];

    public static PlotModel Blank(string title, bool legend = false)
    {
        var model = new PlotModel
        {
            Title = Label(title),
            TitleFontSize = 14,

            // The renderer measures text only in fonts that it knows by name.
            DefaultFont = "Arial",
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(8, 8, 16, 8),
        };
        if (legend)
        {
            model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendItemSpacing = 14,
                    LegendSymbolLength = 28,
                    LegendLineSpacing = 5,
                    LegendMargin = 4,
                }
            );
        }

        return model;
    }

    public static PlotModel Plot(string title, string x, string y, bool legend = false, bool logX = false)
    {
        var model = Blank(title, legend);
        model.Axes.Add(
            Axis<Axis>(logX ? new LogarithmicAxis { IntervalLength = 85 } : new LinearAxis(), AxisPosition.Bottom, x)
        );
        model.Axes.Add(Axis(new LinearAxis(), AxisPosition.Left, y));
        return model;
    }

    public static T Axis<T>(T axis, AxisPosition position, string title)
        where T : Axis
    {
        axis.Position = position;
        axis.Title = Label(title);
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 12;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(232, 232, 232);
        return axis;
    }

    /// <summary>An axis from 0 to 1, with room for a marker at either end.</summary>
    public static LinearAxis ShareAxis(AxisPosition position, string title) =>
        Axis(
            new LinearAxis
            {
                Minimum = 0,
                Maximum = 1,
                MajorStep = 0.2,
                MinimumDataMargin = 7,
                MaximumDataMargin = 7,
            },
            position,
            title
        );

    public static LineSeries Line(
        this PlotModel model,
        string? title,
        OxyColor color,
        IEnumerable<(double X, double Y)> points,
        double thickness = 2
    )
    {
        var series = new LineSeries
        {
            Title = title is null ? null : Label(title),
            Color = color,
            MarkerFill = color,
            StrokeThickness = thickness,
        };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(series);
        return series;
    }

    /// <summary>A picture of cells[column, row], with the first row at the top.</summary>
    public static PlotModel Picture(
        string title,
        double[,] cells,
        OxyPalette palette,
        double lowest,
        double highest,
        double step = 1
    )
    {
        var model = Blank(title);
        model.PlotType = cells.GetLength(0) == cells.GetLength(1) ? PlotType.XY : PlotType.Cartesian;
        model.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                MinimumMajorStep = 1,
                MinorTickSize = 0,
                MinimumPadding = 0,
                MaximumPadding = 0,
            }
        );
        model.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                MinimumMajorStep = 1,
                MinorTickSize = 0,
                MinimumPadding = 0,
                MaximumPadding = 0,
                StartPosition = 1,
                EndPosition = 0,
            }
        );
        model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Palette = palette,
                Minimum = lowest,
                Maximum = highest,
                InvalidNumberColor = OxyColors.LightGray,
                RenderAsImage = true,
            }
        );
        model.Series.Add(
            new HeatMapSeries
            {
                Data = cells,
                X0 = -0.5,
                X1 = (cells.GetLength(0) * step) - 0.5,
                Y0 = -0.5,
                Y1 = (cells.GetLength(1) * step) - 0.5,
                CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
                Interpolate = false,
            }
        );
        return model;
    }

    /// <summary>
    /// A user's name as plain text: without what XML forbids, or what the renderer would take for a subscript.
    /// </summary>
    public static string Label(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\uFFFE' or '\uFFFF' ? ' ' : letter))
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    public static void Write(Stream stream, XElement picture) => picture.Save(stream, SaveOptions.DisableFormatting);

    /// <summary>Panels side by side, as one picture.</summary>
    public static XElement ToSvg(
        IReadOnlyList<PlotModel> panels,
        int perRow = 2,
        int width = Width,
        int height = Height
    )
    {
        int columns = Math.Min(perRow, panels.Count);
        int rows = (panels.Count + perRow - 1) / perRow;
        var picture = new XElement(
            Svg + "svg",
            new XAttribute("width", columns * width),
            new XAttribute("height", rows * height),
            new XAttribute("viewBox", $"0 0 {columns * width} {rows * height}"),
            new XElement(
                Svg + "rect",
                new XAttribute("width", "100%"),
                new XAttribute("height", "100%"),
                new XAttribute("fill", "white")
            )
        );
        foreach (var (index, model) in panels.Index())
        {
            var panel = XElement.Parse(
                SvgExporter.ExportToString(model, width, height, isDocument: false, new PixelRuler())
            );
            panel.SetAttributeValue("x", index % perRow * width);
            panel.SetAttributeValue("y", index / perRow * height);
            panel
                .Descendants()
                .Attributes("font-family")
                .ToList()
                .ForEach(font => font.Value = "Arial, Helvetica, sans-serif");
            panel
                .Descendants(Svg + "image")
                .ToList()
                .ForEach(image => image.SetAttributeValue("style", "image-rendering:pixelated"));

            // The renderer numbers its clipping paths from one in each panel, and a page may hold many pictures.
            string suffix = Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(panel.ToString()))
            )[..8];
            foreach (
                var attribute in panel
                    .Descendants()
                    .Attributes()
                    .Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path")
            )
            {
                attribute.Value = attribute.Value.Replace("clipPath", $"clip{suffix}-", StringComparison.Ordinal);
            }

            picture.Add(panel);
        }

        return picture;
    }

    /// <summary>
    /// The renderer's own ruler gives three quarters of a text's width in pixels, which crowds and clips the labels.
    /// </summary>
#pragma warning disable CS0618 // It is obsolete for drawing, but it is still what the SVG renderer measures with.
    private sealed class PixelRuler() : PdfRenderContext(Width, Height, OxyColors.White)
#pragma warning restore CS0618
    {
        /// <summary>Four thirds, and room for the wider font of a machine without Arial.</summary>
        private const double Widening = 1.5;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            // It stops at the first letter that it does not know, so those are measured as a Latin one of like width.
            string known = string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        < '\u007F' => letter,
                        < '\u2026' => 'n',
                        _ => 'W',
                    }
                )
            );
            return new(
                base.MeasureText(known, fontFamily, fontSize * Widening, fontWeight).Width,
                base.MeasureText(known, fontFamily, fontSize, fontWeight).Height
            );
        }
    }
}
