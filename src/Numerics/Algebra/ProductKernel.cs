using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// The managed matrix product. Strips of both factors are packed so that the innermost loop reads memory
/// in order and keeps a tile of the result in registers.
/// </summary>
internal static unsafe class ProductKernel
{
    private const int TileColumns = 6;
    private const int Depth = 256;

    // Twelve accumulators fit the registers of AVX2 at 8 rows, and of AVX-512 at 16.
    private static int TileRows => Vector512.IsHardwareAccelerated ? 16 : 8;

    /// <summary>C += alpha · op(A) op(B).</summary>
    public static void Add(
        double alpha,
        ReadOnlyMatrixSpan<double> a,
        Operand formA,
        ReadOnlyMatrixSpan<double> b,
        Operand formB,
        MatrixSpan<double> c
    )
    {
        int totalDepth = formA == Operand.Plain ? a.Columns : a.Rows;
        using Scratch left = new((long)(c.Rows + TileRows) * Depth);
        using Scratch right = new(TileColumns * Depth);
        double* tile = stackalloc double[TileRows * TileColumns];
        fixed (
            double* pa = a.Values,
                pb = b.Values,
                pc = c.Values,
                packedA = left.Span,
                packedB = right.Span
        )
        {
            (nint aAcross, nint aDeep) = formA == Operand.Plain ? (1, a.Stride) : (a.Stride, 1);
            (nint bAcross, nint bDeep) = formB == Operand.Plain ? (b.Stride, 1) : (1, b.Stride);
            for (int k = 0; k < totalDepth; k += Depth)
            {
                int depth = Math.Min(Depth, totalDepth - k);
                for (int i = 0; i < c.Rows; i += TileRows)
                {
                    Pack(
                        pa + (i * aAcross) + (k * aDeep),
                        aAcross,
                        aDeep,
                        Math.Min(TileRows, c.Rows - i),
                        TileRows,
                        depth,
                        packedA + (i * depth)
                    );
                }

                for (int j = 0; j < c.Columns; j += TileColumns)
                {
                    int columns = Math.Min(TileColumns, c.Columns - j);
                    Pack(pb + (j * bAcross) + (k * bDeep), bAcross, bDeep, columns, TileColumns, depth, packedB);
                    for (int i = 0; i < c.Rows; i += TileRows)
                    {
                        MultiplyTile(packedA + (i * depth), packedB, depth, tile);
                        int rows = Math.Min(TileRows, c.Rows - i);
                        for (int column = 0; column < columns; column++)
                        {
                            double* target = pc + i + ((nint)(j + column) * c.Stride);
                            for (int row = 0; row < rows; row++)
                            {
                                target[row] += alpha * tile[(column * TileRows) + row];
                            }
                        }
                    }
                }
            }
        }
    }

    private static void Pack(double* source, nint across, nint deep, int count, int width, int depth, double* packed)
    {
        for (int k = 0; k < depth; k++, source += deep, packed += width)
        {
            for (int i = 0; i < width; i++)
            {
                packed[i] = i < count ? source[i * across] : 0;
            }
        }
    }

    private static void MultiplyTile(double* a, double* b, int depth, double* tile)
    {
        Accumulator c0 = default;
        Accumulator c1 = default;
        Accumulator c2 = default;
        Accumulator c3 = default;
        Accumulator c4 = default;
        Accumulator c5 = default;
        for (int k = 0; k < depth; k++, a += TileRows, b += TileColumns)
        {
            var top = Vector512.Load(a);
            var bottom = Vector512.IsHardwareAccelerated ? Vector512.Load(a + 8) : default;
            c0.Add(top, bottom, b[0]);
            c1.Add(top, bottom, b[1]);
            c2.Add(top, bottom, b[2]);
            c3.Add(top, bottom, b[3]);
            c4.Add(top, bottom, b[4]);
            c5.Add(top, bottom, b[5]);
        }

        c0.Store(tile);
        c1.Store(tile + TileRows);
        c2.Store(tile + (2 * TileRows));
        c3.Store(tile + (3 * TileRows));
        c4.Store(tile + (4 * TileRows));
        c5.Store(tile + (5 * TileRows));
    }

    /// <summary>One column of a tile.</summary>
    private struct Accumulator
    {
        private Vector512<double> upper;
        private Vector512<double> lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<double> top, Vector512<double> bottom, double factor)
        {
            var factors = Vector512.Create(factor);
            upper = Fused.MultiplyAdd(top, factors, upper);
            if (Vector512.IsHardwareAccelerated)
            {
                lower = Fused.MultiplyAdd(bottom, factors, lower);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* column)
        {
            upper.Store(column);
            if (Vector512.IsHardwareAccelerated)
            {
                lower.Store(column + 8);
            }
        }
    }
}
