namespace SparseSimplex.Numerics.Quadratic;

/// <summary>The quadratic that is zero everywhere. With a cost, its solver solves a linear program.</summary>
internal sealed class FlatModel(int size) : QuadraticModel(size, sumsToOne: true)
{
    public override bool HoldsAnywhere => true;

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        vertexValues.Clear();
        lengths.Clear();
    }

    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        gradient.Clear();
        return 0;
    }

    public override void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian)
    {
        for (int j = 0; j < components.Length; j++)
        {
            hessian.Column(j)[(j < known ? known : 0)..].Clear();
        }
    }
}
