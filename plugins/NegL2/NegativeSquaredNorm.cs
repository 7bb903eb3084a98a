using System.Numerics;
using System.Runtime.InteropServices;

namespace SparseSimplex.NegL2;

/// <summary>
/// The paper's regularizer, Ω(β) = −‖β‖². On the simplex 1/‖β‖² is a lower bound on the number of non-zero
/// weights, so a large norm stands in for sparsity.
/// </summary>
public sealed class NegativeSquaredNorm : IRegularizer
{
    public string Id => "neg-l2";

    public string Description => "The risk minus lambda times the squared l2 norm";

    public double Value(ReadOnlySpan<double> weights, Settings settings)
    {
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(weights);
        Vector<double> squares = default;
        foreach (var some in lanes)
        {
            squares += some * some;
        }

        double sum = Vector.Sum(squares);
        foreach (double weight in weights[(lanes.Length * Vector<double>.Count)..])
        {
            sum += weight * weight;
        }

        return -sum;
    }

    public void Supergradient(ReadOnlySpan<double> weights, Settings settings, Span<double> result)
    {
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(weights);
        var slopes = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < lanes.Length; i++)
        {
            slopes[i] = -2 * lanes[i];
        }

        for (int j = lanes.Length * Vector<double>.Count; j < weights.Length; j++)
        {
            result[j] = -2 * weights[j];
        }
    }
}
