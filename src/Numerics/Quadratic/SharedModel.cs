using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// One target of a batch. On the simplex its risk is (β'Gβ − 2c'β + k)/n, with G from the shared design.
/// </summary>
/// <param name="Design">The design.</param>
/// <param name="Linear">c.</param>
/// <param name="Constant">k.</param>
/// <param name="Minimiser">The best weights without limits.</param>
internal sealed record SharedTarget(SharedDesign Design, double[] Linear, double Constant, double[] Minimiser)
{
    public static SharedTarget? Of(Loss loss) => (loss as SquaredLoss)?.Shared as SharedTarget;

    /// <summary>Whether the least risk is above a share of the terms that cancel in it.</summary>
    public bool IsResolved(double share)
    {
        // At the minimiser the gradient is level, so one entry of it gives the risk.
        int first = Vectors.NextNonzero(Minimiser, 0);
        double fitted = Vectors.Dot(Linear, Minimiser);
        double level = Vectors.Dot(Design.Gram.Column(first), Minimiser) - Linear[first];
        double length = Vectors.Dot(Design.Lengths, Minimiser);
        double terms =
            Constant + (length * length * Design.Design.Rows) + (share * Vectors.Dot(Design.Mean, Design.Mean));
        return Constant - fitted + level > share * terms;
    }
}

/// <summary>The model of a <see cref="SharedTarget"/>. Nothing in it passes over the design.</summary>
internal sealed class SharedModel(SharedTarget target) : QuadraticModel(target.Design.Size, sumsToOne: true)
{
    /// <summary>The whole gradient costs as much as one in so many of its entries, taken singly.</summary>
    private const int WantedShare = 8;

    private readonly double scale = 2.0 / target.Design.Design.Rows;

    public override bool HoldsAnywhere => true;

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        vertexValues.Clear();
        Vectors.AddScaled(scale / 2, target.Design.Diagonal, vertexValues);
        Vectors.AddScaled(-scale, target.Linear, vertexValues);
        target.Design.Lengths.CopyTo(lengths);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        var gram = target.Design.Gram;
        double[] linear = target.Linear;
        int[] support = Vectors.Support(weights);
        if (wanted.IsEmpty || WantedShare * wanted.Length > Size)
        {
            ColumnKernels.Combine(scale, gram, support, weights, linear, gradient);
        }
        else
        {
            foreach (int j in wanted)
            {
                var column = gram.Column(j);
                double sum = -linear[j];
                foreach (int used in support)
                {
                    sum += weights[used] * column[used];
                }

                gradient[j] = scale * sum;
            }
        }

        double gain = 0;
        double level = 0;
        foreach (int used in support)
        {
            gain += scale * weights[used] * linear[used];
            level += weights[used] * gradient[used];
        }

        ExtraMagnitude = Math.Abs(gain) + (scale * target.Constant);
        return ((scale * target.Constant) - gain + level) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian)
    {
        var gram = target.Design.Gram;
        for (int j = 0; j < components.Length; j++)
        {
            var source = gram.Column(components[j]);
            var column = hessian.Column(j);
            for (int i = j < known ? known : 0; i < components.Length; i++)
            {
                column[i] = scale * source[components[i]];
            }
        }
    }
}
