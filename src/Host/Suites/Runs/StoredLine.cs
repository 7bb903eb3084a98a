using System.Globalization;
using System.Text.Unicode;
using nietras.SeparatedValues;
using SparseSimplex.Files.Output;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Runs;

/// <summary>A line of a table that <see cref="ResultTables"/> wrote. Each fault in it is told with its place.</summary>
internal sealed class StoredLine(string path, string[] header, string[] texts, int number)
{
    private const char Undecodable = '\uFFFD';
    private const string Advice = "Mend the file, or move it away to see the journal alone.";

    public string[] Header => header;

    public string this[int column] => texts[column];

    /// <summary>The lines under the header. A file that is not there has none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="findFormat">
    /// Gives a header's column <c>format</c>, or a negative number for a header that is wrong.
    /// </param>
    public static IEnumerable<StoredLine> Read(string path, Func<string[], int> findFormat)
    {
        if (!File.Exists(path))
        {
            yield break;
        }

        using var reader = new SepReaderOptions(new Sep(','))
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
        }.FromFile(path);
        string[]? header = null;
        int format = 0;
        while (reader.MoveNext())
        {
            string[] texts = [.. reader.Current[..].ToStringsArray().Select(CsvWriter.Unguard)];
            if (header is null)
            {
                header = texts;
                format = header is ["estimator", ..] ? findFormat(header) : -1;
                if (format < 0)
                {
                    throw new InvalidInputException(
                        $"{path} does not have the columns that simplex compare writes, as after a spreadsheet saved it. {Advice}"
                    );
                }
            }
            else if (texts is not [""])
            {
                var line = new StoredLine(path, header, texts, reader.Current.LineNumberFrom);
                line.Check(format);
                yield return line;
            }
        }
    }

    public double Number(int column)
    {
        if (
            !double.TryParse(texts[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value)
        )
        {
            throw new InvalidInputException(
                $"{path}, row {number}, column {header[column]}: '{texts[column]}' is not a number. {Advice}"
            );
        }

        return value;
    }

    /// <summary>The columns of a range that are not empty, each name once.</summary>
    public IEnumerable<int> Filled(int first, int end) =>
        Enumerable
            .Range(first, end - first)
            .Where(column => texts[column].Length > 0)
            .DistinctBy(column => header[column]);

    /// <summary>The grid's values, which stand between the estimator and the trial.</summary>
    public Cell Cell(int trialColumn) =>
        new(new(Filled(1, trialColumn).Select(column => KeyValuePair.Create(header[column], texts[column]))));

    private void Check(int formatColumn)
    {
        if (texts.Length != header.Length)
        {
            throw new InvalidInputException(
                $"{path}, row {number}: there are {texts.Length} cells for {header.Length} columns. {Advice}"
            );
        }

        if (texts.Any(text => text.Contains(Undecodable)) && !Utf8.IsValid(File.ReadAllBytes(path)))
        {
            throw new InvalidInputException($"{path}, row {number}: the text is not UTF-8. {Advice}");
        }

        string format = texts[formatColumn];
        if (format != ResultTables.Version)
        {
            string remedy = int.TryParse(format, CultureInfo.InvariantCulture, out _)
                ? "Update SparseSimplex."
                : Advice;
            throw new InvalidInputException(
                $"{path}, row {number}: the format is '{format}', and this release reads version {ResultTables.Version}. {remedy}"
            );
        }
    }
}
