using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// Matrix-vector products for every backend. They are bound by memory, so a native routine gains nothing,
/// and a user's matrix is too large to copy into alignment for one (see <see cref="AlignedOperand{T}"/>).
/// </summary>
internal static unsafe class ColumnKernels
{
    private const int Lanes = 8;

    /// <summary>y += scale · A'x. Equal columns get equal results, wherever they stand.</summary>
    public static void AddCorrelations(
        double scale,
        ReadOnlyMatrixSpan<double> a,
        ReadOnlySpan<double> x,
        Span<double> y
    )
    {
        int rows = a.Rows;
        int whole = rows & -Lanes;
        int last = a.Columns - 1;
        fixed (
            double* pa = a.Values,
                px = x[..rows]
        )
        {
            for (int j = 0; j <= last; j += 4)
            {
                // Past the end, repeat the last column.
                int j1 = Math.Min(j + 1, last);
                int j2 = Math.Min(j + 2, last);
                int j3 = Math.Min(j + 3, last);
                double* a0 = pa + ((nint)j * a.Stride);
                double* a1 = pa + ((nint)j1 * a.Stride);
                double* a2 = pa + ((nint)j2 * a.Stride);
                double* a3 = pa + ((nint)j3 * a.Stride);
                Vector512<double> v0 = default;
                Vector512<double> v1 = default;
                Vector512<double> v2 = default;
                Vector512<double> v3 = default;
                for (nint i = 0; i < whole; i += Lanes)
                {
                    var xs = Vector512.Load(px + i);
                    v0 = Fused.MultiplyAdd(Vector512.Load(a0 + i), xs, v0);
                    v1 = Fused.MultiplyAdd(Vector512.Load(a1 + i), xs, v1);
                    v2 = Fused.MultiplyAdd(Vector512.Load(a2 + i), xs, v2);
                    v3 = Fused.MultiplyAdd(Vector512.Load(a3 + i), xs, v3);
                }

                double s0 = Vector512.Sum(v0);
                double s1 = Vector512.Sum(v1);
                double s2 = Vector512.Sum(v2);
                double s3 = Vector512.Sum(v3);
                for (nint i = whole; i < rows; i++)
                {
                    s0 += a0[i] * px[i];
                    s1 += a1[i] * px[i];
                    s2 += a2[i] * px[i];
                    s3 += a3[i] * px[i];
                }

                // At the edge several of these are one entry, so all are read before any is written.
                (y[j], y[j1], y[j2], y[j3]) = (
                    y[j] + (scale * s0),
                    y[j1] + (scale * s1),
                    y[j2] + (scale * s2),
                    y[j3] + (scale * s3)
                );
            }
        }
    }

    /// <summary>result = weights ∘ (x − share · origin).</summary>
    public static void WeighDifference(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> x,
        double share,
        ReadOnlySpan<double> origin,
        Span<double> result
    )
    {
        int count = result.Length;
        int i = 0;
        fixed (
            double* pw = weights[..count],
                px = x[..count],
                po = origin[..count],
                pr = result
        )
        {
            for (; i + Lanes <= count; i += Lanes)
            {
                (Vector512.Load(pw + i) * (Vector512.Load(px + i) - (share * Vector512.Load(po + i)))).Store(pr + i);
            }

            for (; i < count; i++)
            {
                pr[i] = pw[i] * (px[i] - (share * po[i]));
            }
        }
    }

    /// <summary>result = x − share · origin.</summary>
    public static void Difference(
        ReadOnlySpan<double> x,
        double share,
        ReadOnlySpan<double> origin,
        Span<double> result
    )
    {
        int count = result.Length;
        int i = 0;
        fixed (
            double* px = x[..count],
                po = origin[..count],
                pr = result
        )
        {
            for (; i + Lanes <= count; i += Lanes)
            {
                (Vector512.Load(px + i) - (share * Vector512.Load(po + i))).Store(pr + i);
            }

            for (; i < count; i++)
            {
                pr[i] = px[i] - (share * po[i]);
            }
        }
    }

    /// <summary>Adds each row's squared length to y.</summary>
    public static void AddRowSquares(ReadOnlyMatrixSpan<double> a, Span<double> y)
    {
        fixed (
            double* pa = a.Values,
                py = y[..a.Rows]
        )
        {
            double* column = pa;
            for (int j = 0; j < a.Columns; j++, column += a.Stride)
            {
                int i = 0;
                for (; i + Lanes <= a.Rows; i += Lanes)
                {
                    var entries = Vector512.Load(column + i);
                    Fused.MultiplyAdd(entries, entries, Vector512.Load(py + i)).Store(py + i);
                }

                for (; i < a.Rows; i++)
                {
                    py[i] += column[i] * column[i];
                }
            }
        }
    }

    /// <summary>y += scale · Ax, at the cost of the entries of x that are not zero.</summary>
    public static void AddCombination(
        double scale,
        ReadOnlyMatrixSpan<double> a,
        ReadOnlySpan<double> x,
        Span<double> y
    )
    {
        int rows = a.Rows;
        int whole = rows & -Lanes;
        int waiting = 0;
        double** columns = stackalloc double*[4];
        double* factors = stackalloc double[4];
        fixed (
            double* pa = a.Values,
                py = y[..rows]
        )
        {
            for (int j = 0; j < a.Columns || waiting > 0; j++)
            {
                // Past the end, fill the last group of four with zero multiples of its first column.
                bool real = j < a.Columns;
                columns[waiting] = real ? pa + ((nint)j * a.Stride) : columns[0];
                factors[waiting] = real ? scale * x[j] : 0;
                waiting += !real || x[j] != 0 ? 1 : 0;
                if (waiting < 4)
                {
                    continue;
                }

                waiting = 0;
                double* a0 = columns[0];
                double* a1 = columns[1];
                double* a2 = columns[2];
                double* a3 = columns[3];
                Vector512<double> f0 = Vector512.Create(factors[0]);
                Vector512<double> f1 = Vector512.Create(factors[1]);
                Vector512<double> f2 = Vector512.Create(factors[2]);
                Vector512<double> f3 = Vector512.Create(factors[3]);
                for (nint i = 0; i < whole; i += Lanes)
                {
                    var sum = Fused.MultiplyAdd(Vector512.Load(a0 + i), f0, Vector512.Load(py + i));
                    sum = Fused.MultiplyAdd(Vector512.Load(a1 + i), f1, sum);
                    sum = Fused.MultiplyAdd(Vector512.Load(a2 + i), f2, sum);
                    Fused.MultiplyAdd(Vector512.Load(a3 + i), f3, sum).Store(py + i);
                }

                for (nint i = whole; i < rows; i++)
                {
                    py[i] += (a0[i] * factors[0]) + (a1[i] * factors[1]) + (a2[i] * factors[2]) + (a3[i] * factors[3]);
                }
            }
        }
    }

    /// <summary>y = scale · (Ax − origin) for an x with few entries, in one pass over y.</summary>
    /// <param name="scale">The factor.</param>
    /// <param name="a">A.</param>
    /// <param name="support">The places of x's entries.</param>
    /// <param name="x">x.</param>
    /// <param name="origin">What to take off.</param>
    /// <param name="y">The result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(
        double scale,
        ReadOnlyMatrixSpan<double> a,
        ReadOnlySpan<int> support,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> origin,
        Span<double> y
    )
    {
        fixed (
            double* pa = a.Values,
                po = origin[..a.Rows],
                py = y[..a.Rows]
        )
        {
            nint i = 0;
            for (; i + (4 * Lanes) <= a.Rows; i += 4 * Lanes)
            {
                Vector512<double> v0 = -Vector512.Load(po + i);
                Vector512<double> v1 = -Vector512.Load(po + i + Lanes);
                Vector512<double> v2 = -Vector512.Load(po + i + (2 * Lanes));
                Vector512<double> v3 = -Vector512.Load(po + i + (3 * Lanes));
                foreach (int j in support)
                {
                    double* entries = pa + ((nint)j * a.Stride) + i;
                    var factor = Vector512.Create(x[j]);
                    v0 = Fused.MultiplyAdd(factor, Vector512.Load(entries), v0);
                    v1 = Fused.MultiplyAdd(factor, Vector512.Load(entries + Lanes), v1);
                    v2 = Fused.MultiplyAdd(factor, Vector512.Load(entries + (2 * Lanes)), v2);
                    v3 = Fused.MultiplyAdd(factor, Vector512.Load(entries + (3 * Lanes)), v3);
                }

                (scale * v0).Store(py + i);
                (scale * v1).Store(py + i + Lanes);
                (scale * v2).Store(py + i + (2 * Lanes));
                (scale * v3).Store(py + i + (3 * Lanes));
            }

            for (; i + Lanes <= a.Rows; i += Lanes)
            {
                var sum = -Vector512.Load(po + i);
                foreach (int j in support)
                {
                    sum = Fused.MultiplyAdd(Vector512.Create(x[j]), Vector512.Load(pa + ((nint)j * a.Stride) + i), sum);
                }

                (scale * sum).Store(py + i);
            }

            for (; i < a.Rows; i++)
            {
                double sum = -po[i];
                foreach (int j in support)
                {
                    sum += x[j] * pa[((nint)j * a.Stride) + i];
                }

                py[i] = scale * sum;
            }
        }
    }
}
