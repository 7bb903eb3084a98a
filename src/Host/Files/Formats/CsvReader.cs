using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using SparseSimplex.Files.Layout;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Formats;

/// <summary>Reads delimited text, finding its separator and decimal mark from the text itself.</summary>
internal static partial class CsvReader
{
    public static Table Read(Stream stream, Search search, ReadOptions options)
    {
        var open = TextEncoding.Decode(stream, search.Source, options);
        var sample = Separators.Sample(open);
        if (sample is [var first, ..] && JsonStart().IsMatch(first))
        {
            throw new InvalidInputException(
                $"{search.Source} is JSON, which is read only as the counts of tomography. Export the table as CSV."
            );
        }

        char separator = options.Separator ?? Separators.Find(sample, options.DecimalMark);
        return TableFinder.Find(
            search with
            {
                PointIsUsual = separator != ';',
                IsSpaced = separator == ' ',
            },
            options,
            finder =>
            {
                using var text = open();
                if (separator == ' ')
                {
                    ReadAligned(text, finder);
                }
                else
                {
                    ReadSeparated(text, separator, search.Source, finder);
                }
            }
        );
    }

    private static void ReadAligned(TextReader text, TableFinder finder)
    {
        string? next = text.ReadLine();
        for (int number = 1; finder.WantsMore && next is { } line; number++)
        {
            next = text.ReadLine();
            var cells = HasSpacesInNames(line, next) ? SpacedName() : Word();
            foreach (var cell in cells.EnumerateMatches(line))
            {
                finder.AddCell(line.AsSpan(cell.Index, cell.Length).Trim('"'));
            }

            finder.EndRow(number);
        }
    }

    /// <summary>
    /// Whether a header has too many words for the row below it, and the right number of cells if only wide gaps part
    /// them.
    /// </summary>
    private static bool HasSpacesInNames(string line, string? below)
    {
        if (
            below is null
            || line.AsSpan().TrimStart() is not [var first, ..]
            || !char.IsLetter(first)
            || below.AsSpan().TrimStart() is not [>= '0' and <= '9', ..]
        )
        {
            return false;
        }

        int width = Word().Count(below);
        return Word().Count(line) > width && width - SpacedName().Count(line) is 0 or 1;
    }

    private static void ReadSeparated(TextReader text, char separator, string source, TableFinder finder)
    {
        try
        {
            var options = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                Unescape = true,
                Trim = SepTrim.Outer,
                DisableColCountCheck = true,
            };
            using var quotes = new StrayQuotes(text, separator);
            using var reader = options.From(quotes);
            for (int line = 1; finder.WantsMore && reader.MoveNext(); line = reader.Current.LineNumberToExcl)
            {
                var row = reader.Current;
                if (row.LineNumberToExcl > line + 1 && SwallowsRows(row.Span, row.ColCount, separator))
                {
                    throw new InvalidInputException(
                        $"{source}, row {line}: a quotation mark opens and does not close in this row. Remove it, or close it."
                    );
                }

                if (line == 1 && row.Span.TrimStart('"').StartsWith("sep="))
                {
                    continue;
                }

                for (int column = 0; column < row.ColCount; column++)
                {
                    var cell = row[column].Span;
                    finder.AddCell(
                        quotes.HasHidden && cell.Contains(StrayQuotes.Hidden)
                            ? cell.ToString().Replace(StrayQuotes.Hidden, '"')
                            : cell
                    );
                }

                finder.EndRow(line);
            }
        }
        catch (Exception failure) when (failure is NotSupportedException or ArgumentException)
        {
            throw new InvalidInputException(
                failure is NotSupportedException
                    ? $"{source} has a row of more than 16 million characters, or a quotation mark that never closes. Save very wide data as .npy."
                    : $"{source}: '{separator}' cannot be a separator.",
                failure
            );
        }
    }

    /// <summary>Whether the lines of one row have an open quotation, or each have as many cells as the whole.</summary>
    private static bool SwallowsRows(ReadOnlySpan<char> row, int cells, char separator)
    {
        int fullLines = 0;
        foreach (var line in row.EnumerateLines())
        {
            fullLines += line.Count(separator) >= Math.Max(1, cells - 1) && Separators.EndsInNumber(line) ? 1 : 0;
        }

        return row.Count('"') % 2 == 1 || fullLines > 1;
    }

    [GeneratedRegex("""^(?:\{\s*(?:"|$)|\[\s*(?:[\[{]|$|-?[0-9][0-9.]*,))""")]
    private static partial Regex JsonStart();

    [GeneratedRegex("\"[^\"]*\"|[^ \t]+")]
    private static partial Regex Word();

    [GeneratedRegex("[^ \t]+(?: [^ \t]+)*")]
    private static partial Regex SpacedName();
}
