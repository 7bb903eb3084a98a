namespace SparseSimplex.Files.Tables;

/// <summary>Copies a program's arrays into a table, which is then read as a file of bare numbers is.</summary>
internal static class ArrayTable
{
    public static Table FromRows(string source, IReadOnlyList<double[]> rows, IReadOnlyList<string>? names)
    {
        int width = CommonLength(source, rows, "row");
        var values = new double[rows.Count * width];
        foreach (var (i, row) in rows.Index())
        {
            for (int j = 0; j < width; j++)
            {
                values[(j * rows.Count) + i] = row[j];
            }
        }

        return Of(source, rows.Count, values, names);
    }

    public static Table FromColumns(string source, IReadOnlyList<double[]> columns, IReadOnlyList<string>? names)
    {
        int height = CommonLength(source, columns, "column");
        var values = new double[columns.Count * height];
        foreach (var (j, column) in columns.Index())
        {
            column.CopyTo(values, j * height);
        }

        return Of(source, height, values, names);
    }

    public static Table FromNamedValues(string source, KeyValuePair<string, double>[] entries)
    {
        string[] names = Array.ConvertAll(entries, entry => entry.Key);
        RequireNames(source, names);
        double[] values = Array.ConvertAll(entries, entry => entry.Value);
        return Of(source, values.Length, values, null) with { Labels = RowLabels.OfNames("name", names) };
    }

    public static Table Of(string source, int rows, double[] values, IReadOnlyList<string>? names)
    {
        var table = new Table(source, rows, values)
        {
            Header = names?.ToArray(),
            IsArray = true,
            IsInMemory = true,
        };
        if (names is not null && names.Count != table.Columns)
        {
            throw new InvalidInputException($"{source} has {table.Columns} columns, and {names.Count} names for them.");
        }

        RequireNames(source, table.Header ?? []);
        return table;
    }

    private static void RequireNames(string source, string[] names)
    {
        int absent = Array.FindIndex(names, name => name is null);
        if (absent >= 0)
        {
            throw new InvalidInputException($"{source}: name {absent + 1} is null.");
        }
    }

    private static int CommonLength(string source, IReadOnlyList<double[]> arrays, string word)
    {
        int length = arrays is [{ } first, ..] ? first.Length : 0;
        foreach (var (index, array) in arrays.Index())
        {
            if (array?.Length != length)
            {
                string content = array is null ? "is null" : $"has {array.Length} values, and {word} 1 has {length}";
                throw new InvalidInputException($"{source}: {word} {index + 1} {content}.");
            }
        }

        Table.CheckSize(source, (double)arrays.Count * length);
        return length;
    }

    public static Table FromTexts(string source, string[] header, string[][] rows)
    {
        var values = new double[rows.Length * header.Length];
        Array.Fill(values, double.NaN);
        var texts = Enumerable
            .Range(0, header.Length)
            .ToDictionary(
                column => column,
                column => Array.ConvertAll(rows, string? (row) => row.ElementAtOrDefault(column) ?? "")
            );
        return new Table(source, rows.Length, values)
        {
            Header = header,
            Texts = texts,
            IsInMemory = true,
        };
    }
}
