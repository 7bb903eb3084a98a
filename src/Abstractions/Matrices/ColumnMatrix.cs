using System.Runtime.CompilerServices;

namespace SparseSimplex;

/// <summary>
/// A matrix of finite numbers, stored column by column. It wraps the caller's memory without a copy,
/// so that memory must not change while the matrix is in use.
/// </summary>
public sealed class ColumnMatrix
{
    private readonly double[] squaredNorms;

    /// <summary>
    /// Wraps <paramref name="values"/>, in which entry (i, j) stands at i + j · <paramref name="rows"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">The sizes disagree, or a value is not finite.</exception>
    public ColumnMatrix(int rows, int columns, ReadOnlyMemory<double> values)
    {
        if (rows < 1 || columns < 1 || (long)rows * columns != values.Length)
        {
            throw new InvalidInputException(
                rows < 1 || columns < 1
                    ? $"A matrix needs at least one row and one column, and this one is {rows} × {columns}."
                    : $"A {rows} × {columns} matrix needs {(long)rows * columns} values, and {values.Length} were given."
            );
        }

        Rows = rows;
        Columns = columns;
        Values = values;

        // One pass both proves the values finite and gives the solvers their column lengths.
        squaredNorms = new double[columns];
        for (int j = 0; j < columns; j++)
        {
            squaredNorms[j] = Vectors.CheckedSquaredNorm(Column(j), j, static j => $"Column {j + 1}");
        }
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>All entries, one column after another.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The whole matrix, in the form that <see cref="ILinearAlgebra"/> takes.</summary>
    public ReadOnlyMatrixSpan<double> Span => new(Values.Span, Rows, Columns);

    internal ReadOnlySpan<double> SquaredNorms => squaredNorms;

    /// <summary>One entry, counting from zero.</summary>
    public double this[int row, int column] => Column(column)[row];

    /// <summary>Copies a matrix given as one array per row.</summary>
    /// <exception cref="InvalidInputException">The rows differ in length, or a value is not finite.</exception>
    public static ColumnMatrix FromRows(IReadOnlyList<double[]> rows)
    {
        int columns = rows.Count == 0 ? 0 : rows[0].Length;
        var values = new double[checked(rows.Count * columns)];
        for (int i = 0; i < rows.Count; i++)
        {
            if (rows[i].Length != columns)
            {
                throw new InvalidInputException($"Row {i + 1} has {rows[i].Length} values, and row 1 has {columns}.");
            }

            for (int j = 0; j < columns; j++)
            {
                values[i + (j * rows.Count)] = rows[i][j];
            }
        }

        return new ColumnMatrix(rows.Count, columns, values);
    }

    /// <summary>One column, counting from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Column(int column)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
        return Values.Span.Slice(column * Rows, Rows);
    }

    /// <summary>Copies the given rows, in the given order.</summary>
    public ColumnMatrix SelectRows(ReadOnlySpan<int> rows)
    {
        var values = GC.AllocateUninitializedArray<double>(checked(rows.Length * Columns));
        for (int j = 0; j < Columns; j++)
        {
            Vectors.Gather(Column(j), rows, values.AsSpan(j * rows.Length, rows.Length));
        }

        return new ColumnMatrix(rows.Length, Columns, values);
    }

    /// <summary>Copies the given columns, in the given order.</summary>
    internal ColumnMatrix SelectColumns(ReadOnlySpan<int> columns)
    {
        var values = GC.AllocateUninitializedArray<double>(checked(Rows * columns.Length));
        for (int j = 0; j < columns.Length; j++)
        {
            Column(columns[j]).CopyTo(values.AsSpan(j * Rows));
        }

        return new ColumnMatrix(Rows, columns.Length, values);
    }

    /// <summary>A copy with each column's mean taken off.</summary>
    internal ColumnMatrix Centred()
    {
        double[] values = Values.ToArray();
        foreach (var (j, mean) in Means().Index())
        {
            Vectors.Shift(-mean, values.AsSpan(j * Rows, Rows));
        }

        return new ColumnMatrix(Rows, Columns, values);
    }

    /// <summary>The matrix of the columns' inner products, times <paramref name="scale"/>.</summary>
    internal ColumnMatrix Gram(double scale, ILinearAlgebra algebra)
    {
        var gram = new double[checked(Columns * Columns)];
        algebra.Multiply(scale, Span, Operand.Adjoint, Span, Operand.Plain, 0, new(gram, Columns, Columns));
        return new ColumnMatrix(Columns, Columns, gram);
    }

    /// <summary>The mean of each column.</summary>
    internal double[] Means() => [.. Enumerable.Range(0, Columns).Select(j => Vectors.Sum(Column(j)) / Rows)];

    /// <summary>The product with mostly zero weights, at the cost of the non-zero ones.</summary>
    internal double[] Combine(ReadOnlySpan<double> weights)
    {
        var sum = new double[Rows];
        foreach (int j in Vectors.Nonzeros(weights[..Columns]))
        {
            Vectors.AddScaled(weights[j], Column(j), sum);
        }

        return sum;
    }

    /// <summary>Each column's inner product with <paramref name="vector"/>, times <paramref name="scale"/>.</summary>
    internal void Correlate(double scale, ReadOnlySpan<double> vector, Span<double> result)
    {
        for (int j = 0; j < Columns; j++)
        {
            result[j] = scale * Vectors.Dot(Column(j), vector);
        }
    }
}
