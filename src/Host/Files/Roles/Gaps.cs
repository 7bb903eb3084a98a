using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Roles;

/// <summary>
/// Finds the cells of a frame that hold no value, and refuses, drops or fills them as the user chose.
/// </summary>
internal sealed class Gaps(Frame frame, Request request, ReadOptions options)
{
    /// <summary>
    /// A cell this many times its column's usual size decides a fit by itself, and rounds the other rows away.
    /// </summary>
    private const double Huge = 1e15;

    private readonly Table table = frame.Table;
    private readonly MissingPolicy policy = request.TakesGapPolicy ? options.Missing : MissingPolicy.Refuse;
    private readonly int required = request.Required is { } wanted ? frame.Table.IndexOf(wanted.Name) : -1;
    private readonly bool[] isGapRow = new bool[frame.Table.Rows];
    private readonly List<string> codes = [];
    private readonly List<int> gapColumns = [];
    private readonly List<int> endedColumns = [];
    private int count;
    private string? doubt;

    /// <summary>The frame with only finite numbers in it, unless the job keeps gaps.</summary>
    public Frame Close()
    {
        if (
            request.Subject != Subject.Prices
            && 2 * frame.Columns > table.Columns
            && options.Codes.AreFarFrom(table.Values.Span)
        )
        {
            return frame;
        }

        foreach (int column in frame.ColumnPlaces)
        {
            if (
                !options.Codes.AreAbsentFrom(table.Column(column), lowest: request.Subject == Subject.Prices ? 0 : null)
            )
            {
                CloseColumn(column);
                doubt ??= HugeCell(column) ?? SuspectCell(column);
            }
        }

        if (codes.Count > 0)
        {
            options.Note(
                $"{table.Source}: {Naming.List(codes.Distinct())} was taken to mark a gap. If it is a value, give --missing-code none."
            );
        }

        if (doubt is not null)
        {
            options.Warn(doubt);
        }

        return count == 0 ? frame : ApplyPolicy();
    }

    private static string Written(double code) =>
        FormattableString.Invariant($"{(Math.Abs(code) > Huge ? (float)code : Math.Round(code, 2)):G7}");

    private void CloseColumn(int column)
    {
        var cells = table.Column(column);
        Dictionary<string, bool> verdicts = [];
        int previous = -1;
        int trailing = 0;
        int before = count;
        foreach (int row in frame.RowPlaces)
        {
            if (Fault(row, column, verdicts) is not { } fault)
            {
                trailing = 0;
            }
            else if (request.KeepsGaps)
            {
                cells[row] = double.NaN;
            }
            else
            {
                RefuseUnlessAllowed(row, column, fault, hasPrevious: previous >= 0);
                cells[row] = policy == MissingPolicy.Previous ? cells[previous] : cells[row];
                isGapRow[row] = true;
                count++;
                trailing++;
            }

            previous = row;
        }

        if (count > before)
        {
            gapColumns.Add(column);
        }

        if (trailing > 1)
        {
            endedColumns.Add(column);
        }
    }

    /// <summary>Why a cell is a gap, or null if it is none.</summary>
    private string? Fault(int row, int column, Dictionary<string, bool> verdicts)
    {
        double value = table.Column(column)[row];
        if (double.IsFinite(value))
        {
            if (options.Codes.IsGiven(value) || IsUsualCode(row, column, verdicts))
            {
                return $"{table.Text(row, column)} marks a gap";
            }

            return value == 0 && request.Subject == Subject.Prices ? "a price of 0" : null;
        }

        string text = table.Text(row, column);
        if (request.Subject == Subject.LogLikelihoods && text.ToUpperInvariant() is "-INF" or "-INFINITY" or "-∞")
        {
            table.Column(column)[row] = double.NegativeInfinity;
            return null;
        }

        if (bool.TryParse(text, out bool truth))
        {
            table.Column(column)[row] = truth ? 1 : 0;
            return null;
        }

        if (!CellNumbers.IsMissing(text))
        {
            throw new InvalidInputException(
                $"{table.Place(row, column)}: '{text}' is not a number. {AdviceOnWord(text, row)}"
            );
        }

        return text switch
        {
            "" => "empty cell",
            "NaN" when table.Labels is not null => "no value",
            _ => $"'{text}' is not a finite number",
        };
    }

    private bool IsUsualCode(int row, int column, Dictionary<string, bool> verdicts)
    {
        // A very low log-likelihood is what its author meant: next to impossible.
        double value = table.Column(column)[row];
        if (!options.Codes.IsUsual(value) || request.Subject == Subject.LogLikelihoods)
        {
            return false;
        }

        if (!verdicts.TryGetValue(Written(value), out bool isCode))
        {
            verdicts[Written(value)] = isCode = options.Codes.StandsOut(value, table.Column(column));
            if (isCode)
            {
                codes.Add(Written(value));
            }
            else
            {
                doubt ??=
                    $"{table.Place(row, column)}: {Written(value)} was taken for a value, since others come near it. If it marks a gap, give --missing-code {table.Text(row, column)}.";
            }
        }

        return isCode;
    }

    private string AdviceOnWord(string text, int row)
    {
        if (CellNumbers.IsNumber(text))
        {
            return options.DecimalMark is null
                ? "The file mixes decimal points and decimal commas."
                : "It has another decimal mark than --decimal gives.";
        }

        if (table.Header is null && row == 0)
        {
            return "If this row names the columns, give --header yes.";
        }

        string orIgnore =
            request.Ignored is null || table.Labels is not null ? "" : ", or leave the column out with --ignore";
        string ifGap = request.TakesGapPolicy ? $" If it marks a gap, give --missing-code {Naming.Typed(text)}." : "";
        return $"Correct it{orIgnore}.{ifGap}";
    }

    private void RefuseUnlessAllowed(int row, int column, string fault, bool hasPrevious)
    {
        bool canDrop = column != required && frame.Columns > 1;
        bool isEmpty = canDrop && !table.HasNumbers(column);
        string?[] choices =
        [
            request.IsHistory && !isEmpty ? "pairwise" : null,
            isEmpty ? null : "drop-rows",
            canDrop ? "drop-columns" : null,
            hasPrevious && !isEmpty ? "previous" : null,
        ];
        string use = $"--missing {string.Join(" or ", choices.OfType<string>())}";
        string? advice = policy switch
        {
            MissingPolicy.Refuse => request.TakesGapPolicy
                ? $"Use {use}."
                : "Fill it in, or leave that asset out with --ignore.",
            MissingPolicy.DropColumns when !canDrop => $"This {table.ColumnWord} cannot be dropped, so use {use}.",
            MissingPolicy.Previous when !hasPrevious => $"No value stands before it, so use {use}.",
            _ => null,
        };
        if (advice is not null)
        {
            string orValue = codes.Contains(Written(table.Column(column)[row]))
                ? " If it is a value, give --missing-code none."
                : "";
            throw new InvalidInputException($"{table.Place(row, column)}: {fault}. {advice}{orValue}");
        }
    }

    private Frame ApplyPolicy()
    {
        string columns = $"{table.ColumnWord} {Naming.List(gapColumns.Select(table.Name))}";
        if (policy == MissingPolicy.Previous)
        {
            options.Note($"{table.Source}: filled {count} gaps with the value before them, in {columns}.");
            if (request.IsHistory && endedColumns.Count > 0)
            {
                string names = Naming.List(endedColumns.Select(table.Name));
                options.Warn(
                    $"{table.Source}: the history of {names} ends early, and filling it makes a delisted asset look riskless. Use --ignore, or --missing pairwise or drop-columns."
                );
            }

            return frame;
        }

        bool dropsRows = policy == MissingPolicy.DropRows;
        int[] gapRows = [.. Enumerable.Range(0, table.Rows).Where(row => isGapRow[row])];
        var dropped = gapColumns.ToHashSet();
        if (dropsRows ? gapRows.Length == frame.Rows : gapColumns.Count == frame.Columns)
        {
            throw new InvalidInputException(
                $"{table.Source}: every {(dropsRows ? "row" : "column")} has a gap, so nothing is left. Choose another --missing policy."
            );
        }

        options.Note(
            $"{table.Source}: left out for gaps: {(dropsRows ? Naming.List(gapRows.Select(table.RowName)) : columns)}."
        );
        return dropsRows
            ? frame.SelectRows(Enumerable.Range(0, frame.Rows).Where(row => !isGapRow[frame.RowPlaces[row]]))
            : frame.SelectColumns([
                .. Enumerable.Range(0, frame.Columns).Where(column => !dropped.Contains(frame.ColumnPlaces[column])),
            ]);
    }

    private string? SuspectCell(int column)
    {
        const double FarOut = 5;
        double[] cells = table.Column(column).ToArray();
        foreach (double suspect in cells.Where(options.Codes.IsSuspect).Distinct())
        {
            var others = cells.Where(value => double.IsFinite(value) && !options.Codes.IsSuspect(value)).ToList();
            if (
                request.Subject != Subject.LogLikelihoods
                && others.Count > 2
                && others.TrueForAll(value => FarOut * value / suspect < 1)
            )
            {
                return $"{table.Place(Array.IndexOf(cells, suspect), column)}: {suspect} lies far from the rest of its column. If it marks a gap, give --missing-code {suspect}.";
            }
        }

        return null;
    }

    private string? HugeCell(int column)
    {
        if (Math.Abs(Vectors.Sum(table.Column(column))) < Huge)
        {
            return null;
        }

        double Size(int row) => Math.Abs(table.Column(column)[row]);
        int[] bySize =
        [
            .. frame
                .RowPlaces.Where(row => !isGapRow[row] && Size(row) is > 0 and < double.PositiveInfinity)
                .OrderBy(Size),
        ];
        if (
            bySize is not [.., var largest]
            || Size(largest) < Huge * Math.Max(1, Size(bySize[(bySize.Length - 1) / 2]))
        )
        {
            return null;
        }

        string text = table.Text(largest, column);
        return $"{table.Place(largest, column)}: {text} dwarfs the rest of its column. If it marks a gap, give --missing-code {text}.";
    }
}
