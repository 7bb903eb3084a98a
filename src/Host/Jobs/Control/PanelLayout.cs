using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// Lays a panel out with a column for each unit, whether it is long, has such columns already, or has its times across
/// the top.
/// </summary>
internal sealed class PanelLayout(Table table, PanelNames names, ReadOptions options)
{
    // Null for a wide panel.
    private LongTable? rows;

    /// <summary>The outcomes alone, with their times as labels.</summary>
    public Table Widen()
    {
        int unit = IndexOf(names.Unit);
        int time = IndexOf(names.Time);
        if (unit < 0 && table.Header is not null && table.IndexOf(names.Treated) >= 0)
        {
            NoteWide("a column for each unit", names.Unit ?? names.Outcome);
            return ByColumns();
        }

        if (
            time < 0
            && (unit >= 0 ? unit : ColumnOfTreated()) is { } units
            && TimesAcross.Turn(table, options, units) is { } turned
        )
        {
            NoteWide("its times across the top", names.Time ?? names.Outcome);
            if (turned.Header!.Distinct().Count() != turned.Columns)
            {
                throw new InvalidInputException(
                    $"{table.Source} is a wide panel, and needs one row for each unit, but its column {table.Name(units)} repeats a name. Keep the rows of one outcome."
                );
            }

            return turned;
        }

        return Long();
    }

    public bool HasColumn(string name) => table.IndexOf(name) >= 0;

    /// <summary>After the outcomes: any column of a long panel, laid out in the same way.</summary>
    public Table WidenPredictor(string column)
    {
        if (rows is not null)
        {
            return rows.Widen(table.Find(column, "--predictor"), options.Note);
        }

        if (column != names.Outcome)
        {
            throw new InvalidInputException(
                $"--predictor {column}: {table.Source} is a wide panel, which holds only the outcome. Give a table with a row for each unit and period, or name the outcome with --outcome {Naming.Typed(column)}."
            );
        }

        return Widen();
    }

    private int IndexOf(string? name) => name is null ? -1 : table.IndexOf(name);

    private int Find(string? name, string option)
    {
        if (name is null)
        {
            throw new InvalidInputException(
                $"{table.Source} has no column named {names.Treated}, and no row of that name below a header of times. If it has a row for each unit and period, give {option} COL."
            );
        }

        return table.Find(name, option);
    }

    private void NoteWide(string layout, string? unused)
    {
        if (unused is not null)
        {
            options.Note($"{table.Source} was read as a wide panel, with {layout}. It needs no column {unused}.");
        }
    }

    private int? ColumnOfTreated()
    {
        string treated = Naming.Loose(names.Treated);
        bool HasTreated(int column) =>
            (column == 0 || table.HasText(column))
            && Enumerable.Range(0, table.Rows).Any(row => Naming.Loose(table.Text(row, column)) == treated);
        return Enumerable.Range(0, table.Columns).Where(HasTreated).Cast<int?>().FirstOrDefault();
    }

    private Table Long()
    {
        int unit = Find(names.Unit, "--unit");
        int time = Find(names.Time, "--time");
        int outcome = Find(names.Outcome, "--outcome");
        if (unit == time || unit == outcome || time == outcome)
        {
            throw new InvalidInputException(
                $"--unit, --time and --outcome must name three columns of {table.Source}, and two of them name {table.Name(unit == time ? unit : outcome)}."
            );
        }

        var panel = new LongTable(table, unit, Times(time));
        if (panel.IsMostlyHoles)
        {
            throw new InvalidInputException(
                $"{table.Source} has {panel.UnitCount:N0} units and {panel.PeriodCount:N0} periods in only {table.Rows:N0} rows. Check --unit and --time."
            );
        }

        rows = panel;
        return panel.Widen(outcome, options.Note);
    }

    private Table ByColumns()
    {
        int time = names.Time is null ? -1 : table.Find(names.Time, "--time");
        var roles = new ColumnRoles(table, new Request { Ignored = time < 0 ? [] : [names.Time!] }, options);
        int[] labelColumns = [.. roles.LabelColumns];
        var times = (time, roles.Timeline, labelColumns) switch
        {
            (>= 0, _, _) => Times(time),
            (_, { Columns.Length: > 1 } parts, _) => parts.Labels,
            (_, { Columns: [var column] }, _) => Times(column),
            (_, _, [var column, ..]) => Times(column),
            _ => throw new InvalidInputException(
                $"{table.Source} has a column for each unit. Name its column of periods with --time."
            ),
        };
        if (!Series.IsDistinct(times.Positions))
        {
            throw new InvalidInputException(
                $"{table.Source} has a column for each unit, and so needs one row for each period, but column {times.Heading} repeats one."
            );
        }

        roles
            .Notes.Where(note => !note.Contains($"column {times.Heading} ", StringComparison.Ordinal))
            .ToList()
            .ForEach(options.Note);
        int[] units =
        [
            .. roles.Components.Union(names.AllTreated.Select(name => table.Find(name, "--treated"))).Order(),
        ];
        return table.SelectColumns(units, Array.ConvertAll(units, table.Name)) with
        {
            Labels = times,
            ColumnWord = "unit",
        };
    }

    // Times in numbers stay as they are, for --start and for the result.
    private RowLabels Times(int column)
    {
        var labels = new RowLabels(LabelKind.Number, table.Name(column), table.Rows, row => table.Text(row, column))
        {
            IsTime = true,
        };
        if (DateColumn.IsIn(table, column))
        {
            return labels with
            {
                Kind = LabelKind.Date,
                Positions = DateColumn.Read(table, column, options.DayFirst).Days,
            };
        }

        double[] numbers = table.Column(column).ToArray();
        if (Array.FindIndex(numbers, double.IsNaN) is >= 0 and var bad)
        {
            throw new InvalidInputException(
                $"{table.Place(bad, column)}: '{table.Text(bad, column)}' is neither a number nor a date."
            );
        }

        // With the year last, the numbers are not in the order of their dates.
        return NumberDates.Read(numbers) is { Spelling: "DDMMYYYY" or "MMDDYYYY" } dates
            ? labels with
            {
                Kind = LabelKind.Date,
                Positions = dates.Days,
            }
            : labels with
            {
                Positions = numbers,
            };
    }
}
