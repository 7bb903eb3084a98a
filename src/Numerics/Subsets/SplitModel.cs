using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Quadratic;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// β'(Q + ρ11' − D)β − 2c'β + b'Db, where each weight is split in two, β = a + b. All of a comes before all of b.
/// </summary>
internal sealed class SplitModel(QuadraticLoss loss, double[] diagonal, double lift)
    : QuadraticModel(2 * loss.Components, sumsToOne: true)
{
    private readonly double[] whole = new double[loss.Components];

    public override bool HoldsAnywhere => true;

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        for (int part = 0; part < Size; part++)
        {
            vertexValues[part] =
                loss.Quadratic[part % whole.Length, part % whole.Length] - (2 * loss.Linear.Span[part % whole.Length]);
            lengths[part] = Math.Sqrt(2 * Entry(part, part));
        }
    }

    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        int size = whole.Length;
        weights[..size].CopyTo(whole);
        Vectors.AddScaled(1, weights[size..], whole);

        // The lift is ρ(Σβ − 1)², which has the same Hessian and vanishes on the simplex.
        double excess = Vectors.Sum(whole) - 1;
        var linear = loss.Linear.Span;
        var first = gradient[..size];
        first.Clear();
        ColumnKernels.AddCombination(2, loss.Quadratic.Span, whole, first);
        double gain = 2 * Vectors.Dot(whole, linear);
        double value = (Vectors.Dot(whole, first) / 2) - gain + (lift * excess * excess);
        for (int j = 0; j < size; j++)
        {
            double second = weights[size + j];
            first[j] += 2 * ((lift * excess) - linear[j] - (diagonal[j] * whole[j]));
            gradient[size + j] = first[j] + (2 * diagonal[j] * second);
            value += diagonal[j] * ((second * second) - (whole[j] * whole[j]));
        }

        ExtraMagnitude = Math.Abs(gain);
        return value;
    }

    public override void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian)
    {
        for (int j = 0; j < components.Length; j++)
        {
            var column = hessian.Column(j);
            for (int i = j < known ? known : 0; i < components.Length; i++)
            {
                column[i] = 2 * Entry(components[i], components[j]);
            }
        }
    }

    private double Entry(int part, int other)
    {
        int i = part % whole.Length;
        int j = other % whole.Length;
        bool losesDiagonal = i == j && Math.Min(part, other) < whole.Length;
        return loss.Quadratic[i, j] + lift - (losesDiagonal ? diagonal[j] : 0);
    }
}
