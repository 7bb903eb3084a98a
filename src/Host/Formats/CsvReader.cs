using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using SparseSimplex.Tables;

namespace SparseSimplex.Formats;

/// <summary>Reads delimited text, finding its separator and decimal mark from the text itself.</summary>
internal static partial class CsvReader
{
    private const int SampleLines = 40, SampleSize = 1 << 18;

    public static Table Read(Stream stream, string source, ReadOptions options)
    {
        var open = InputFile.Decode(stream, source, options);
        char separator = options.Separator ?? FindSeparator(Sample(open));
        return TableBuilder.Build(source, options, pointIsUsual: separator != ';', builder =>
        {
            using var text = open();
            if (separator == ' ')
            {
                ReadAligned(text, builder);
            }
            else
            {
                ReadSeparated(text, separator, source, builder);
            }
        });
    }

    private static List<string> Sample(Func<TextReader> open)
    {
        using var reader = open();
        var lines = new List<string>();
        for (int size = 0; lines.Count < SampleLines && (size < SampleSize || lines.Count < 5) && reader.ReadLine() is { } line; size += line.Length)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                lines.Add(line);
            }
        }

        return lines;
    }

    private static char FindSeparator(List<string> lines)
    {
        if (lines is [var first, ..] && first.Trim('"') is ['s', 'e', 'p', '=', var declared])
        {
            return declared;
        }

        // Titles stand at the top, so the later lines decide. A comma may be a decimal mark, so it comes last.
        var bare = lines.Select(line => line.Contains('"') ? Quoted().Replace(line, "x") : line).ToList();
        var body = bare[(bare.Count / 2)..];
        foreach (char candidate in "\t;|")
        {
            if (2 * body.Count(line => line.Contains(candidate)) > body.Count || (body.Count == 2 && bare.TrueForAll(line => line.Contains(candidate))))
            {
                return candidate;
            }
        }

        if (body.Exists(line => line.Contains(',')))
        {
            bool isOneColumn = !bare[0].Contains(',') && bare.Count > 1 && bare.Skip(1).All(line => CellNumbers.IsNumber(line.Trim()));
            return isOneColumn ? ';' : ',';
        }

        return body.Count > 0 && body.TrueForAll(line => Words(line).Length > 1 && !CellDates.IsDate(line) && !(CellNumbers.IsNumber(line) && Words(bare[0]).Length == 1)) ? ' ' : ',';
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static void ReadAligned(TextReader text, TableBuilder builder)
    {
        for (int number = 1; builder.WantsMore && text.ReadLine() is { } line; number++)
        {
            foreach (var word in Word().EnumerateMatches(line))
            {
                builder.AddCell(line.AsSpan(word.Index, word.Length).Trim('"'));
            }

            builder.EndRow(number);
        }
    }

    private static void ReadSeparated(TextReader text, char separator, string source, TableBuilder builder)
    {
        try
        {
            var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, Unescape = true, Trim = SepTrim.Outer, DisableColCountCheck = true };
            using var reader = options.From(text);
            for (int line = 1; builder.WantsMore && reader.MoveNext(); line = reader.Current.LineNumberToExcl)
            {
                var row = reader.Current;
                if (row.LineNumberToExcl > line + 1 && row.Span.Count('"') % 2 == 1)
                {
                    throw new InvalidInputException($"{source}, row {line}: a quotation mark opens and never closes.");
                }

                if (line == 1 && row.Span.TrimStart('"').StartsWith("sep="))
                {
                    continue;
                }

                for (int column = 0; column < row.ColCount; column++)
                {
                    builder.AddCell(row[column].Span);
                }

                builder.EndRow(line);
            }
        }
        catch (Exception failure) when (failure is NotSupportedException or ArgumentException)
        {
            throw new InvalidInputException(
                failure is NotSupportedException
                    ? $"{source} has a row of more than 16 million characters, or a quotation mark that never closes. Save very wide data as .npy."
                    : $"{source}: '{separator}' cannot be a separator.",
                failure);
        }
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("\"[^\"]*\"|[^ \t]+")]
    private static partial Regex Word();
}
