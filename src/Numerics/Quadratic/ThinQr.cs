using System.Runtime.CompilerServices;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>A = QT for a few columns, by Gram and Schmidt's method, with each projection taken twice.</summary>
internal sealed class ThinQr
{
    private double[] basis = [];
    private double[] triangle = [];
    private int length;
    private int width;

    /// <summary>The number of columns so far.</summary>
    public int Count { get; private set; }

    /// <summary>Where to write the next column, before <see cref="Take"/>.</summary>
    public Span<double> Next => Column(Count);

    public void Start(int rows, int columns)
    {
        length = rows;
        width = columns;
        Count = 0;
        if (basis.Length < rows * columns)
        {
            basis = new double[2 * rows * columns];
        }

        if (triangle.Length < columns * columns)
        {
            triangle = new double[columns * columns];
        }
    }

    /// <summary>Takes the next column, and returns the length of its part that the others do not explain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Take()
    {
        var column = Next;
        Project(column, triangle.AsSpan(Count * width, Count));
        double norm = Count < length ? Vectors.Norm(column) : 0;
        Vectors.Scale(norm > 0 ? 1 / norm : 0, column);
        triangle[(Count * width) + Count] = norm;
        Count++;
        return norm;
    }

    /// <summary>Writes the combination of the columns that vanishes if the last one depends on the others.</summary>
    public void Dependence(Span<double> factors)
    {
        int last = Count - 1;
        factors.Clear();
        Vectors.AddScaled(-1, triangle.AsSpan(last * width, last), factors);
        Solve(factors[..last]);
        factors[last] = 1;
    }

    /// <summary>Takes the columns' span out of a vector, and writes its coordinates there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Span<double> vector, Span<double> coordinates)
    {
        coordinates.Clear();
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < Count; j++)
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
        for (int j = 0; j < Count; j++)
        {
            Vectors.AddScaled(coordinates[j], Column(j), vector);
        }
    }

    /// <summary>Replaces b with T⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        for (int j = b.Length - 1; j >= 0; j--)
        {
            b[j] /= triangle[(j * width) + j];
            for (int i = 0; i < j; i++)
            {
                b[i] -= triangle[(j * width) + i] * b[j];
            }
        }
    }

    /// <summary>Replaces b with T⁻ᵀb.</summary>
    public void SolveTransposed(Span<double> b)
    {
        for (int j = 0; j < b.Length; j++)
        {
            for (int i = 0; i < j; i++)
            {
                b[j] -= triangle[(j * width) + i] * b[i];
            }

            b[j] /= triangle[(j * width) + j];
        }
    }

    private Span<double> Column(int j) => basis.AsSpan(j * length, length);
}
