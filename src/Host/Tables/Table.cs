using System.Globalization;

namespace SparseSimplex.Tables;

/// <summary>A file's cells as they were read. A cell that is no number is NaN among the values, and keeps its text.</summary>
internal sealed class Table
{
    /// <summary>The most cells of one table: 16 GB as numbers.</summary>
    public const long MostCells = 2_000_000_000;

    private readonly Dictionary<int, string?[]> texts;
    private readonly int[]? lines;

    /// <param name="source">The file, as messages should name it.</param>
    /// <param name="rows">The number of rows below the header.</param>
    /// <param name="values">The cells, column by column.</param>
    /// <param name="header">The columns' names, if the file has them.</param>
    /// <param name="texts">For each column with text, that of its cells that are no number.</param>
    /// <param name="lines">Each row's number in the file.</param>
    public Table(string source, int rows, Memory<double> values, string[]? header = null, Dictionary<int, string?[]>? texts = null, int[]? lines = null)
    {
        if (values.IsEmpty)
        {
            throw new InvalidInputException($"{source} holds no rows of data.");
        }

        (Source, Rows, Columns, Values, Header, this.texts, this.lines) = (source, rows, values.Length / rows, values, header, texts ?? [], lines);
    }

    public string Source { get; }

    public int Rows { get; }

    public int Columns { get; }

    public Memory<double> Values { get; }

    public string[]? Header { get; }

    /// <summary>What messages call a row and a column, where they are not the file's own.</summary>
    public (Func<int, string> Row, string Column)? Words { get; init; }

    public string ColumnWord => Words?.Column ?? "column";

    public static void CheckSize(string source, double cells)
    {
        if (cells > MostCells)
        {
            throw new InvalidInputException(FormattableString.Invariant($"{source} has {cells:N0} cells, and the limit is {MostCells:N0}."));
        }
    }

    public Span<double> Column(int column) => Values.Span.Slice(column * Rows, Rows);

    public bool HasText(int column) => texts.ContainsKey(column);

    /// <summary>The column's name, or its number from 1 if it has none.</summary>
    public string Name(int column) => Header?[column] is { Length: > 0 } name ? name : (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>A cell as text, whether or not it is a number.</summary>
    public string Text(int row, int column) => texts.GetValueOrDefault(column)?[row] ?? Column(column)[row].ToString(CultureInfo.InvariantCulture);

    public int Line(int row) => lines?[row] ?? row + 1;

    public string RowName(int row) => Words?.Row(row) ?? $"row {Line(row)}";

    public string Place(int row, int column) => $"{Source}, {RowName(row)}, {ColumnWord} {Name(column)}";

    /// <summary>The column with this name, in this letter case or else in any; or −1.</summary>
    public int IndexOf(string name) => Naming.IndexOf(Enumerable.Range(0, Columns).Select(Name).ToList(), name);

    /// <summary>The column that an option names.</summary>
    public int Find(string name, string option) => IndexOf(name) is >= 0 and var column
        ? column
        : throw new InvalidInputException($"{Source} has no {ColumnWord} '{name}', which {option} names. It has {Naming.List(Enumerable.Range(0, Columns).Select(Name))}.");
}
