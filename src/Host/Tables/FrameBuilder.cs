namespace SparseSimplex.Tables;

/// <summary>Picks the numbers out of a table. Whatever it leaves out, fills in or reorders, it reports.</summary>
internal sealed class FrameBuilder(Table table, ReadOptions options)
{
    private static readonly string[] SummaryLabels = ["total", "totals", "sum", "grand total", "average"];

    /// <summary>Columns that the user asked to leave out.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>A column that the job cannot do without, and the option that names it.</summary>
    public (string Name, string Option)? Required { get; init; }

    /// <summary>Whether a required column is the only one wanted.</summary>
    public bool WantsOnlyRequired { get; init; }

    /// <summary>Whether gaps stay in as NaN, for a job that passes them through.</summary>
    public bool KeepsGaps { get; init; }

    /// <summary>Marks numbers that stand for a gap, such as a price of zero.</summary>
    public (Func<double, bool> Test, string Reason)? Gap { get; init; }

    /// <summary>A value that is allowed although it is not finite: the logarithm of zero.</summary>
    public bool AllowsNegativeInfinity { get; init; }

    public Frame Build()
    {
        var ignored = Ignored.Select(name => table.Find(name, "--ignore")).ToHashSet();
        int required = Required is var (name, option) ? table.Find(name, option) : -1;
        var columns = Enumerable.Range(0, table.Columns).Where(column => column == required || !((WantsOnlyRequired && required >= 0) || IsBlank(column))).ToList();

        int label = columns.Count < 2 ? -1 : columns.FirstOrDefault(column => column != required && LabelColumn.LabelsRows(table, column, isLeading: column == columns[0]), -1);
        int time = columns.FirstOrDefault(column => column != required && LabelColumn.HoldsDates(table, column) && (column == label || !ignored.Contains(column)), -1);
        time = time < 0 && label >= 0 && !table.HasText(label) && LabelColumn.IsTimeName(table.Name(label)) ? label : time;
        if (label >= 0 && !table.HasText(label) && !ignored.Contains(label))
        {
            options.Note($"{table.Source}: column {table.Name(label)} names the rows, and is not a component.");
        }

        columns.RemoveAll(column => column == label || column == time || (ignored.Contains(column) && column != required));
        var words = columns.Where(column => column != required && LabelColumn.CountWords(table, column) > 0 && !table.Column(column).ContainsAnyExcept(double.NaN)).ToList();
        if (words.Count > 0)
        {
            options.Note($"{table.Source}: left out for holding no numbers: column {Naming.List(words.Select(table.Name))}.");
        }

        columns = [.. columns.Except(words)];
        if (columns.Count == 0)
        {
            throw new InvalidInputException($"{table.Source} has no columns of numbers.");
        }

        if (table.Header is not null && columns.GroupBy(table.Name).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InvalidInputException($"{table.Source}: columns {string.Join(" and ", twice.Select(column => column + 1))} are both named '{twice.Key}'. Rename one.");
        }

        var rows = Enumerable.Range(0, table.Rows).ToList();
        if (label >= 0 && table.Rows > 1 && SummaryLabels.Contains(table.Text(table.Rows - 1, label), StringComparer.OrdinalIgnoreCase))
        {
            options.Note($"{table.Source}: row {table.Line(table.Rows - 1)} is a summary, and was left out.");
            rows.RemoveAt(table.Rows - 1);
        }

        bool dated = time >= 0 && SortByTime(rows, time);
        CloseGaps(rows, columns, required);
        NoteHugeCell(rows, columns);
        return new Frame(table, [.. rows], [.. columns], time >= 0 ? time : label, dated);
    }

    /// <summary>One such cell decides a fit by itself, and rounds the other rows away.</summary>
    private void NoteHugeCell(List<int> rows, List<int> columns)
    {
        const double Huge = 1e15;
        foreach (int column in columns.Where(column => Math.Abs(Vectors.Sum(table.Column(column))) is >= Huge and < double.PositiveInfinity))
        {
            double Size(int row) => Math.Abs(table.Column(column)[row]);
            int[] bySize = [.. rows.Where(row => Size(row) > 0).OrderBy(Size)];
            if (bySize is [.., var largest] && Size(largest) >= Huge * Math.Max(1, Size(bySize[(bySize.Length - 1) / 2])))
            {
                options.Note($"{table.Place(largest, column)}: {table.Text(largest, column)} dwarfs the rest of its column. If it marks a gap, empty the cell.");
                return;
            }
        }
    }

    private bool IsBlank(int column) => table.HasText(column) && table.Header?[column] is null or "" && Enumerable.Range(0, table.Rows).All(row => table.Text(row, column).Length == 0);

    private bool SortByTime(List<int> rows, int column)
    {
        double[] times = table.HasText(column) ? CellDates.Read(table, column, options.DayFirst, rows.Count).Times : table.Column(column).ToArray();
        int[] sorted = [.. rows.OrderBy(row => times[row])];
        for (int i = 1; i < sorted.Length && Gap is not null; i++)
        {
            // Of two prices on one date, neither is known to be the later.
            if (times[sorted[i]] == times[sorted[i - 1]])
            {
                throw new InvalidInputException($"{table.Place(sorted[i], column)}: {table.Text(sorted[i], column)} is also the date of row {table.Line(sorted[i - 1])}.");
            }
        }

        if (!sorted.SequenceEqual(rows))
        {
            options.Note($"{table.Source}: the rows were sorted by column {table.Name(column)}, oldest first.");
            rows.Clear();
            rows.AddRange(sorted);
        }

        return true;
    }

    private void CloseGaps(List<int> rows, List<int> columns, int required)
    {
        var (gapRows, gapColumns, gaps) = (new HashSet<int>(), new List<int>(), 0);
        foreach (int column in columns.Where(column => Gap is not null || !double.IsFinite(Vectors.Sum(table.Column(column)))))
        {
            var cells = table.Column(column);
            int before = gaps, previous = -1;
            foreach (int row in rows)
            {
                if (AllowsNegativeInfinity && table.Text(row, column).ToUpperInvariant() is "-INF" or "-INFINITY" or "-∞")
                {
                    cells[row] = double.NegativeInfinity;
                }
                else if ((!double.IsFinite(cells[row]) && !(KeepsGaps && CellNumbers.IsMissing(table.Text(row, column)))) || Gap?.Test(cells[row]) == true)
                {
                    RefuseUnlessAllowed(row, column, column == required, previous >= 0);
                    cells[row] = options.Missing == MissingPolicy.Previous ? cells[previous] : cells[row];
                    gapRows.Add(row);
                    gaps++;
                }

                previous = row;
            }

            gapColumns.AddRange(gaps > before ? [column] : []);
        }

        if (gaps == 0)
        {
            return;
        }

        options.Note($"{table.Source}: " + options.Missing switch
        {
            MissingPolicy.DropRows => $"left out for gaps: {Naming.List(gapRows.Order().Select(table.RowName))}.",
            MissingPolicy.DropColumns => $"left out for gaps: {table.ColumnWord} {Naming.List(gapColumns.Select(table.Name))}.",
            _ => $"filled {gaps} gaps with the value before them, in {table.ColumnWord} {Naming.List(gapColumns.Select(table.Name))}.",
        });
        rows.RemoveAll(row => options.Missing == MissingPolicy.DropRows && gapRows.Contains(row));
        columns.RemoveAll(options.Missing == MissingPolicy.DropColumns ? gapColumns.ToHashSet().Contains : _ => false);
        if (rows.Count == 0 || columns.Count == 0)
        {
            throw new InvalidInputException($"{table.Source}: every {(rows.Count == 0 ? "row" : "column")} has a gap, so nothing is left. Choose another --missing policy.");
        }
    }

    private void RefuseUnlessAllowed(int row, int column, bool isRequired, bool hasPrevious)
    {
        string text = table.Text(row, column), place = table.Place(row, column);
        bool isNumber = double.IsFinite(table.Column(column)[row]);
        if (!isNumber && !CellNumbers.IsMissing(text))
        {
            throw new InvalidInputException($"{place}: '{text}' is not a number. " + (CellNumbers.IsNumber(text)
                ? options.DecimalMark is null ? "The file mixes decimal points and decimal commas." : "It has another decimal mark than --decimal gives."
                : table.Header is null && row == 0 ? "If this row names the columns, give --header yes." : "Correct it, or leave the column out with --ignore."));
        }

        string gap = isNumber ? Gap!.Value.Reason : table.Words is not null ? "no value" : text.Length == 0 ? "empty cell" : $"'{text}' is not a finite number";
        string? advice = options.Missing switch
        {
            MissingPolicy.Refuse => "Use --missing drop-rows, drop-columns or previous.",
            MissingPolicy.DropColumns when isRequired => "This column cannot be dropped, so use --missing drop-rows or previous.",
            MissingPolicy.Previous when !hasPrevious => "No value stands before it, so use --missing drop-rows or drop-columns.",
            _ => null,
        };
        if (advice is not null)
        {
            throw new InvalidInputException($"{place}: {gap}. {advice}");
        }
    }
}
