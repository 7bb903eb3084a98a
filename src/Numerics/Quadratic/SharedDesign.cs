using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>A design that many targets share, with the Gram matrix of its columns less their mean.</summary>
internal sealed class SharedDesign : IDisposable
{
    /// <summary>Warm starts run within a chunk, so chunks must not depend on the number of threads.</summary>
    public const int Chunk = 256;

    /// <summary>
    /// With fewer targets than one for so many components, the Gram matrix costs more than their own passes.
    /// </summary>
    private const long ComponentsPerTarget = 20;

    /// <summary>A larger Gram matrix costs more than it saves.</summary>
    private const int MostComponents = 4000;

    private readonly Scratch centred;
    private readonly Scratch gram;
    private readonly double[] offsets;
    private readonly ILinearAlgebra algebra;

    public SharedDesign(ColumnMatrix design, ILinearAlgebra algebra)
    {
        this.algebra = algebra;
        Design = design;
        Mean = design.Combine([.. Enumerable.Repeat(1.0 / Size, Size)]);
        offsets = new double[Size];
        centred = Scratch.ForMatrix(design.Rows, Size, out MatrixSpan<double> columns);
        columns.Values.Clear();
        for (int j = 0; j < Size; j++)
        {
            Vectors.AddScaledDifference(1, design.Column(j), Mean, columns.Column(j));
            offsets[j] = Vectors.Dot(columns.Column(j), Mean);
        }

        gram = Scratch.ForMatrix(Size, Size, out MatrixSpan<double> products);
        gram.Span.Clear();
        NarrowProduct.InStrips(algebra, 1, columns, columns, products);
        Diagonal = [.. Enumerable.Range(0, Size).Select(j => Gram[j, j])];
        Lengths = Array.ConvertAll(Diagonal, entry => Math.Sqrt(2 * entry / design.Rows));
    }

    public ColumnMatrix Design { get; }

    public int Size => Design.Columns;

    /// <summary>The mean column.</summary>
    public double[] Mean { get; }

    public ReadOnlyMatrixSpan<double> Gram => new(gram.Span, Size, Size, Scratch.Padded(Size));

    public double[] Diagonal { get; }

    /// <summary>The roots of the Hessian's diagonal.</summary>
    public double[] Lengths { get; }

    /// <summary>What to take off a target's products with the centred columns, so that it is centred too.</summary>
    public ReadOnlySpan<double> Offsets => offsets;

    public static bool Pays(int components, int targets) =>
        components <= MostComponents && ComponentsPerTarget * targets >= components;

    /// <summary>Writes the products of some targets with the centred columns.</summary>
    public void Correlate(ReadOnlyMatrixSpan<double> targets, MatrixSpan<double> products)
    {
        var columns = new ReadOnlyMatrixSpan<double>(centred.Span, Design.Rows, Size, Scratch.Padded(Design.Rows));
        NarrowProduct.InStrips(algebra, 1, columns, targets, products);
    }

    /// <summary>A solver for one target after another.</summary>
    public GramActiveSet Open() => new(gram, offsets, Math.Min(Size, Design.Rows + 1));

    /// <summary>
    /// The Gram matrix is left to the collector, since a fit that ignored its time limit may still read it.
    /// </summary>
    public void Dispose() => centred.Dispose();
}
