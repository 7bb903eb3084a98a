using System.Numerics;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// Checks sizes, keeps small real operands from the backend, and cuts large products into pieces for the threads.
/// The pieces depend on the sizes alone, so the number of threads never changes a result.
/// </summary>
internal sealed unsafe class LinearAlgebra(BackendSlot slot, ThreadTeam team) : ILinearAlgebra
{
    private const int TileRows = 256;
    private const int TileColumns = 512;
    private const int TileDepth = 2048;

    /// <summary>Multiplications below which waking another thread costs more than it saves.</summary>
    private const int VectorPiece = 1 << 19;
    private const int MatrixPiece = 1 << 22;

    private static readonly ManagedBlas Managed = new();

    /// <summary>
    /// Multiplications below which managed code is about as fast as a library, which must first be loaded and given
    /// aligned copies.
    /// </summary>
    public int SmallWork { get; init; } = 1 << 22;

    public BackendSlot Slot => slot;

    public Backend Backend => slot.Backend;

    public void Multiply(
        double alpha,
        ReadOnlyMatrixSpan<double> a,
        Operand form,
        ReadOnlySpan<double> x,
        double beta,
        Span<double> y
    )
    {
        var (length, depth) = Size(a, form);
        Require(
            x.Length == depth && y.Length == length,
            $"A {length} × {depth} matrix cannot map {x.Length} values to {y.Length}."
        );
        Scale(beta, y);
        if (length == 0 || depth == 0)
        {
            return;
        }

        int step = Scratch.Padded(Math.Max(VectorPiece / depth, form == Operand.Plain ? 1024 : 1));
        fixed (
            double* pa = a.Values,
                px = x,
                py = y
        )
        {
            Pinned<double> matrix = new(pa, a);
            Pinned<double> input = new(px, depth);
            Pinned<double> output = new(py, length);
            team.For(Pieces(length, step), piece =>
            {
                int start = piece * step;
                int count = Math.Min(step, length - start);
                var part = output.Span.Values.Slice(start, count);
                if (form == Operand.Plain)
                {
                    ColumnKernels.AddCombination(
                        alpha,
                        matrix.Span.Block(start, 0, count, depth),
                        input.Span.Values,
                        part
                    );
                }
                else
                {
                    ColumnKernels.AddCorrelations(
                        alpha,
                        matrix.Span.Block(0, start, depth, count),
                        input.Span.Values,
                        part
                    );
                }
            });
        }
    }

    public void Multiply(
        double alpha,
        ReadOnlyMatrixSpan<double> a,
        Operand formA,
        ReadOnlyMatrixSpan<double> b,
        Operand formB,
        double beta,
        MatrixSpan<double> c
    ) => MultiplyByTiles(alpha, a, formA, b, formB, beta, c);

    public void Multiply(
        Complex alpha,
        ReadOnlyMatrixSpan<Complex> a,
        Operand formA,
        ReadOnlyMatrixSpan<Complex> b,
        Operand formB,
        Complex beta,
        MatrixSpan<Complex> c
    ) => MultiplyByTiles(alpha, a, formA, b, formB, beta, c);

    public bool TryCholesky(MatrixSpan<double> a) =>
        !IsSquareWithEntries<double>(a, a.Rows) || For((long)a.Rows * a.Rows * a.Rows / 6).TryCholesky(a);

    public void SolveTriangular(ReadOnlyMatrixSpan<double> lower, Operand form, MatrixSpan<double> b)
    {
        if (IsSquareWithEntries(lower, b.Rows) && b.Columns > 0)
        {
            For((long)b.Rows * b.Rows * b.Columns / 2).SolveTriangular(lower, form, b);
        }
    }

    public void Eigendecompose(MatrixSpan<double> a, Span<double> eigenvalues)
    {
        if (IsSquareWithEntries<double>(a, eigenvalues.Length))
        {
            Library().Eigendecompose(a, eigenvalues);
        }
    }

    public void Eigendecompose(MatrixSpan<Complex> a, Span<double> eigenvalues)
    {
        if (!IsSquareWithEntries<Complex>(a, eigenvalues.Length))
        {
            return;
        }

        if (IsTiny(a.Rows))
        {
            JacobiEigen.Decompose(a, eigenvalues);
        }
        else
        {
            Library().Eigendecompose(a, eigenvalues);
        }
    }

    private static (int Rows, int Columns) Size<T>(ReadOnlyMatrixSpan<T> a, Operand form) =>
        form == Operand.Plain ? (a.Rows, a.Columns) : (a.Columns, a.Rows);

    private static MatrixSpan<T> Block<T>(MatrixSpan<T> a, Operand form, int row, int column, int rows, int columns) =>
        form == Operand.Plain ? a.Block(row, column, rows, columns) : a.Block(column, row, columns, rows);

    private static int Pieces(int length, int step) => (int)(((long)length + step - 1) / step);

    private static void Scale<T>(T factor, Span<T> values)
        where T : INumberBase<T>
    {
        if (T.IsZero(factor))
        {
            values.Clear();
        }
        else if (factor != T.One)
        {
            foreach (ref T value in values)
            {
                value *= factor;
            }
        }
    }

    private static bool IsSquareWithEntries<T>(ReadOnlyMatrixSpan<T> a, int size)
    {
        Require(
            a.Rows == size && a.Columns == size,
            $"The matrix must be {size} × {size}, not {a.Rows} × {a.Columns}."
        );
        return size > 0;
    }

    private static void Require(bool sizesAgree, FormattableString otherwise)
    {
        if (!sizesAgree)
        {
            throw new ArgumentException(FormattableString.Invariant(otherwise));
        }
    }

    /// <summary>Whether complex matrices of this size stay in managed code.</summary>
    private bool IsTiny(int size) => size <= JacobiEigen.LargestSize && SmallWork > 0;

    private IBlas Library()
    {
        BackendUse.Record();
        return slot.Blas;
    }

    /// <summary>Who does a real routine of so many multiplications.</summary>
    private IBlas For(long work) => work < SmallWork ? Managed : Library();

    private void MultiplyByTiles<T>(
        T alpha,
        ReadOnlyMatrixSpan<T> a,
        Operand formA,
        ReadOnlyMatrixSpan<T> b,
        Operand formB,
        T beta,
        MatrixSpan<T> c
    )
        where T : unmanaged, INumberBase<T>
    {
        var (rows, depth) = Size(a, formA);
        var (depthOfB, columns) = Size(b, formB);
        Require(
            depth == depthOfB && c.Rows == rows && c.Columns == columns,
            $"{rows} × {depth} times {depthOfB} × {columns} cannot give {c.Rows} × {c.Columns}."
        );
        for (int j = 0; j < columns && depth == 0; j++)
        {
            Scale(beta, c.Column(j));
        }

        long work = (long)rows * columns * depth * (typeof(T) == typeof(double) ? 1 : 4);

        // A deep product with a small result is still cut in two.
        int down = Pieces(rows, TileRows);
        int across =
            work >= MatrixPiece && down == 1 ? Math.Min(TileColumns, Scratch.Padded((columns + 1) / 2)) : TileColumns;
        fixed (
            T* pa = a.Values,
                pb = b.Values,
                pc = c.Values
        )
        {
            Pinned<T> left = new(pa, a);
            Pinned<T> right = new(pb, b);
            Pinned<T> result = new(pc, c);
            (work < MatrixPiece ? ThreadTeam.OneThread : team).For(down * Pieces(columns, across), tile =>
            {
                int i = tile % down * TileRows;
                int j = tile / down * across;
                int height = Math.Min(TileRows, rows - i);
                int width = Math.Min(across, columns - j);
                for (int k = 0; k < depth; k += TileDepth)
                {
                    int deep = Math.Min(TileDepth, depth - k);
                    MatrixSpan<T> x = Block(left.Span, formA, i, k, height, deep);
                    MatrixSpan<T> y = Block(right.Span, formB, k, j, deep, width);
                    MatrixSpan<T> z = result.Span.Block(i, j, height, width);
                    var kept = k == 0 ? beta : T.One;
                    if (
                        typeof(T) == typeof(double)
                        && (formA, formB) == (Operand.Adjoint, Operand.Plain)
                        && NarrowProduct.Suits(rows, columns, deep)
                    )
                    {
                        NarrowProduct.Multiply(
                            double.CreateChecked(alpha),
                            ManagedBlas.RealView(x),
                            ManagedBlas.RealView(y),
                            double.CreateChecked(kept),
                            ManagedBlas.RealView(z)
                        );
                    }
                    else
                    {
                        (
                            typeof(T) == typeof(double) || IsTiny(Math.Max(rows, Math.Max(columns, depth)))
                                ? For(work)
                                : Library()
                        ).Multiply<T>(alpha, x, formA, y, formB, kept, z);
                    }
                }
            });
        }
    }

    /// <summary>A pinned matrix in a form that other threads can capture.</summary>
    private readonly struct Pinned<T>(T* address, int length, int rows, int columns, int stride)
        where T : unmanaged
    {
        public Pinned(T* address, ReadOnlyMatrixSpan<T> shape)
            : this(address, shape.Values.Length, shape.Rows, shape.Columns, shape.Stride) { }

        public Pinned(T* address, int length)
            : this(address, length, length, 1, length) { }

        public MatrixSpan<T> Span => new(new Span<T>(address, length), rows, columns, stride);
    }
}
