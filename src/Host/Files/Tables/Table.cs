using System.Globalization;

namespace SparseSimplex.Files.Tables;

internal readonly record struct CellAddress(int Row, int Column);

/// <summary>
/// A file's cells as they were read. A cell that is no number is NaN among the values, and keeps its text.
/// </summary>
internal sealed record Table
{
    /// <summary>The most cells of one table: 16 GB as numbers.</summary>
    public const long MostCells = 2_000_000_000;

    /// <param name="source">The file, as messages should name it.</param>
    /// <param name="rows">The number of rows below the header.</param>
    /// <param name="values">The cells, column by column.</param>
    public Table(string source, int rows, Memory<double> values)
    {
        if (values.IsEmpty)
        {
            throw new InvalidInputException($"{source} holds no rows of data.");
        }

        Source = source;
        Rows = rows;
        Columns = values.Length / rows;
        Values = values;
    }

    public string Source { get; }

    public int Rows { get; }

    public int Columns { get; }

    public Memory<double> Values { get; }

    /// <summary>The columns' names, if the file has them.</summary>
    public string[]? Header { get; init; }

    /// <summary>The rows that those names were made from, if there are several.</summary>
    public IReadOnlyList<string[]> Levels { get; init; } = [];

    /// <summary>For each column with text, that of its cells that are no number or have leading zeros.</summary>
    public Dictionary<int, string?[]> Texts { private get; init; } = [];

    /// <summary>Each row's number in the file.</summary>
    public int[]? Lines { private get; init; }

    /// <summary>Whether a program stored these numbers as a bare array, where labels are not usual.</summary>
    public bool IsArray { get; init; }

    /// <summary>Whether the calling program holds these numbers, and so knows the columns by their places.</summary>
    public bool IsInMemory { get; init; }

    /// <summary>
    /// If the calling program has said so: the number of leading columns that label the rows. No other column of
    /// numbers does.
    /// </summary>
    public int? IndexColumns { get; init; }

    /// <summary>The rows' labels, where the layout has settled them. Then no column holds any.</summary>
    public RowLabels? Labels { get; init; }

    /// <summary>What messages call a column.</summary>
    public string ColumnWord { get; init; } = "column";

    /// <summary>For a table that was laid out anew: where the file has a cell, or null if it has none.</summary>
    private Func<int, int, string?>? PlaceInFile { get; init; }

    public static void CheckSize(string source, double cells)
    {
        if (cells > MostCells)
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"{source} has {cells:N0} cells, and the limit is {MostCells:N0}.")
            );
        }
    }

    public Span<double> Column(int column) => Values.Span.Slice(column * Rows, Rows);

    public bool HasText(int column) => Texts.ContainsKey(column);

    /// <summary>The column's name, or its number from 1 if it has none.</summary>
    public string Name(int column) =>
        Header?[column] is { Length: > 0 } name ? name : (column + 1).ToString(CultureInfo.InvariantCulture);

    public string[] Names() => [.. Enumerable.Range(0, Columns).Select(Name)];

    /// <summary>A cell as text, whether or not it is a number.</summary>
    public string Text(int row, int column) =>
        Texts.GetValueOrDefault(column)?[row] ?? Column(column)[row].ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a cell is neither a number nor a mark for a missing one.</summary>
    public bool IsWord(int row, int column) =>
        double.IsNaN(Column(column)[row]) && !CellNumbers.IsMissing(Text(row, column));

    public int CountWords(int column) =>
        HasText(column) ? Enumerable.Range(0, Rows).Count(row => IsWord(row, column)) : 0;

    public bool IsMostlyWords(int column) => 2 * CountWords(column) > Rows;

    public bool HasNumbers(int column) => !HasText(column) || Column(column).ContainsAnyExcept(double.NaN);

    /// <summary>Whether a column has neither a name nor any content.</summary>
    public bool IsBlank(int column) =>
        HasText(column) && Header?[column] is null or "" && Array.TrueForAll(Texts[column], text => text is "");

    public int Line(int row) => Lines?[row] ?? row + 1;

    public string RowName(int row) =>
        Labels is { } labels ? $"{labels.Heading} {labels.Text(row)}".TrimStart() : $"row {Line(row)}";

    public string Place(int row, int column) =>
        PlaceInFile?.Invoke(row, column) ?? $"{Source}, {RowName(row)}, {ColumnWord} {Name(column)}";

    /// <summary>The column with this name, in this letter case or else in any; or −1.</summary>
    public int IndexOf(string name) =>
        Array.IndexOf(Header ?? [], name) is >= 0 and var exact && name.Length > 0
            ? exact
            : Naming.IndexOf(Names(), name);

    /// <summary>The column that an option names.</summary>
    public int Find(string name, string option)
    {
        if (IndexOf(name) is >= 0 and var column)
        {
            return column;
        }

        throw new InvalidInputException(
            $"{Source} has no {ColumnWord} '{name}', which {option} names. It has {Naming.List(Names())}."
        );
    }

    public Table SelectRows(int[] rows) =>
        Rearrange(rows.Length, Columns, (row, column) => new(rows[row], column)) with
        {
            Header = Header,
            Levels = Levels,
            Lines = Array.ConvertAll(rows, Line),
            Labels = Labels?.Select(rows),
            ColumnWord = ColumnWord,
        };

    public Table SelectColumns(int[] columns, string[] names) =>
        Rearrange(Rows, columns.Length, (row, column) => new(row, columns[column])) with
        {
            Header = names,
            Lines = Lines,
            Labels = Labels,
        };

    /// <summary>Some columns as rows, and each row as a column.</summary>
    public Table Transpose(int[] columns) =>
        Rearrange(columns.Length, Rows, (row, column) => new(column, columns[row]));

    /// <summary>A table of this one's cells in other places. A cell without an origin is a gap.</summary>
    public Table Rearrange(int rows, int columns, Func<int, int, CellAddress?> origin)
    {
        CheckSize(Source, (double)rows * columns);
        var values = new double[rows * columns];
        var texts = new Dictionary<int, string?[]>();
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                var from = origin(row, column);
                values[(column * rows) + row] = from is null ? double.NaN : Column(from.Value.Column)[from.Value.Row];
                if (from is { } cell && Texts.GetValueOrDefault(cell.Column)?[cell.Row] is { } text)
                {
                    SetText(texts, rows, new CellAddress(row, column), text);
                }
            }
        }

        return new Table(Source, rows, values)
        {
            Texts = texts,
            IsArray = IsArray,
            PlaceInFile = (row, column) => origin(row, column) is { } cell ? Place(cell.Row, cell.Column) : null,
        };
    }

    /// <summary>Enters a text into the <see cref="Texts"/> of a table with so many rows.</summary>
    public static void SetText(Dictionary<int, string?[]> texts, int rows, CellAddress cell, string text)
    {
        if (!texts.TryGetValue(cell.Column, out string?[]? column))
        {
            texts[cell.Column] = column = new string?[rows];
        }

        column[cell.Row] = text;
    }
}
