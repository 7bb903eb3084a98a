using System.Globalization;
using System.Runtime.CompilerServices;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Layout;

/// <summary>
/// The first step of reading: finds the table among a file's rows. Rows are held back as text while it is open what
/// they are, at the start and after any that breaks the pattern. All others go straight to a
/// <see cref="TableBuilder"/>.
/// </summary>
internal sealed class TableFinder
{
    /// <summary>
    /// So many rows with numbers show a layout. Of long rows fewer do, and prose is held only up to a limit.
    /// </summary>
    private const int EnoughRows = 40;
    private const int EnoughLongRows = 4;
    private const int EnoughCells = 1 << 13;
    private const int MostHeld = 1000;

    private readonly Search search;
    private readonly ReadOptions options;
    private readonly CellNumbers numbers;
    private readonly List<string> notes = [];
    private readonly List<string> cells = [];
    private Dictionary<int, double>? stored;
    private readonly List<int> blankLines = [];
    private List<TextRow> held = [];
    private TableBuilder? builder;
    private int tableNumber = 1;
    private int heldCells;
    private int heldWithNumbers;
    private int cellCount;
    private bool isHolding = true;
    private bool isRowEmpty = true;
    private bool followsEmptyRow;
    private bool isDone;
    private bool hasRepeatedHeader;

    private TableFinder(Search search, ReadOptions options, char decimalMark)
    {
        this.search = search;
        this.options = options;
        numbers = new CellNumbers(decimalMark);
    }

    /// <summary>
    /// False once the table has ended, or its cells show that they must be read again with a decimal comma.
    /// </summary>
    public bool WantsMore => !isDone && !NeedsComma;

    private bool NeedsComma =>
        options.DecimalMark is null && numbers is { DecimalMark: '.', IsConfirmed: false, IsContradicted: true };

    /// <param name="search">What is wanted.</param>
    /// <param name="options">The user's word on the format.</param>
    /// <param name="feed">Gives the finder every row. It may be called again.</param>
    public static Table Find(Search search, ReadOptions options, Action<TableFinder> feed)
    {
        if (search.WordColumns is not null)
        {
            var collector = new TableFinder(search, options, '.');
            feed(collector);
            return WordTable.Of(search, collector.held, options.Note);
        }

        TableFinder Fed(char decimalMark)
        {
            var finder = new TableFinder(search, options, decimalMark);
            feed(finder);
            finder.Finish();
            return finder;
        }

        var finder = Fed(options.DecimalMark ?? '.');
        finder = finder.NeedsComma ? Fed(',') : finder;
        var table = finder.builder!.ToTable();
        if (
            options.DecimalMark is null
            && finder.numbers is { IsConfirmed: false, Ambiguous: { } cell }
            && OpenMark.Settle(cell, table, search, options) == ','
        )
        {
            finder = Fed(',');
            table = finder.builder!.ToTable();
        }

        finder.notes.ForEach(options.Note);
        return finder.WithBlankRows(table);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCell(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell is ['\uFEFF' or '\u200B' or '\u001A', ..] or [.., '\uFEFF' or '\u200B'])
        {
            cell = cell.Trim("\uFEFF\u200B\u001A ");
        }

        cell = options.Codes.HasWords && options.Codes.IsWord(cell) ? "NA" : cell;
        isRowEmpty &= cell.IsEmpty;
        cellCount++;
        if (isHolding)
        {
            cells.Add(cell.ToString());
        }
        else
        {
            builder!.AddCell(cell);
        }
    }

    /// <summary>Adds a cell that the file stores as a number, to which no decimal mark applies.</summary>
    public void AddNumber(double value)
    {
        if (!double.IsFinite(value))
        {
            AddCell(value.ToString(CultureInfo.InvariantCulture));
            return;
        }

        isRowEmpty = false;
        if (isHolding)
        {
            (stored ??= [])[cells.Count] = value;
            cells.Add(value.ToString(CultureInfo.InvariantCulture));
        }
        else
        {
            builder!.AddNumber(value);
        }
    }

    public void EndRow(int line)
    {
        var row = isHolding ? TakeHeldRow(line) : builder!.EndRow(line, followsEmptyRow, insists: false);
        if (isRowEmpty && cellCount > 1)
        {
            blankLines.Add(line);
        }

        cellCount = 0;
        followsEmptyRow = isRowEmpty;
        isRowEmpty = true;
        if (row is not null)
        {
            Hold(row);
        }
    }

    private TextRow? TakeHeldRow(int line)
    {
        var row = isRowEmpty ? null : new TextRow(line, [.. cells], stored, followsEmptyRow);
        cells.Clear();
        stored = null;
        return row;
    }

    private void Hold(TextRow row)
    {
        held.Add(row);
        isHolding = true;
        heldCells += row.Cells.Length;
        heldWithNumbers += row.HasNumbers ? 1 : 0;
        bool isEnough =
            heldWithNumbers >= (heldCells > EnoughCells ? EnoughLongRows : EnoughRows) || held.Count >= MostHeld;
        bool isInTriangle = search.MayBeTriangular && builder is null && TableLayout.GrowsByOne(held);
        bool isLoneGap =
            builder is not null && held is [{ IsSetApart: false, Filled: 1 }, { Start: 0, HasNumbers: true }];
        if ((isEnough && !isInTriangle && search.WordColumns is null) || isLoneGap)
        {
            Release(isLast: false);
        }
    }

    private void Finish()
    {
        while (held.Count > 0 && WantsMore)
        {
            Release(isLast: true);
        }

        if (builder is null)
        {
            throw new InvalidInputException($"{search.Source} is empty.");
        }

        if (tableNumber < search.Number && !NeedsComma)
        {
            throw new InvalidInputException(
                $"{search.Address} has {tableNumber} {(tableNumber == 1 ? "table" : "tables")}, so there is no table {search.Number}."
            );
        }
    }

    /// <summary>Where nothing labels the rows, an empty one may be an observation without values.</summary>
    private Table WithBlankRows(Table table)
    {
        bool isBare = builder!.NumbersPerRow == table.Columns;
        var blank = blankLines.FindAll(line => isBare && line > table.Line(0) && line < table.Line(table.Rows - 1));
        if (blank.Count > 0 && search.KeepsBlankRows)
        {
            var rows = Enumerable.Range(0, table.Rows).ToDictionary(table.Line);
            int[] lines = [.. rows.Keys.Concat(blank).Order()];
            CellAddress? Origin(int row, int column) =>
                rows.TryGetValue(lines[row], out int read) ? new CellAddress(read, column) : null;
            return table.Rearrange(lines.Length, table.Columns, Origin) with { Header = table.Header, Lines = lines };
        }

        if (builder.EmptyRows > 0 && (table.Columns == 1 || blank.Count > 0 || search.HidesErrors))
        {
            options.Note($"{search.Source}: passed over {builder.EmptyRows} empty rows between its values.");
        }

        return table;
    }

    /// <summary>Settles what the first of the held rows are, and passes the others on.</summary>
    private void Release(bool isLast)
    {
        var rows = held;
        held = [];
        heldCells = heldWithNumbers = 0;
        isHolding = false;
        int settled = builder is null ? StartTable(rows) : Resume(rows, builder, isLast);
        foreach (var row in rows.Skip(settled).TakeWhile(_ => WantsMore))
        {
            if ((isHolding ? row : Build(row, insists: false)) is { } stray)
            {
                Hold(stray);
            }
        }
    }

    private int StartTable(List<TextRow> rows)
    {
        var layout = TableLayout.Find(search, rows, options.HasHeader, notes.Add);
        builder = new TableBuilder(search.Source, layout, numbers);
        if (layout.FirstDataRow == rows.Count)
        {
            return rows.Count;
        }

        Build(rows[layout.FirstDataRow], insists: true);
        return layout.FirstDataRow + 1;
    }

    /// <summary>Deals with rows of which the first breaks a table's pattern. Returns how many are settled.</summary>
    private int Resume(List<TextRow> rows, TableBuilder table, bool isLast)
    {
        var first = rows[0];
        if (!first.IsSetApart && table.Layout.HeaderRows.Exists(row => row.Cells.SequenceEqual(first.Cells)))
        {
            if (!hasRepeatedHeader)
            {
                notes.Add($"{search.Source}: passed over the header where it comes again, first in row {first.Line}.");
            }

            hasRepeatedHeader = true;
            return 1;
        }

        if (Sections.StartTable(rows, table))
        {
            return NextTable(rows);
        }

        if (Sections.AreFootnotes(rows, table))
        {
            if (isLast)
            {
                notes.Add(
                    $"{search.Source}: passed over the text below the table, from row {first.Line} ({first.Excerpt()})."
                );
            }
            else
            {
                Hold(first);
            }

            return rows.Count;
        }

        // These are faults within the table. Either the builder refuses them, or a later step names the cell.
        int faulty = Math.Max(1, rows.TakeWhile(row => !row.HasNumbers).Count());
        rows[..faulty].ForEach(row => Build(row, insists: true));
        return faulty;
    }

    private int NextTable(List<TextRow> rows)
    {
        if (tableNumber < search.Number)
        {
            tableNumber++;
            notes.Clear();
            return StartTable(rows);
        }

        notes.Add(
            $"{search.Source}: read table {tableNumber}. Another starts in row {rows[0].Line} ({rows[0].Excerpt()}); for that, write {search.Address}:{tableNumber + 1}."
        );
        isDone = true;
        return rows.Count;
    }

    private TextRow? Build(TextRow row, bool insists)
    {
        for (int column = 0; column < row.Cells.Length; column++)
        {
            if (row.Stored is { } known && known.TryGetValue(column, out double value))
            {
                builder!.AddNumber(value);
            }
            else
            {
                builder!.AddCell(row.Cells[column]);
            }
        }

        return builder!.EndRow(row.Line, row.IsSetApart, insists);
    }
}
