using System.Runtime.CompilerServices;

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
        foreach (int j in wanted)
        {
            gradient[j] = -scale * linear[j];
        }

        if (wanted.IsEmpty)
        {
            gradient.Clear();
            Vectors.AddScaled(-scale, linear, gradient);
        }

        double gain = 0;
        int[] support = Vectors.Support(weights);
        foreach (int used in support)
        {
            var column = gram.Column(used);
            double weight = scale * weights[used];
            gain += weight * linear[used];
            foreach (int j in wanted)
            {
                gradient[j] += weight * column[j];
            }

            if (wanted.IsEmpty)
            {
                Vectors.AddScaled(weight, column, gradient);
            }
        }

        double value = (scale * target.Constant) - gain;
        foreach (int used in support)
        {
            value += weights[used] * gradient[used];
        }

        ExtraMagnitude = Math.Abs(gain) + (scale * target.Constant);
        return value / 2;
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
