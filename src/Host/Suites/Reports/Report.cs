using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;
using SparseSimplex.Suites.Figures;
using static SparseSimplex.Suites.Reports.Html;

namespace SparseSimplex.Suites.Reports;

/// <summary>
/// A run as one page that needs no other file or network. It holds a view for every metric, and its script only shows
/// and hides what is there.
/// </summary>
internal sealed partial class Report
{
    public const string FileName = "report.html";
    private const string MethodHeading = "<h2>How this was run</h2>";

    /// <summary>More columns of means would not fit the page's width.</summary>
    private const int MetricsPerTable = 6;
    private const int LongestStem = 80;
    private const int HashDigits = 12;

    private readonly string folder;
    private readonly RunResults run;
    private readonly EntrantStyles styles;
    private readonly HashSet<string> fileNames = new(StringComparer.OrdinalIgnoreCase);

    private Report(string folder, RunResults run)
    {
        this.folder = folder;
        this.run = run;
        styles = new EntrantStyles(run.Studies);
    }

    /// <summary>
    /// Writes the page, whose path it returns, and a file for each figure that the page shows at first.
    /// </summary>
    public static string Write(string folder, RunResults run)
    {
        string path = Path.Combine(folder, FileName);
        byte[] page = Encoding.UTF8.GetBytes(string.Join('\n', new Report(folder, run).Page()));
        OutputFile.Replace(path, stream => stream.Write(page));
        return path;
    }

    /// <summary>The paragraphs in which a page says how its run was made.</summary>
    public static List<string> ReadMethod(string path)
    {
        string page = File.Exists(path) ? File.ReadAllText(path) : "";
        int start = page.LastIndexOf(MethodHeading, StringComparison.Ordinal);
        return start < 0
            ? []
            : [.. Paragraph().Matches(page, start).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A mean of fewer fits than another entrant's says how many.</summary>
    private static string Mean(Standing entrant, string metric, StudyResults results)
    {
        var summary = StudyResults.Summarize(entrant.Rows, metric);
        int most = results.Ranking.Max(other => other.Rows.Count(row => row[metric] is not null));
        return Readable.Number(summary.Mean, 4)
            + (summary.Count > 0 && summary.Count < most ? $" ({summary.Count} fits)" : "");
    }

    /// <summary>The study under each of its metrics, its own first.</summary>
    private static List<StudyResults> Views(StudyResults results) =>
        [.. results.Metrics.Prepend(results.Metric).Distinct().Select(results.RankedBy)];

    private static string View(StudyResults view, int place, IEnumerable<string> content) =>
        $"<div data-metric=\"{Escape(view.Metric)}\"{(place == 0 ? "" : " hidden")}>{string.Join('\n', content)}</div>";

    [GeneratedRegex("<p[^>]*>([^<]*)</p>")]
    private static partial Regex Paragraph();

    private List<string> Page()
    {
        var views = run.Studies.Select(Views).ToList();
        return
        [
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\"><link rel=\"icon\" href=\"data:,\">",
            $"{Tag("title", run.Title)}<style>\n{Resource("report.css")}</style></head><body>{Tag("h1", run.Title)}",
            Controls(),
            "<h2>Ranking</h2>",
            Tag(
                "p",
                "Differences are paired: each is taken on the same instance. An interval that excludes zero shows a real difference. An estimator with unanswered instances ranks below those with fewer."
            ),
            .. views.SelectMany(Ranking),
            .. views.SelectMany(Details),
            .. Method(),
            $"<script>\n{Resource("report.js")}</script></body></html>\n",
        ];
    }

    // They stay hidden where scripts do not run.
    private string Controls()
    {
        var options = run
            .Studies.SelectMany(results => results.Metrics)
            .Distinct()
            .Select(metric => $"<option value=\"{Escape(metric)}\">{Escape(metric)}</option>");
        var boxes = styles.Labels.Select(label =>
            $"<label><input type=\"checkbox\" checked> {Swatch(label)}{Escape(label)}</label>"
        );
        return $"<div id=\"controls\" hidden><label>Metric <select><option value=\"\">each study's own</option>{string.Concat(options)}</select></label>\n{string.Join('\n', boxes)}</div>";
    }

    private string Swatch(string label) => $"<span style=\"color:{styles.Css(label)}\">■</span> ";

    private string RowOf(Standing entrant, IEnumerable<string> cells) =>
        $"<tr {EntrantStyles.Attribute}=\"{styles.PlaceOf(entrant.Label)}\"><td>{Swatch(entrant.Label)}{Escape(entrant.Marked)}</td>{Cells("td", cells)}</tr>";

    private IEnumerable<string> Ranking(List<StudyResults> views)
    {
        yield return "<section class=\"views\">";
        foreach (var (place, view) in views.Index())
        {
            var table = view.RankingTable();
            var rows = view.Ranking.Zip(table.Skip(1), (entrant, cells) => RowOf(entrant, cells.Skip(1)));
            yield return View(view, place, [Tag("h3", view.Heading), Table(table[0], rows)]);
        }

        yield return string.Concat(views[0].Footnotes.Select(footnote => Tag("p", footnote, "small")));
        yield return string.Concat(
            views[0].Absences().Select(absence => Tag("p", absence.Text, absence.IsFailure ? "small failure" : "small"))
        );
        yield return "</section>";
    }

    private IEnumerable<string> Details(List<StudyResults> views)
    {
        var own = views[0];
        var figures = new StudyFigures(own, styles);
        yield return Tag("h2", own.Study.Name);
        yield return "<section class=\"views pictures\">";
        yield return figures.Trace() is { } trace ? Picture(trace, own, saves: true) : "";
        foreach (var (place, view) in views.Index())
        {
            yield return View(
                view,
                place,
                new StudyFigures(view, styles).OfMetric().Select(figure => Picture(figure, view, saves: place == 0))
            );
        }

        yield return string.Join('\n', figures.Others().Select(figure => Picture(figure, own, saves: true)));
        yield return "</section>";
        yield return string.Concat(own.Remarks().Select(remark => Tag("p", remark, "small")));
        yield return Tag("h3", "The mean of every metric");
        foreach (string[] metrics in own.Metrics.Chunk(MetricsPerTable))
        {
            var rows = own.Ranking.Select(entrant =>
                RowOf(entrant, metrics.Select(metric => Mean(entrant, metric, own)))
            );
            yield return Table(metrics.Prepend("estimator"), rows, "means");
        }
    }

    private string Picture(Figure figure, StudyResults results, bool saves)
    {
        var picture = new StudyCanvas(results, styles).ToSvg(figure);
        if (saves)
        {
            OutputFile.Replace(Path.Combine(folder, FreeName(results.Study.Name, figure.Name)), stream =>
                Chart.Write(stream, picture)
            );
        }

        styles.Tag(picture, results);
        return $"<figure>{picture.ToString(SaveOptions.DisableFormatting)}{Tag("figcaption", figure.Caption)}</figure>";
    }

    private string FreeName(string study, string figure)
    {
        static string Safe(string text) =>
            string.Concat(text.Take(LongestStem).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));

        string stem = $"{Safe(study)}-{Safe(figure)}";
        string name = stem;
        for (int number = 2; !fileNames.Add(name); number++)
        {
            name = $"{stem}-{number}";
        }

        return name + ".svg";
    }

    private IEnumerable<string> Method()
    {
        yield return MethodHeading;
        yield return string.Concat(run.Origins.Select(origin => Tag("p", origin)));
        yield return string.Concat(
            run.Studies.Select(results => Tag("p", $"{results.Study.Name}: {results.Study.Setting}", "small"))
        );
        if (run.Participants.Count > 0)
        {
            var rows = run.Participants.Select(file =>
                $"<tr>{Cells("td", [file.Name, file.Version, string.Concat(file.Hash.Take(HashDigits)), file.Role])}</tr>"
            );
            yield return Table(["DLL", "version", "SHA-256", "for"], rows, "files small");
        }
    }
}
