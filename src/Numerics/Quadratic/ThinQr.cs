using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// A = QT for a matrix that gains and loses a row at a time. Where A lacks full rank, T has a zero pivot, and Q may
/// have a column of zeros.
/// </summary>
internal sealed class ThinQr
{
    /// <summary>A row that leaves with less than this outside Q's span takes a dimension of that span along.</summary>
    private const double LeastRemainder = 1e-11;

    // The columns of Q and the rows of T. Each has one to spare, for the rotations.
    private double[][] basis = [];
    private double[][] triangle = [];
    private double[] parts = [];
    private int length;

    public int Width { get; private set; }

    /// <summary>The number of rows that have come or gone since the start.</summary>
    public int Age { get; private set; }

    /// <summary>Starts from a matrix of zeros, whose columns <see cref="Take"/> may then fill in their order.</summary>
    public void Start(int rows, int columns)
    {
        if (columns != Width || basis[0].Length <= rows)
        {
            basis = [.. Enumerable.Range(0, columns + 1).Select(_ => new double[(2 * rows) + 16])];
            triangle = [.. Enumerable.Range(0, columns + 1).Select(_ => new double[columns])];
            parts = new double[columns];
        }

        Array.ForEach(basis, Array.Clear);
        Array.ForEach(triangle, Array.Clear);
        length = rows;
        Width = columns;
        Age = 0;
    }

    /// <summary>A column of Q; or, before it is taken, the place for that of A.</summary>
    public Span<double> Column(int j) => basis[j].AsSpan(0, length);

    /// <summary>The length of a column's part that those before it do not explain.</summary>
    public double Pivot(int j) => Math.Abs(triangle[j][j]);

    /// <summary>Orthogonalises a column of A, by Gram and Schmidt's method.</summary>
    public void Take(int j)
    {
        var column = Column(j);
        double before = Vectors.Norm(column);
        Project(column, parts.AsSpan(0, j));
        double norm = Vectors.Norm(column) is var left && left > Vectors.Epsilon * before && j < length ? left : 0;
        Vectors.Scale(norm > 0 ? 1 / norm : 0, column);
        for (int i = 0; i < j; i++)
        {
            triangle[i][j] = parts[i];
        }

        triangle[j][j] = norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendRow(ReadOnlySpan<double> row)
    {
        foreach (ref double[] column in basis.AsSpan())
        {
            if (column.Length <= length + 1)
            {
                Array.Resize(ref column, 2 * column.Length);
            }

            column[length] = 0;
        }

        length++;
        Age++;
        Column(Width).Clear();
        Column(Width)[^1] = 1;
        row.CopyTo(triangle[Width]);
        for (int j = 0; j < Width; j++)
        {
            Rotate(j, Width, triangle[j][j], triangle[Width][j], j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveLastRow()
    {
        // The spare column completes that row of Q to length one. Rotations then gather it all in the first column.
        var spare = Column(Width);
        spare.Clear();
        spare[^1] = 1;
        Project(spare, parts);
        double remainder = Vectors.Norm(spare);
        Vectors.Scale(remainder > LeastRemainder ? 1 / remainder : 0, spare);
        Array.Clear(triangle[Width]);
        for (int j = Width - 1; j >= 0; j--)
        {
            Rotate(j, j + 1, Column(j)[^1], Column(j + 1)[^1], j);
        }

        DropFirst(basis);
        DropFirst(triangle);
        length--;
        Age++;
    }

    /// <summary>Writes the combination of A's columns that vanishes if column j depends on those before it.</summary>
    public void Dependence(int j, Span<double> factors)
    {
        factors.Clear();
        for (int i = 0; i < j; i++)
        {
            factors[i] = -triangle[i][j];
        }

        Solve(factors[..j]);
        factors[j] = 1;
    }

    /// <summary>
    /// Takes the span of Q's first columns out of a vector, twice over, and writes its coordinates there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Span<double> vector, Span<double> coordinates)
    {
        coordinates.Clear();
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < coordinates.Length; j++)
            {
                double part = Vectors.Dot(Column(j), vector);
                Vectors.AddScaled(-part, Column(j), vector);
                coordinates[j] += part;
            }
        }
    }

    /// <summary>Adds Q times the coordinates to a vector.</summary>
    public void AddCombination(ReadOnlySpan<double> coordinates, Span<double> vector)
    {
        foreach (int j in Vectors.Nonzeros(coordinates))
        {
            Vectors.AddScaled(coordinates[j], Column(j), vector);
        }
    }

    /// <summary>Takes A'v off some numbers.</summary>
    public void SubtractProducts(ReadOnlySpan<double> vector, Span<double> numbers)
    {
        for (int j = 0; j < Width; j++)
        {
            Vectors.AddScaled(-Vectors.Dot(Column(j), vector), triangle[j].AsSpan(j), numbers[j..]);
        }
    }

    /// <summary>Replaces b with T⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        for (int j = b.Length - 1; j >= 0; j--)
        {
            b[j] = (b[j] - Vectors.Dot(b[(j + 1)..], triangle[j].AsSpan(j + 1))) / triangle[j][j];
        }
    }

    /// <summary>Replaces b with T⁻ᵀb.</summary>
    public void SolveTransposed(Span<double> b)
    {
        for (int j = 0; j < Width; j++)
        {
            b[j] /= triangle[j][j];
            Vectors.AddScaled(-b[j], triangle[j].AsSpan(j + 1), b[(j + 1)..]);
        }
    }

    private static void DropFirst(double[][] items)
    {
        double[] first = items[0];
        Array.Copy(items, 1, items, 0, items.Length - 1);
        items[^1] = first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < xs.Length; i++)
        {
            (xs[i], ys[i]) = ((cosine * xs[i]) + (sine * ys[i]), (cosine * ys[i]) - (sine * xs[i]));
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cosine * x[i]) + (sine * y[i]), (cosine * y[i]) - (sine * x[i]));
        }
    }

    /// <summary>
    /// Rotates two columns of Q, and their rows of T from a column on, so that one number takes in another.
    /// </summary>
    private void Rotate(int first, int second, double kept, double cleared, int from)
    {
        if (cleared != 0)
        {
            double norm = double.Hypot(kept, cleared);
            Rotate(Column(first), Column(second), kept / norm, cleared / norm);
            Rotate(triangle[first].AsSpan(from), triangle[second].AsSpan(from), kept / norm, cleared / norm);
        }
    }
}
