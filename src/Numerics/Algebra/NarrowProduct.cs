using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// A'B as sixteen dot products at a time, straight from the columns. A native library first repacks both
/// factors, which costs as much as the product itself when one of them has few columns.
/// </summary>
internal static unsafe class NarrowProduct
{
    private const int Lanes = 8;
    private const int Tile = 4;
    private const int MostColumns = 64;

    public static bool Suits(int rows, int columns, int depth) =>
        Avx512F.IsSupported && Math.Min(rows, columns) <= MostColumns && depth >= 4 * Lanes;

    /// <summary>
    /// C = αA'B, as narrow products where there are any. A batch needs no others, and so need not load a library.
    /// </summary>
    public static void InStrips(
        ILinearAlgebra algebra,
        double alpha,
        ReadOnlyMatrixSpan<double> a,
        ReadOnlyMatrixSpan<double> b,
        MatrixSpan<double> c
    )
    {
        int step = Suits(a.Columns, MostColumns, a.Rows) && a.Columns > MostColumns ? MostColumns : b.Columns;
        for (int j = 0; j < b.Columns; j += step)
        {
            int width = Math.Min(step, b.Columns - j);
            var strip = b.Block(0, j, b.Rows, width);
            algebra.Multiply(alpha, a, Operand.Adjoint, strip, Operand.Plain, 0, c.Block(0, j, c.Rows, width));
        }
    }

    /// <summary>C = αA'B + βC. With β = 0, C is not read.</summary>
    public static void Multiply(
        double alpha,
        ReadOnlyMatrixSpan<double> a,
        ReadOnlyMatrixSpan<double> b,
        double beta,
        MatrixSpan<double> c
    )
    {
        double* tile = stackalloc double[Tile * Tile];
        fixed (
            double* pa = a.Values,
                pb = b.Values,
                pc = c.Values
        )
        {
            for (int i = 0; i < c.Rows; i += Tile)
            {
                int rows = Math.Min(Tile, c.Rows - i);
                for (int j = 0; j < c.Columns; j += Tile)
                {
                    int columns = Math.Min(Tile, c.Columns - j);
                    MultiplyTile(
                        pa + ((nint)i * a.Stride),
                        a.Stride,
                        rows - 1,
                        pb + ((nint)j * b.Stride),
                        b.Stride,
                        columns - 1,
                        a.Rows,
                        tile
                    );
                    for (int column = 0; column < columns; column++)
                    {
                        double* target = pc + i + ((nint)(j + column) * c.Stride);
                        if (rows == Tile)
                        {
                            (
                                (alpha * Vector256.Load(tile + (column * Tile)))
                                + (beta == 0 ? default : beta * Vector256.Load(target))
                            ).Store(target);
                            continue;
                        }

                        for (int row = 0; row < rows; row++)
                        {
                            target[row] = (alpha * tile[(column * Tile) + row]) + (beta == 0 ? 0 : beta * target[row]);
                        }
                    }
                }
            }
        }
    }

    // A tile at an edge repeats its last column. The last step overlaps the one before it, with the repeated lanes
    // masked.
    private static void MultiplyTile(
        double* a0,
        nint aStride,
        int aLast,
        double* b0,
        nint bStride,
        int bLast,
        int depth,
        double* tile
    )
    {
        double* a1 = a0 + (Math.Min(1, aLast) * aStride);
        double* a2 = a0 + (Math.Min(2, aLast) * aStride);
        double* a3 = a0 + (aLast * aStride);
        double* b1 = b0 + (Math.Min(1, bLast) * bStride);
        double* b2 = b0 + (Math.Min(2, bLast) * bStride);
        double* b3 = b0 + (bLast * bStride);
        Sums c0 = default;
        Sums c1 = default;
        Sums c2 = default;
        Sums c3 = default;
        nint k = 0;
        for (; k + Lanes <= depth; k += Lanes)
        {
            Vector512<double> x0 = Vector512.Load(a0 + k);
            Vector512<double> x1 = Vector512.Load(a1 + k);
            Vector512<double> x2 = Vector512.Load(a2 + k);
            Vector512<double> x3 = Vector512.Load(a3 + k);
            c0.Add(x0, x1, x2, x3, Vector512.Load(b0 + k));
            c1.Add(x0, x1, x2, x3, Vector512.Load(b1 + k));
            c2.Add(x0, x1, x2, x3, Vector512.Load(b2 + k));
            c3.Add(x0, x1, x2, x3, Vector512.Load(b3 + k));
        }

        if (k < depth)
        {
            var fresh = Vector512
                .GreaterThanOrEqual(Vector512<long>.Indices, Vector512.Create((long)(k + Lanes - depth)))
                .AsDouble();
            k = depth - Lanes;
            Vector512<double> x0 = Vector512.Load(a0 + k);
            Vector512<double> x1 = Vector512.Load(a1 + k);
            Vector512<double> x2 = Vector512.Load(a2 + k);
            Vector512<double> x3 = Vector512.Load(a3 + k);
            c0.Add(x0, x1, x2, x3, Vector512.Load(b0 + k) & fresh);
            c1.Add(x0, x1, x2, x3, Vector512.Load(b1 + k) & fresh);
            c2.Add(x0, x1, x2, x3, Vector512.Load(b2 + k) & fresh);
            c3.Add(x0, x1, x2, x3, Vector512.Load(b3 + k) & fresh);
        }

        c0.Store(tile);
        c1.Store(tile + Tile);
        c2.Store(tile + (2 * Tile));
        c3.Store(tile + (3 * Tile));
    }

    /// <summary>One column of a tile.</summary>
    private struct Sums
    {
        private Vector512<double> s0;
        private Vector512<double> s1;
        private Vector512<double> s2;
        private Vector512<double> s3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(
            Vector512<double> x0,
            Vector512<double> x1,
            Vector512<double> x2,
            Vector512<double> x3,
            Vector512<double> y
        )
        {
            s0 = Avx512F.FusedMultiplyAdd(x0, y, s0);
            s1 = Avx512F.FusedMultiplyAdd(x1, y, s1);
            s2 = Avx512F.FusedMultiplyAdd(x2, y, s2);
            s3 = Avx512F.FusedMultiplyAdd(x3, y, s3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* column)
        {
            Vector512<double> first = Avx512F.UnpackLow(s0, s1) + Avx512F.UnpackHigh(s0, s1);
            Vector512<double> second = Avx512F.UnpackLow(s2, s3) + Avx512F.UnpackHigh(s2, s3);
            Vector256<double> upper = first.GetLower() + first.GetUpper();
            Vector256<double> lower = second.GetLower() + second.GetUpper();
            (upper.GetLower() + upper.GetUpper()).Store(column);
            (lower.GetLower() + lower.GetUpper()).Store(column + 2);
        }
    }
}
