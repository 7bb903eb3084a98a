using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Matching;

/// <summary>
/// Short columns, each padded with zeros to whole vectors. At a few numbers each, a loop's tail would be all its cost.
/// </summary>
internal readonly struct Lanes
{
    private readonly Vector512<double>[] values;

    public Lanes(int rows, int columns)
    {
        Length = (rows + Vector512<double>.Count - 1) / Vector512<double>.Count;
        values = new Vector512<double>[Length * columns];
    }

    public Lanes(ColumnMatrix matrix)
        : this(matrix.Rows, matrix.Columns)
    {
        for (int j = 0; j < matrix.Columns; j++)
        {
            matrix.Column(j).CopyTo(Numbers(j));
        }
    }

    /// <summary>The vectors of one column.</summary>
    public int Length { get; }

    public ref Vector512<double> this[int vector, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[(column * Length) + vector];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Numbers(int column) =>
        MemoryMarshal.Cast<Vector512<double>, double>(values.AsSpan(column * Length, Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int first, int second)
    {
        var sum = Vector512<double>.Zero;
        for (int i = 0; i < Length; i++)
        {
            sum += this[i, first] * this[i, second];
        }

        return Vector512.Sum(sum);
    }
}
