using System.Text.Json;
using SparseSimplex.Files.Output;
using SparseSimplex.Messages;
using SparseSimplex.Suites;
using SparseSimplex.Suites.Reports;
using SparseSimplex.Suites.Runs;

namespace SparseSimplex;

/// <summary>The fits and rankings of a suite, fresh or read back.</summary>
public sealed class SuiteResult : HostResult
{
    private readonly RunResults run;
    private readonly Terms terms;
    private readonly string? ownFolder;

    internal SuiteResult(RunResults run, Terms terms, string? ownFolder)
    {
        this.run = run;
        this.terms = terms;
        this.ownFolder = ownFolder;
    }

    /// <summary>The studies, in the suite's order.</summary>
    public IReadOnlyList<StudyResult> Studies => field ??= [.. run.Studies.Select(results => new StudyResult(results))];

    /// <summary>The path of the report's page, or null if the results were only read.</summary>
    public string? Report { get; internal init; }

    /// <summary>How many of the fits were run now. The others come from the journal.</summary>
    public int Ran { get; internal init; }

    /// <summary>The backend of the fits, unless they were only read back.</summary>
    internal Backend? Backend { get; init; }

    /// <summary>The same results, ranked by a metric in every study that has it. Nothing is written.</summary>
    /// <exception cref="InvalidInputException">No fit has that metric.</exception>
    public SuiteResult RankedBy(string metric) =>
        new(run.RankedBy(metric), terms, ownFolder) { Ran = Ran, Backend = Backend };

    /// <summary>
    /// The same results, with differences from one entrant in place of the leader. Nothing is written.
    /// </summary>
    /// <exception cref="InvalidInputException">No study has that label.</exception>
    public SuiteResult Against(string label) =>
        new(run.Against(label), terms, ownFolder) { Ran = Ran, Backend = Backend };

    /// <summary>Writes the tables and the report. Any that they replace are kept, if a result would be lost.</summary>
    /// <param name="folder">Where to write. Null means the run's own folder.</param>
    /// <param name="progress">Takes notes.</param>
    /// <returns>The same results, with their <see cref="Report"/>.</returns>
    /// <exception cref="InvalidInputException">The folder cannot be used, or several runs were given none.</exception>
    public SuiteResult WriteReport(string? folder = null, IProgress<ProgressMessage>? progress = null) =>
        terms.Guard(() =>
        {
            if ((folder ?? ownFolder) is not { } destination)
            {
                throw new InvalidInputException("Give --out DIR for a report of several runs.");
            }

            using var stored = new RunFolder(destination);
            string report = stored.Write(run, new Reporter(progress, terms).Note);
            return new SuiteResult(run, terms, ownFolder)
            {
                Report = report,
                Ran = Ran,
                Backend = Backend,
            };
        });

    private protected override void WriteFields(Utf8JsonWriter json) => new SuiteView(this, run).WriteFields(json);

    private protected override void Show(TextPage page) => new SuiteView(this, run).Show(page);
}
