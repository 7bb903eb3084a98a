using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Solvers;

/// <summary>
/// ‖Xβ − y‖²/n. On the simplex that is ‖Zβ‖²/n for zⱼ = xⱼ − y, which removes whatever the columns have in
/// common before it can swamp the Gram matrix.
/// </summary>
internal sealed class SquaredModel(SquaredLoss loss, bool sumsToOne, ILinearAlgebra algebra) : FactorModel(loss.Design, 2.0 / loss.Rows, sumsToOne, algebra)
{
    /// <summary>Stands for an all-zero column of X in <see cref="QuadraticModel.FillHessian"/>.</summary>
    public const int Origin = -1;

    private readonly double[] residual = new double[loss.Rows];
    private readonly double responseNorm = Vectors.Norm(loss.Response.Span);

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        Correlate(1, loss.Response.Span, [], vertexValues);
        for (int j = 0; j < Size; j++)
        {
            // The expanded distance cancels, so it is known only down to the rounding of its terms.
            double terms = Data.SquaredNorms[j] + (responseNorm * responseNorm), distance = Math.Max(terms - (2 * vertexValues[j]), 1e-15 * terms);
            vertexValues[j] = distance / Data.Rows;
            lengths[j] = Math.Sqrt(Scale * (SumsToOne ? distance : Data.SquaredNorms[j]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        var response = loss.Response.Span;
        Array.Clear(residual);
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j] != 0)
            {
                Vectors.AddScaledDifference(weights[j], Data.Column(j), response, residual);
            }
        }

        if (!SumsToOne)
        {
            Vectors.AddScaled(Vectors.Sum(weights) - 1, response, residual);
        }

        Correlate(Scale, residual, wanted, gradient);
        double squaredNorm = Vectors.Dot(residual, residual);
        ExtraMagnitude = Scale * responseNorm * (SumsToOne ? Math.Sqrt(squaredNorm) : responseNorm);
        return squaredNorm / Data.Rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void FillColumn(int component, int top, Span<double> part)
    {
        var response = loss.Response.Span[top..];
        ColumnKernels.Difference(component == Origin ? new double[part.Length] : Data.Column(component)[top..], SumsToOne ? 1 : 0, response, part);
    }
}
