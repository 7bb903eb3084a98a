using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>A value for each of some components, from one row or column of a file.</summary>
/// <param name="Components">The components that the file has, as places among those asked for.</param>
/// <param name="Values">The value of each.</param>
internal sealed record NamedVector(int[] Components, double[] Values)
{
    /// <summary>Pairs the values with the components by name if both have names, and else by position.</summary>
    /// <param name="table">The file.</param>
    /// <param name="components">The components, with their names as labels.</param>
    /// <param name="options">The user's word.</param>
    public static NamedVector Read(Table table, Side components, ReadOptions options)
    {
        components = Numbered(components, table);
        var builder = new FrameBuilder(new Request { Expected = components.Labels, TakesGapPolicy = false }, options);
        var frame = builder.Select(table);
        InvalidInputException Misfit() =>
            new(
                $"{table.Source} has {frame.Rows} × {frame.Columns} numbers. It needs one row or column of {components.Count}, to match {components.Source}."
            );
        if (frame.Rows > 1 && frame.Columns > 1)
        {
            throw Misfit();
        }

        var across = frame.HasHeader ? RowLabels.OfNames("column", frame.Names) : null;
        var column = frame.Columns == 1 ? frame : frame.Transpose(across);
        bool isIndex =
            !table.IsInMemory
            && column.Labels?.Texts() is { } own
            && own.All(CellNumbers.IsNumber)
            && Wavelengths.AreBandNumbers([.. own.Select(text => CellNumbers.Value(text)!.Value)])
            && !own.Order().SequenceEqual(components.Labels?.Texts().Order() ?? Enumerable.Empty<string>());
        var matches = isIndex ? null : new RowMatcher(Side.Of(column), components, options).Match();
        if (matches is null && column.Rows != components.Count)
        {
            throw Misfit();
        }

        if (matches is null && table.IsInMemory && table.Labels is not null && !options.PairsByPosition)
        {
            throw new InvalidInputException(
                $"{table.Source} has names, and {components.Source} has none to pair them with. Name its columns, or give --pair-by position."
            );
        }

        var matched = MatchedDesign.Of(
            column,
            matches ?? [.. components.WantedRows.Select(row => RowMatch.Of(row, row))],
            builder.Close
        );
        return new NamedVector(matched.Targets, matched.Frame.Values.ToArray());
    }

    /// <summary>
    /// Components without names are called 1, 2 and so on, if a program's names for the values say so.
    /// </summary>
    private static Side Numbered(Side components, Table table)
    {
        if (components.Labels is not null || table is not { IsInMemory: true, Labels: { } given })
        {
            return components;
        }

        string[] numbers = Naming.Numbers(components.Count);
        return given.Texts().Except(numbers).Any()
            ? components
            : components with
            {
                Labels = RowLabels.OfNames("name", numbers),
            };
    }
}
