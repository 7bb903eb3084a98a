using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites;

/// <summary>Shows a suite's rankings, as text or as JSON.</summary>
internal sealed class SuiteView(SuiteResult result, RunResults run)
{
    private readonly IReadOnlyList<StudyResults> studies = run.Studies;

    private int Fits => run.Rows.Count();

    public void Show(TextPage page)
    {
        foreach (var results in studies)
        {
            page.Line($"{results.Study.Name} ({(results.HigherIsBetter ? "higher" : "lower")} is better)");
            page.Table(results.RankingTable(), firstNumeric: 1);
            foreach (string footnote in results.Footnotes)
            {
                page.Line(footnote);
            }

            page.Line();
        }

        if (result.Backend is null)
        {
            page.Line($"fits: {Fits:N0} stored");
        }
        else
        {
            page.Line($"fits: {result.Ran:N0} run, {Fits - result.Ran:N0} from the journal");
            page.Line($"backend: {Readable.Backend(result.Backend, run.BackendUsed)}");
        }

        if (result.Report is not null)
        {
            page.Line($"report: {result.Report}");
        }
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        if (result.Backend is not null)
        {
            json.WriteBackend(result.Backend, run.BackendUsed);
        }

        json.WriteString("report", result.Report);
        json.WriteNumber("fits", Fits);
        json.WriteNumber("ran", result.Ran);
        json.WriteObjects("studies", studies, results =>
        {
            json.WriteString("name", results.Study.Name);
            json.WriteString("metric", results.Metric);
            json.WriteBoolean("higher_is_better", results.HigherIsBetter);
            json.WriteObjects("ranking", results.Ranking, standing =>
            {
                json.WriteString("estimator", standing.Label);
                json.WriteString("told", standing.Told);
                json.WriteFinite("mean", standing.Value.Mean);
                json.WriteFinite("difference", standing.Difference.Mean);
                json.WriteFinite("margin", standing.Difference.Margin);
                json.WriteFinite("seconds", standing.Seconds);
                json.WriteNumber("fits", standing.Value.Count);
                json.WriteNumber("limit", standing.Stopped);
                json.WriteNumber("skipped", standing.Skipped);
                json.WriteNumber("failed", standing.Failed);
            });
        });
    }
}
