using System.Globalization;

namespace SparseSimplex.Tables;

/// <summary>A row that is not empty, before its cells are interpreted.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Reach { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
}

/// <summary>Where the data start, and what their columns are called, as the first rows of a file show it.</summary>
internal sealed record TableLayout(string[]? Header, int FirstDataRow, int Width)
{
    public const int OpeningRows = 40;

    public static TableLayout Find(string source, List<TextRow> rows, bool? hasHeader, Action<string> note)
    {
        if (rows.Count == 0)
        {
            throw new InvalidInputException($"{source} is empty.");
        }

        int usual = rows[(rows.Count / 2)..].GroupBy(row => row.Reach).MaxBy(group => (group.Count(), group.Key))!.Key;
        int first = 0;
        while (first + 1 < rows.Count && IsTitle(rows, first, usual))
        {
            first++;
        }

        if (first > 0)
        {
            note($"{source}: passed over the title above row {rows[first].Line}.");
        }

        var top = rows[first];
        var body = rows[(first + 1)..];
        if (!(hasHeader ?? IsHeader(source, top, body, note)))
        {
            return new TableLayout(null, first, Math.Min(top.Cells.Length, rows.Skip(first).Max(row => row.Reach)));
        }

        // NumPy writes its header as a comment, and R leaves out the corner above its row names.
        string[] header = top.Cells[0] == "#" && body.Count > 0 && body[0].Cells.Length == top.Cells.Length - 1 ? top.Cells[1..] : [.. top.Cells];
        header[0] = header[0].StartsWith("# ", StringComparison.Ordinal) ? header[0][2..] : header[0];
        if (body.Count > 1 && body.TrueForAll(row => row.Reach == header.Length + 1) && (IsWord(body[0].Cells[0]) || CellDates.IsDate(body[0].Cells[0]) || Counts(body.Select(row => row.Cells[0]))))
        {
            header = ["", .. header];
        }

        int width = Math.Min(header.Length, Math.Max(Array.FindLastIndex(header, name => name.Length > 0) + 1, body.Select(row => row.Reach).DefaultIfEmpty().Max()));
        return new TableLayout(header[..width], first + 1, Math.Max(width, 1));
    }

    private static bool IsWord(string cell) => !CellNumbers.IsMissing(cell) && !CellNumbers.IsNumber(cell) && !CellDates.IsDate(cell);

    /// <summary>Whether the cells count up from 0 or 1.</summary>
    private static bool Counts(IEnumerable<string> cells)
    {
        int start = cells.First() == "0" ? 0 : 1;
        return cells.Select((cell, i) => cell == (start + i).ToString(CultureInfo.InvariantCulture)).All(same => same);
    }

    // A title is one cell of words. Several count as a title only above a full header, since a header
    // that lacks names must be refused, not skipped.
    private static bool IsTitle(List<TextRow> rows, int index, int width)
    {
        var row = rows[index];
        if (!row.Cells.Any(IsWord) && !(row.Reach == 1 && width > 1 && CellDates.IsDate(row.Cells[0])))
        {
            return false;
        }

        if (width == 1)
        {
            // In a single column, a second line of words may be a bad cell: a title is set apart, or is a phrase.
            return IsWord(rows[index + 1].Cells[0]) && (rows[index + 1].Line > row.Line + 1 || row.Cells[0].Contains(' ')) && rows.Skip(index + 2).Any(later => !IsWord(later.Cells[0]));
        }

        return row.Reach == 1
            || ((row.Reach < width - 1 || row.Filled == 1 || row.Cells[0].StartsWith('#') || rows[index + 1].Line > row.Line + 1)
                && rows.Skip(index + 1).FirstOrDefault(later => later.Reach == width) is { } full
                && full.Cells.All(cell => cell.Length == 0 || IsWord(cell)) && rows[^1].Cells.Any(CellNumbers.IsNumber));
    }

    private static bool IsHeader(string source, TextRow top, List<TextRow> body, Action<string> note)
    {
        bool WordsBelow(int column) => body.Count > 0 && body.TrueForAll(row => column < row.Cells.Length && !CellNumbers.IsNumber(row.Cells[column]) && !CellDates.IsDate(row.Cells[column]));
        var cells = top.Cells[..top.Reach];
        int[] columns = [.. Enumerable.Range(0, cells.Length).Where(column => !WordsBelow(column) && cells[column].Length > 0)];
        int words = columns.Count(column => IsWord(cells[column]) || (CellDates.IsDate(cells[column]) && body.Count > 0 && CellNumbers.IsNumber(body[0].Cells.ElementAtOrDefault(column) ?? "")));
        int numbers = columns.Count(column => CellNumbers.IsNumber(cells[column]));
        if (numbers == 0)
        {
            return words > 0 || columns.Length == 0;
        }

        // Names may be numbers, such as years, wavelengths or pandas' 0, 1, 2. One word among fractions is a bad cell.
        string[] numeric = [.. columns.Select(column => cells[column]).Where(CellNumbers.IsNumber)];
        bool wholeNumbers = numeric.All(cell => cell.All(char.IsAsciiDigit)) && numeric.Distinct().Count() == numeric.Length;
        bool fractionsBelow = body.Exists(row => columns.Any(column => column < row.Cells.Length && CellNumbers.IsNumber(row.Cells[column]) && !row.Cells[column].All(char.IsAsciiDigit)));
        bool namesLabels = LabelColumn.IsLabelName(cells[0]) && body.Count > 0
            && (cells[0].Length > 0 || WordsBelow(0) || CellDates.IsDate(body[0].Cells[0]) || Counts(body.Select(row => row.Cells[0])));
        if (words > numbers || namesLabels || (words > 0 && wholeNumbers && fractionsBelow))
        {
            return true;
        }

        bool standsOut = words == 0 && numeric.Length > 1 && wholeNumbers && fractionsBelow && (numeric.Length > 2 || numeric[0] == "0");
        double[] steps = standsOut ? [.. numeric.Zip(numeric.Skip(1), (a, b) => double.Parse(b, CultureInfo.InvariantCulture) - double.Parse(a, CultureInfo.InvariantCulture))] : [0];
        bool counts = steps.All(step => step == 1);
        if (steps.All(step => step > 0))
        {
            note(counts
                ? $"{source}: row {top.Line} counts up, and was taken for the columns' names. If it is data, give --header no."
                : $"{source}: row {top.Line} holds rising whole numbers, and was taken for data. If it names the columns, give --header yes.");
        }

        return counts;
    }
}
