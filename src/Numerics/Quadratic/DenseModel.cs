using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>β'Qβ − 2c'β with Q at hand.</summary>
internal sealed class DenseModel(QuadraticLoss loss, bool sumsToOne, ILinearAlgebra algebra)
    : QuadraticModel(loss.Components, sumsToOne)
{
    public override bool HoldsAnywhere => true;

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        for (int j = 0; j < Size; j++)
        {
            vertexValues[j] = loss.Quadratic[j, j] - (2 * loss.Linear.Span[j]);
            lengths[j] = Math.Sqrt(2 * Math.Abs(loss.Quadratic[j, j]));
        }
    }

    public override Neighbours FindNeighbours() => new(loss.Quadratic, algebra);

    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        var linear = loss.Linear.Span;
        gradient.Clear();
        ColumnKernels.AddCombination(2, loss.Quadratic.Span, weights, gradient);
        double gain = 2 * Vectors.Dot(weights, linear);
        double value = (Vectors.Dot(weights, gradient) / 2) - gain;
        Vectors.AddScaled(-2, linear, gradient);
        ExtraMagnitude = Math.Abs(gain);
        return value;
    }

    public override void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian)
    {
        for (int j = 0; j < components.Length; j++)
        {
            var source = loss.Quadratic.Column(components[j]);
            var target = hessian.Column(j);
            for (int i = j < known ? known : 0; i < components.Length; i++)
            {
                target[i] = 2 * source[components[i]];
            }
        }
    }
}
