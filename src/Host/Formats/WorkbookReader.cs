using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using SparseSimplex.Tables;

namespace SparseSimplex.Formats;

/// <summary>Reads one sheet of an Excel workbook, with the same rules for titles and headers as text.</summary>
internal static class WorkbookReader
{
    private const long MostUnpacked = 4L << 30;

    public static bool Starts(Stream stream) => InputFile.StartsWith(stream, "PK\u0003\u0004"u8);

    public static Table Read(Stream stream, string source, string? sheet, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
            {
                if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpacked || !archive.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)))
                {
                    throw new InvalidInputException($"{source} is a zip archive, but no Excel workbook within the limit of {MostUnpacked >> 30} GB unpacked. Unpack it, or save the table as CSV.");
                }
            }

            stream.Position = 0;
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var used = new List<(int Index, string Name, bool IsTable)>();
            for (int index = 0; index == 0 || reader.NextResult(); index++)
            {
                used.AddRange(reader.FieldCount > 0 ? [(index, reader.Name, reader.RowCount * (long)reader.FieldCount > 5)] : []);
            }

            // A sheet of a line or two before the data is a cover or a note.
            int chosen = sheet is null ? used.Count > 0 ? Math.Max(0, used.FindIndex(entry => entry.IsTable)) : throw new InvalidInputException($"{source} is empty.")
                : Naming.IndexOf(used.ConvertAll(entry => entry.Name), sheet) is >= 0 and var found ? found
                : throw new InvalidInputException($"{source} has no sheet '{sheet}' with data. It has {Naming.List(used.Select(entry => entry.Name))}.");
            if (sheet is null && used.Count > 1)
            {
                options.Note($"{source}: read the sheet {used[chosen].Name}. For another, write {source}:{used[chosen == 0 ? 1 : 0].Name}.");
            }

            reader.Reset();
            for (int index = 0; index < used[chosen].Index; index++)
            {
                reader.NextResult();
            }

            Table.CheckSize(source, (double)reader.RowCount * reader.FieldCount);
            return TableBuilder.Build(source, options with { DecimalMark = options.DecimalMark ?? '.' }, pointIsUsual: true, builder => Feed(reader, builder, options.DecimalMark ?? '.'));
        }
        catch (Exception fault) when (fault is not (InvalidInputException or OutOfMemoryException))
        {
            throw new InvalidInputException($"{source} is damaged, or not an .xlsx workbook: {fault.Message}", fault);
        }
    }

    private static void Feed(IExcelDataReader reader, TableBuilder builder, char decimalMark)
    {
        // A table need not start in the first column. Empty columns before it are dropped later.
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                builder.AddCell(reader.GetValue(column) switch
                {
                    double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', decimalMark),
                    DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
                    var other => Convert.ToString(other, CultureInfo.InvariantCulture),
                });
            }

            builder.EndRow(line);
        }
    }
}
