namespace SparseSimplex.Jobs;

/// <summary>A matrix as it was read, before anything is checked or computed from it.</summary>
internal readonly record struct Observations(int Rows, ReadOnlyMemory<double> Values)
{
    public int Columns => Values.Length / Rows;

    public ColumnMatrix ToMatrix() => new(Rows, Columns, Values);

    /// <summary>The rows from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public Observations Slice(int start, int end)
    {
        if (end - start == Rows)
        {
            return this;
        }

        var values = GC.AllocateUninitializedArray<double>((end - start) * Columns);
        new ReadOnlyMatrixSpan<double>(Values.Span, Rows, Columns)
            .Block(start, 0, end - start, Columns)
            .CopyTo(new(values, end - start, Columns));
        return new Observations(end - start, values);
    }

    public Observations SelectColumns(int[] columns)
    {
        var values = new double[Rows * columns.Length];
        foreach (var (place, column) in columns.Index())
        {
            Values.Slice(column * Rows, Rows).CopyTo(values.AsMemory(place * Rows));
        }

        return new Observations(Rows, values);
    }

    public Observations SelectRows(int[] rows)
    {
        var values = new double[rows.Length * Columns];
        for (int column = 0; column < Columns; column++)
        {
            Vectors.Gather(Values.Span.Slice(column * Rows, Rows), rows, values.AsSpan(column * rows.Length));
        }

        return new Observations(rows.Length, values);
    }
}
