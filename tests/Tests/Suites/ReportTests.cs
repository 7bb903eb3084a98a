using System.Text.Json;
using System.Text.RegularExpressions;

namespace SparseSimplex.Tests.Suites;

public sealed partial class ReportTests
{
    // It works the controls as a reader would, and records what can be seen after each step.
    private const string Probe = """
        <script>addEventListener("load", () => setTimeout(() => {
          const seen = selector => [...document.querySelectorAll(selector)].filter(element => element.checkVisibility());
          const firstRanking = () => [...seen("table")[0].querySelectorAll("td:first-child")].filter(cell => cell.checkVisibility()).map(cell => cell.textContent.slice(2));
          const cutOff = () => seen(".table").filter(table => table.scrollWidth > table.clientWidth).length;
          const ermColor = document.querySelectorAll("#controls span")[1].style.color;
          const ermShapes = () => seen("svg *").filter(shape => shape.style.stroke === ermColor).length;
          const report = {
            requests: performance.getEntriesByType("resource").length,
            scripts: document.scripts.length,
            first: document.querySelector("h2").textContent,
            width: innerWidth,
            overflow: document.documentElement.scrollWidth - innerWidth,
            cut: cutOff(),
            figures: seen("figure > svg").map(svg => svg.getBoundingClientRect().height > 200 && svg.querySelectorAll("polyline, rect, polygon, ellipse").length > 3),
            swatches: new Set(seen("td:first-child").filter(cell => cell.textContent.endsWith(" erm")).map(cell => cell.firstChild.style.color)).size,
            colors: new Set([...seen("table")[0].querySelectorAll("td span")].map(swatch => swatch.style.color)).size,
            files: seen(".files td:first-child").map(cell => cell.textContent),
            ranking: firstRanking(),
            shapes: ermShapes(),
          };
          const box = document.querySelectorAll("#controls input")[1], select = document.querySelector("#controls select");
          box.click();
          report.hidden = { ranking: firstRanking(), shapes: ermShapes() };
          box.click();
          select.value = "objective";
          select.dispatchEvent(new Event("change", { bubbles: true }));
          report.switched = { heading: seen("h3")[0].textContent, ranking: firstRanking(), shapes: ermShapes(), cut: cutOff(), caption: seen("figcaption")[1].textContent };
          document.title = encodeURIComponent(JSON.stringify(report));
        }))</script>
        """;

    [Fact]
    public void In_a_browser_the_report_draws_every_kind_of_figure_and_its_controls_work_offline()
    {
        string browser = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, "chromium"))
            .FirstOrDefault(File.Exists);
        if (browser is null)
        {
            Repository.Lacks("Chromium is not on the PATH.");
        }

        using var folder = new Folder();
        string suite = folder.Write(
            "suite.yaml",
            $$"""
            trials: 3
            estimators: [{ id: iht, label: "<script>x</script>" }, erm]
            studies:
              - name: twelve
                scenario: regression
                grid: { p: 20, s: 3, n: 30 }
                trace: true
                estimators:
                  - { id: iht, label: "<script>x</script>" }
                  - erm
                  - { id: oracle, label: AVeryLongLabelWithoutAnySpaceThatWouldPushEveryOtherColumnOffThePageIfItCouldNotBeBroken }
                  - { id: threshold, threshold: [0.011, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3] }
              - { scenario: compressed-sensing, grid: { p: 40, s: [3, 6], n: [6, 16, 30] } }
              - { scenario: density, grid: { locations: 10, s: [2, 3], n: [40, 400] } }
              - { scenario: tomography, grid: { qubits: 3, rank: 1, oversampling: [2, 6] } }
              - { scenario: denoising, grid: { p: 6, rank: 1, sigma: [0.01, 0.1] } }
              - { scenario: portfolio, data: "{{Repository.Example(
                "synthetic-prices.csv"
            )}}", grid: { max-nonzero: [2, 30] }, trials: 1 }
            """
        );
        Tool.Json("compare", suite, "--out", folder["out"]);
        string[] charts = [.. Directory.GetFiles(folder["out"], "*.svg").Select(Path.GetFileNameWithoutExtension)];
        Assert.All(
            [
                "compressed-sensing-recovered-contours",
                "density-mcc-contours",
                "density-log10-error",
                "tomography-box-plots",
                "denoising-rank-found",
                "portfolio-sharpe",
                "portfolio-time",
                "twelve-trace",
                "twelve-by-threshold",
                "twelve-profile",
                "twelve-time-profile",
                "twelve-box-plots",
            ],
            name => Assert.Contains(name, charts)
        );

        string page = folder.Write(
            "probed.html",
            File.ReadAllText(folder["out/report.html"]).Replace("</body>", Probe + "</body>")
        );
        string dom = Tool.Spawn(
                browser,
                folder.Root,
                [
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    $"--user-data-dir={folder["profile"]}",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                    "--window-size=1200,800",
                    "--virtual-time-budget=2000",
                    "--dump-dom",
                    new Uri(page).AbsoluteUri,
                ]
            )
            .Succeeded()
            .Output;
        var seen = JsonDocument.Parse(Uri.UnescapeDataString(Title().Match(dom).Groups[1].Value)).RootElement;
        Assert.Equal(
            (0, 2, "Ranking", 1),
            (seen.Number("requests"), seen.Number("scripts"), seen.Text("first"), seen.Number("swatches"))
        );
        Assert.InRange(seen.Number("overflow"), double.MinValue, 0);
        Assert.Equal(charts.Select(_ => true), seen.Items("figures").Select(drawn => drawn.GetBoolean()));
        Assert.Equal((1200, 0, 12), (seen.Number("width"), seen.Number("cut"), seen.Number("colors")));

        static string[] Texts(JsonElement json, string name) => [.. json.Items(name).Select(item => item.GetString())];
        Assert.Equal(
            [
                "SparseSimplex.Abstractions.dll",
                "SparseSimplex.Erm.dll",
                "SparseSimplex.Host.dll",
                "SparseSimplex.Iht.dll",
                "SparseSimplex.Numerics.dll",
                "SparseSimplex.Tomography.dll",
            ],
            Texts(seen, "files").Order()
        );
        Assert.Contains("<script>x</script> †", Texts(seen, "ranking"));
        var hidden = seen.GetProperty("hidden");
        Assert.Equal(Texts(seen, "ranking").Except(["erm"]), Texts(hidden, "ranking"));
        Assert.True(seen.Number("shapes") > 0 && hidden.Number("shapes") == 0);

        var switched = seen.GetProperty("switched");
        Assert.Equal(("twelve: objective, lower is better", 0), (switched.Text("heading"), switched.Number("cut")));
        Assert.NotEqual("erm", Texts(seen, "ranking")[0]);
        Assert.Equal("erm", Texts(switched, "ranking")[0]);
        Assert.Contains("objective against threshold", switched.Text("caption"));
        Assert.True(switched.Number("shapes") > 0);
    }

    [GeneratedRegex("<title>(.*?)</title>")]
    private static partial Regex Title();
}
