namespace SparseSimplex.Tables;

/// <summary>The numbers of a table that a job uses: whole, finite, oldest first, and able to say where each came from.</summary>
internal sealed class Frame
{
    private readonly Table table;
    private readonly int[] rows, columns;
    private readonly int labelColumn;

    public Frame(Table table, int[] rows, int[] columns, int labelColumn, bool isDated)
    {
        (this.table, this.rows, this.columns, this.labelColumn, IsDated) = (table, rows, columns, labelColumn, isDated);

        // Without a header the components are numbered among themselves, whatever labels stand before them.
        Names = table.Header is null && labelColumn >= 0
            ? [.. columns.Select(column => table.Name(column > labelColumn ? column - 1 : column))]
            : [.. columns.Select(table.Name)];
    }

    public string Source => table.Source;

    public int Rows => rows.Length;

    public int Columns => columns.Length;

    /// <summary>The table's rows, before any were left out.</summary>
    public int TableRows => table.Rows;

    /// <summary>Each row's place among those.</summary>
    public IReadOnlyList<int> RowPlaces => rows;

    public string[] Names { get; private init; }

    public bool HasHeader => table.Header is not null;

    /// <summary>Whether the rows carry dates or times, and so are in their order.</summary>
    public bool IsDated { get; }

    /// <summary>The rows' names or dates, if the table has them.</summary>
    public string[]? RowLabels => labelColumn < 0 ? null : [.. rows.Select(row => table.Text(row, labelColumn))];

    /// <summary>The cells, column by column. They are the table's own where it has them in this order.</summary>
    public ReadOnlyMemory<double> Values
    {
        get
        {
            if (field.IsEmpty)
            {
                field = Rows == table.Rows && IsRun(rows) && IsRun(columns) ? table.Values.Slice(columns[0] * Rows, Columns * Rows) : Gather();
            }

            return field;
        }
    }

    public double this[int row, int column] => table.Column(columns[column])[rows[row]];

    public ReadOnlyMemory<double> Column(int column) => Values.Slice(column * Rows, Rows);

    public string Place(int row, int column) => table.Place(rows[row], columns[column]);

    /// <summary>The position of a column that an option names.</summary>
    public int Find(string name, string option) => Array.IndexOf(columns, table.Find(name, option)) is >= 0 and var position
        ? position
        : throw new InvalidInputException($"{Source}: {option} names column {name}, which was left out or holds no numbers.");

    public Frame SelectRows(IEnumerable<int> chosen) => new(table, [.. chosen.Select(row => rows[row])], columns, labelColumn, IsDated) { Names = Names };

    public Frame SelectColumns(IReadOnlyCollection<int> chosen) => chosen.Count > 0
        ? new(table, rows, [.. chosen.Select(column => columns[column])], labelColumn, IsDated) { Names = [.. chosen.Select(column => Names[column])] }
        : throw new InvalidInputException($"{Source} has no columns of numbers left to give weights to.");

    public Frame Without(int column) => SelectColumns([.. Enumerable.Range(0, Columns).Where(other => other != column)]);

    /// <summary>The rows that both frames have, in the same order: by label if both have labels, and else by position.</summary>
    public (Frame This, Frame Other) AlignRows(Frame other)
    {
        if (table.Rows != other.table.Rows)
        {
            throw new InvalidInputException($"{other.Source} has {other.table.Rows} rows, and {Source} has {table.Rows}. They must have one row for each observation.");
        }

        // A policy for gaps may have dropped different rows from each.
        int[] partner = labelColumn >= 0 && other.labelColumn >= 0 && !(IsDated && other.IsDated && !AllLabels().Intersect(other.AllLabels()).Any())
            ? AllLabels().SequenceEqual(other.AllLabels()) ? [.. Enumerable.Range(0, table.Rows)] : Naming.Match(AllLabels(), Source, other.AllLabels(), other.Source)
            : IsDated && other.IsDated ? throw new InvalidInputException($"{Source} and {other.Source} have no date in common. Write the dates alike in both.")
            : [.. Enumerable.Range(0, table.Rows)];
        var kept = other.rows.ToHashSet();
        int[] shared = [.. rows.Where(row => kept.Contains(partner[row]))];
        return (new Frame(table, shared, columns, labelColumn, IsDated) { Names = Names },
            new Frame(other.table, [.. shared.Select(row => partner[row])], other.columns, other.labelColumn, other.IsDated) { Names = other.Names });
    }

    private static bool IsRun(int[] indices) => indices.Select((index, i) => index - i).All(offset => offset == indices[0]);

    private string[] AllLabels() => [.. Enumerable.Range(0, table.Rows).Select(row => table.Text(row, labelColumn))];

    private double[] Gather()
    {
        var values = GC.AllocateUninitializedArray<double>(Rows * Columns);
        for (int j = 0; j < Columns; j++)
        {
            Vectors.Gather(table.Column(columns[j]), rows, values.AsSpan(j * Rows, Rows));
        }

        return values;
    }
}
