using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// A quadratic with H = scale · Z'Z, where each column of Z derives from that of a data matrix. Z is never held whole.
/// </summary>
internal abstract class FactorModel(ColumnMatrix data, double scale, bool sumsToOne, ILinearAlgebra algebra)
    : QuadraticModel(data.Columns, sumsToOne)
{
    /// <summary>A panel of this many numbers stays in the second-level cache.</summary>
    private const int PanelSize = 1 << 16;

    private const int FewestPanelRows = 256;

    /// <summary>Narrow strips skip most of the redundant half of the symmetric product.</summary>
    private const int Strip = 16;

    protected ColumnMatrix Data { get; } = data;

    protected ILinearAlgebra Algebra { get; } = algebra;

    protected double Scale { get; } = scale;

    public override Neighbours FindNeighbours() => new(Data, Algebra);

    public override void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian)
    {
        int count = components.Length;
        int height = Math.Min(Data.Rows, Math.Max(FewestPanelRows, PanelSize / count) & -Scratch.Line);
        int strip = NarrowProduct.Suits(count, Strip, height) ? Strip : Math.Max(3 * Strip, Scratch.Padded(count / 4));
        using var memory = Scratch.ForMatrix(height, count, out MatrixSpan<double> panel);
        for (int top = 0; top < Data.Rows; top += height)
        {
            int rows = Math.Min(height, Data.Rows - top);
            for (int j = 0; j < count; j++)
            {
                FillColumn(components[j], top, panel.Column(j)[..rows]);
            }

            for (int left = known; left < count; left += strip)
            {
                int width = Math.Min(strip, count - left);
                int depth = left + width;
                Algebra.Multiply(
                    Scale,
                    panel.Block(0, 0, rows, depth),
                    Operand.Adjoint,
                    panel.Block(0, left, rows, width),
                    Operand.Plain,
                    top == 0 ? 0 : 1,
                    hessian.Block(0, left, depth, width)
                );
            }
        }

        MirrorNewColumns(hessian, known);
    }

    /// <summary>Writes the part of a column of Z that starts at row <paramref name="top"/>.</summary>
    protected abstract void FillColumn(int component, int top, Span<double> part);

    /// <summary>Writes factor · Data'v for the wanted components, or for all.</summary>
    protected void Correlate(double factor, ReadOnlySpan<double> v, ReadOnlySpan<int> wanted, Span<double> result)
    {
        if (wanted.IsEmpty)
        {
            Algebra.Multiply(factor, Data.Span, Operand.Adjoint, v, 0, result);
        }

        foreach (int j in wanted)
        {
            result[j] = factor * Vectors.Dot(Data.Column(j), v);
        }
    }

    private static void MirrorNewColumns(MatrixSpan<double> hessian, int known)
    {
        var values = hessian.Values;
        for (int j = 0; j < hessian.Columns; j++)
        {
            var column = hessian.Column(j);
            for (int i = Math.Max(known, j + 1); i < column.Length; i++)
            {
                column[i] = values[j + (i * hessian.Stride)];
            }
        }
    }
}
