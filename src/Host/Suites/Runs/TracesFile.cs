using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>Reads back traces.csv, for the rows that no journal knows.</summary>
internal sealed class TracesFile(string folder)
{
    public const string FileName = "traces.csv";

    public static readonly string[] LastColumns = ["trial", "seconds", "objective", "optimum", "study", "format"];

    private Dictionary<(string Study, string Label, string Cell, int Trial), FitTrace>? traces;

    public FitTrace? Of(string study, Row row) =>
        (traces ??= Read()).GetValueOrDefault((study, row.Label, row.Cell.Canonical, row.Trial));

    private Dictionary<(string, string, string, int), FitTrace> Read()
    {
        int trial = 0;
        int FindFormat(string[] header)
        {
            trial = header.AsSpan().LastIndexOf(LastColumns);
            return trial < 0 ? -1 : trial + LastColumns.Length - 1;
        }

        string Text(StoredLine line, string name) => line[trial + Array.IndexOf(LastColumns, name)];
        double Number(StoredLine line, string name) => line.Number(trial + Array.IndexOf(LastColumns, name));

        FitTrace Gather(IEnumerable<StoredLine> lines) =>
            new(
                [.. lines.Select(line => Number(line, "seconds"))],
                [.. lines.Select(line => Number(line, "objective"))],
                Text(lines.First(), "optimum").Length == 0 ? null : Number(lines.First(), "optimum")
            );

        return StoredLine
            .Read(Path.Combine(folder, FileName), FindFormat)
            .GroupBy(line => (Text(line, "study"), line[0], line.Cell(trial).Canonical, (int)Number(line, "trial")))
            .ToDictionary(lines => lines.Key, Gather);
    }
}
