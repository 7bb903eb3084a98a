using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// The factor L of a positive definite M = LL' that gains and loses a row and column at a time, in O(k²) each.
/// The diagonal is kept apart, and the triangle below it is padded with zeros to whole vectors, so no loop has a tail.
/// </summary>
internal sealed unsafe class CholeskyFactor : IDisposable
{
    private const int Lanes = Scratch.Line;

    private Scratch storage = new(Lanes);
    private double[] diagonal = [];
    private double[] inverse = [];
    private double[] cosines = [];
    private double[] sines = [];
    private int capacity;

    public int Count { get; private set; }

    private int Stride => capacity + Lanes;

    // The storage starts with a work vector, whose padding also absorbs the write before the first column in Remove.
    private Span<double> Work => storage.Span[..Stride];

    private MatrixSpan<double> Triangle => new(storage.Span[Stride..], Stride, capacity);

    public void Clear() => Count = 0;

    /// <summary>Adds a row and column to M, unless they depend on the others.</summary>
    /// <param name="column">The new entries against the present rows. Overwritten with L⁻¹ times them.</param>
    /// <param name="corner">The new diagonal entry.</param>
    /// <param name="independence">The share of the corner that the squared pivot must exceed.</param>
    /// <param name="squaredPivot">What is left of the corner once the present rows are projected out.</param>
    public bool TryAppend(Span<double> column, double corner, double independence, out double squaredPivot)
    {
        column = column[..Count];
        Solve(column);
        squaredPivot = corner - Vectors.Dot(column, column);
        if (!(squaredPivot > independence * corner && squaredPivot > 0))
        {
            return false;
        }

        if (Count == capacity)
        {
            Grow();
        }

        int row = Count++;
        fixed (double* triangle = Triangle.Values)
        {
            nint stride = Stride;
            for (int j = 0; j < row + Lanes && row % Lanes == 0; j++)
            {
                Vector512<double>.Zero.Store(triangle + (j * stride) + row);
            }

            for (int j = 0; j < row; j++)
            {
                triangle[(j * stride) + row] = column[j];
            }
        }

        diagonal[row] = Math.Sqrt(squaredPivot);
        inverse[row] = 1 / diagonal[row];
        return true;
    }

    /// <summary>Deletes a row and column of M. Givens rotations fold its column of L into the later ones.</summary>
    public void Remove(int position)
    {
        int last = Count - 1;
        int padded = Scratch.Padded(Count);
        var columns = Triangle;
        columns.Column(position)[position..padded].CopyTo(Work[position..]);
        fixed (
            double* triangle = columns.Values,
                spare = Work
        )
        {
            // The earlier columns only close up over the deleted row.
            nint stride = Stride;
            for (nint i = position; i <= last; i += Lanes)
            {
                var remains = Vector512
                    .LessThan(Vector512<long>.Indices, Vector512.Create((long)(last - i)))
                    .AsDouble();
                for (double* entry = triangle + i; entry < triangle + (position * stride); entry += stride)
                {
                    (Vector512.Load(entry + 1) & remains).Store(entry);
                }
            }

            for (int j = position + 1; j <= last; j++)
            {
                double length = Math.Sqrt((diagonal[j] * diagonal[j]) + (spare[j] * spare[j]));
                double reciprocal = 1 / length;
                cosines[j] = diagonal[j] * reciprocal;
                sines[j] = spare[j] * reciprocal;
                diagonal[j - 1] = length;
                inverse[j - 1] = reciprocal;

                // Column j moves one place up and to the left.
                Vector512<double> cosine = Vector512.Create(cosines[j]);
                Vector512<double> sine = Vector512.Create(sines[j]);
                double* source = triangle + (j * stride);
                double* target = source - stride - 1;
                int start = (j + 1) & -Lanes;
                var below = Vector512
                    .GreaterThan(Vector512<long>.Indices, Vector512.Create((long)(j - start)))
                    .AsDouble();
                for (nint i = start; i < padded; i += Lanes, below = Vector512<double>.AllBitsSet)
                {
                    Vector512<double> kept = Vector512.Load(source + i);
                    Vector512<double> folded = Vector512.Load(spare + i) & below;
                    Fused.MultiplyAdd(cosine, kept, sine * folded).Store(target + i);
                    Fused.MultiplyAdd(cosine, folded, -sine * kept).Store(spare + i);
                }

                target[Count] = 0;
            }
        }

        Count = last;
    }

    /// <summary>
    /// Straight after <see cref="Remove"/>, turns the old L⁻¹b into the new one in O(k). What is left over goes last.
    /// </summary>
    public void FollowRemoval(int position, Span<double> solved)
    {
        double spare = solved[position];
        for (int j = position + 1; j <= Count; j++)
        {
            (solved[j - 1], spare) = (
                (cosines[j] * solved[j]) + (sines[j] * spare),
                (cosines[j] * spare) - (sines[j] * solved[j])
            );
        }

        solved[Count] = spare;
    }

    /// <summary>
    /// Straight after <see cref="TryAppend"/> left <paramref name="column"/>, extends L⁻¹b by the new entry of b.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FollowAppend(ReadOnlySpan<double> column, double entry, Span<double> solved) =>
        solved[Count - 1] = (entry - Vectors.Dot(column[..(Count - 1)], solved)) * inverse[Count - 1];

    /// <summary>Replaces b with L⁻¹b. Four columns go at a time, which quarters the waits for the last store.</summary>
    public void Solve(Span<double> b)
    {
        int padded = Load(b);
        fixed (
            double* triangle = Triangle.Values,
                rest = Work
        )
        {
            nint stride = Stride;
            for (int j = 0; j < Count; j += 4)
            {
                double* c0 = triangle + (j * stride);
                double* c1 = c0 + stride;
                double* c2 = c1 + stride;
                double* c3 = c2 + stride;
                double x0 = rest[j] * inverse[j];
                double x1 = (rest[j + 1] - (c0[j + 1] * x0)) * inverse[j + 1];
                double x2 = (rest[j + 2] - (c0[j + 2] * x0) - (c1[j + 2] * x1)) * inverse[j + 2];
                double x3 = (rest[j + 3] - (c0[j + 3] * x0) - (c1[j + 3] * x1) - (c2[j + 3] * x2)) * inverse[j + 3];
                Vector512<double> f0 = Vector512.Create(-x0);
                Vector512<double> f1 = Vector512.Create(-x1);
                Vector512<double> f2 = Vector512.Create(-x2);
                Vector512<double> f3 = Vector512.Create(-x3);
                for (nint i = (j + 4) & -Lanes; i < padded; i += Lanes)
                {
                    var sum = Fused.MultiplyAdd(f0, Vector512.Load(c0 + i), Vector512.Load(rest + i));
                    sum = Fused.MultiplyAdd(f1, Vector512.Load(c1 + i), sum);
                    sum = Fused.MultiplyAdd(f2, Vector512.Load(c2 + i), sum);
                    Fused.MultiplyAdd(f3, Vector512.Load(c3 + i), sum).Store(rest + i);
                }

                Vector256.Create(x0, x1, x2, x3).Store(rest + j);
            }
        }

        Work[..Count].CopyTo(b);
    }

    /// <summary>Replaces b with L⁻ᵀb. Four columns go at a time, so that their sums overlap.</summary>
    public void SolveTransposed(Span<double> b)
    {
        int padded = Load(b);
        fixed (
            double* triangle = Triangle.Values,
                x = Work
        )
        {
            nint stride = Stride;
            for (int j = (Count - 1) & -4; j >= 0; j -= 4)
            {
                double* c0 = triangle + (j * stride);
                double* c1 = c0 + stride;
                double* c2 = c1 + stride;
                double* c3 = c2 + stride;
                Vector256<double> s0 = default;
                Vector256<double> s1 = default;
                Vector256<double> s2 = default;
                Vector256<double> s3 = default;
                for (nint i = padded - 4; i > j; i -= 4)
                {
                    var solved = Vector256.Load(x + i);
                    s0 = Fused.MultiplyAdd(Vector256.Load(c0 + i), solved, s0);
                    s1 = Fused.MultiplyAdd(Vector256.Load(c1 + i), solved, s1);
                    s2 = Fused.MultiplyAdd(Vector256.Load(c2 + i), solved, s2);
                    s3 = Fused.MultiplyAdd(Vector256.Load(c3 + i), solved, s3);
                }

                // Past Count everything is zero, and a stale inverse is finite.
                double x3 = (x[j + 3] - Vector256.Sum(s3)) * inverse[j + 3];
                double x2 = (x[j + 2] - Vector256.Sum(s2) - (c2[j + 3] * x3)) * inverse[j + 2];
                double x1 = (x[j + 1] - Vector256.Sum(s1) - (c1[j + 3] * x3) - (c1[j + 2] * x2)) * inverse[j + 1];
                double x0 =
                    (x[j] - Vector256.Sum(s0) - (c0[j + 3] * x3) - (c0[j + 2] * x2) - (c0[j + 1] * x1)) * inverse[j];
                Vector256.Create(x0, x1, x2, x3).Store(x + j);
            }
        }

        Work[..Count].CopyTo(b);
    }

    public void Dispose() => storage.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Load(ReadOnlySpan<double> b)
    {
        int padded = Scratch.Padded(Count);
        if (padded > 0)
        {
            b[..Count].CopyTo(Work);
            Work[Count..padded].Clear();
        }

        return padded;
    }

    private void Grow()
    {
        using var old = storage;
        ReadOnlyMatrixSpan<double> filled = Triangle.Block(0, 0, Count, Count);
        capacity = Math.Max(2 * Lanes, Scratch.Padded(capacity * 7 / 4));
        storage = new Scratch((long)Stride * (capacity + 1));
        filled.CopyTo(Triangle.Block(0, 0, Count, Count));
        Array.Resize(ref diagonal, capacity);
        Array.Resize(ref inverse, capacity);
        cosines = new double[capacity];
        sines = new double[capacity];
    }
}
