using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>The numbers of two files, on the rows that they share and in one order.</summary>
internal sealed record FramePair(Frame First, Frame Second)
{
    /// <param name="first">The design, whose order of rows is kept.</param>
    /// <param name="request">What is wanted of it.</param>
    /// <param name="second">Columns that go with its rows.</param>
    /// <param name="options">The user's word on both.</param>
    public static FramePair Align(Table first, Request request, Table second, ReadOptions options)
    {
        // MATLAB files hold a vector as one bare row.
        bool isRow =
            second is { Rows: 1, Header: null }
            && second.Columns == first.Rows
            && !Enumerable.Range(0, second.Columns).Any(second.HasText);
        second = isRow
            ? new Table(second.Source, second.Columns, second.Values)
            {
                IsArray = second.IsArray,
                IndexColumns = second.IndexColumns,
            }
            : WithoutSeriesName(second, first.Rows, options);
        var ours = new FrameBuilder(
            request with
            {
                Expected = first.IsArray ? null : Glimpse(second, first, new Request(), options),
            },
            options
        );
        var design = ours.Select(first);
        var theirs = new FrameBuilder(
            new Request { Expected = design.Labels, Ignored = IgnoredKey(first, request, second) },
            options
        );
        var targets = theirs.Select(second);

        // A gap is filled from the row before it in its own file. Otherwise it matters only in a row that both files
        // have.
        if (options.Missing == MissingPolicy.Previous)
        {
            design = ours.Close(design);
            targets = theirs.Close(targets);
        }

        Frame Close(FrameBuilder builder, Frame frame) =>
            options.Missing == MissingPolicy.Previous ? frame : builder.Close(frame);
        if (new RowMatcher(Side.Of(design), Side.Of(targets), options).Match() is { } matches)
        {
            var matched = MatchedDesign.Of(design, [.. matches.OrderBy(match => match.Rows[0])], frame =>
                Close(ours, frame)
            );
            design = matched.Frame;
            targets = targets.SelectRows(matched.Targets);
        }
        else
        {
            targets = InOrderOf(design, targets);
            var whole = Close(ours, design);
            targets = Following(design, whole, targets);
            design = whole;
        }

        var closed = Close(theirs, targets);
        return new FramePair(Following(targets, closed, design), closed);
    }

    /// <summary>
    /// The labels that a table shows by itself. Failing those, a first column of codes that the other table has under
    /// the same name.
    /// </summary>
    public static RowLabels? Glimpse(Table table, Table? other, Request request, ReadOptions options)
    {
        var quiet = options with { Note = _ => { } };
        if (
            new ColumnRoles(SummaryRows.Remove(table, null, quiet), request, quiet).Labels is { IsRemark: false } labels
        )
        {
            return labels;
        }

        bool sharesKey =
            table is { Columns: > 1, Header: [var name, ..] }
            && other?.Header?[0] == name
            && Series.IsWhole(table.Column(0))
            && Series.IsDistinct(table.Column(0));
        return sharesKey ? RowLabels.OfNumbers(LabelKind.Number, table.Name(0), table.Column(0).ToArray()) : null;
    }

    // pandas calls a series without a name 0.
    private static Table WithoutSeriesName(Table table, int rows, ReadOptions options)
    {
        if (
            table is not { Columns: 1, Header: null, IsArray: false }
            || table.Rows != rows + 1
            || table.Column(0)[0] != 0
            || options.HasHeader is not null
        )
        {
            return table;
        }

        options.Note(
            $"{table.Source}: it has one row too many, so its first cell, 0, was taken for the column's name."
        );
        return table.SelectRows([.. Enumerable.Range(1, rows)]);
    }

    /// <summary>A first column that both files have is left out of both, or of neither.</summary>
    private static string[]? IgnoredKey(Table first, Request request, Table second) =>
        second is { Columns: > 1, Header: [var name, ..] }
        && first.Header?[0] == name
        && request.Ignored?.Any(ignored => first.IndexOf(ignored) == 0) == true
            ? [name]
            : null;

    // The position is that in the file, before any sorting by date.
    private static Frame InOrderOf(Frame design, Frame targets)
    {
        if (design.Rows != targets.Rows)
        {
            throw new InvalidInputException(
                $"{targets.Source} has {targets.Rows} rows, and {design.Source} has {design.Rows}. They must have one row for each observation, or both name or date their rows."
            );
        }

        if (!design.IsDated && !targets.IsDated)
        {
            return targets;
        }

        var rows = new int[targets.Rows];
        foreach (var (row, place) in targets.RowPlaces.Index())
        {
            rows[place] = row;
        }

        return targets.SelectRows(design.RowPlaces.Select(place => rows[place]));
    }

    /// <summary>A frame without the rows that its partner has lost.</summary>
    private static Frame Following(Frame before, Frame after, Frame frame)
    {
        if (after.Rows == before.Rows)
        {
            return frame;
        }

        var kept = after.RowPlaces.ToHashSet();
        return frame.SelectRows(Enumerable.Range(0, before.Rows).Where(row => kept.Contains(before.RowPlaces[row])));
    }
}
