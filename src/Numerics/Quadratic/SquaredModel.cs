using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// ‖Xβ − y‖²/n. On the simplex that is ‖Zβ‖²/n for zⱼ = xⱼ − y, which removes whatever the columns have in
/// common before it can swamp the Gram matrix.
/// </summary>
internal sealed class SquaredModel(SquaredLoss loss, bool sumsToOne, ILinearAlgebra algebra)
    : FactorModel(loss.Design, 2.0 / loss.Rows, sumsToOne, algebra)
{
    /// <summary>
    /// A response this many times as long as its distance from a column shares an offset with the columns.
    /// </summary>
    private const double FarOffset = 300;

    private const int SampledColumns = 8;

    private readonly double[] residual = new double[loss.Rows];
    private readonly double responseNorm = Vectors.Norm(loss.Response.Span);

    // With such an offset X'r would lose its digits, so the gradient is taken as Z'r, which is slower.
    private readonly bool hasOffset = sumsToOne && HasOffset(loss);

    public SquaredLoss Loss => loss;

    public override void Survey(Span<double> vertexValues, Span<double> lengths)
    {
        Correlate(1, loss.Response.Span, [], vertexValues);
        for (int j = 0; j < Size; j++)
        {
            // The expanded distance cancels, so it is known only down to the rounding of its terms.
            double terms = Data.SquaredNorms[j] + (responseNorm * responseNorm);
            double distance = Math.Max(terms - (2 * vertexValues[j]), 1e-15 * terms);
            vertexValues[j] = distance / Data.Rows;
            lengths[j] = Math.Sqrt(Scale * (SumsToOne ? distance : Data.SquaredNorms[j]));
        }
    }

    public override double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        var response = loss.Response.Span;
        Array.Clear(residual);
        foreach (int j in Vectors.Nonzeros(weights))
        {
            Vectors.AddScaledDifference(weights[j], Data.Column(j), response, residual);
        }

        if (!SumsToOne)
        {
            Vectors.AddScaled(Vectors.Sum(weights) - 1, response, residual);
        }

        double squaredNorm = Vectors.Dot(residual, residual);
        if (!hasOffset)
        {
            Correlate(Scale, residual, wanted, gradient);
            ExtraMagnitude = Scale * responseNorm * (SumsToOne ? Math.Sqrt(squaredNorm) : responseNorm);
        }
        else
        {
            CorrelateDifferences(wanted, gradient);
        }

        return squaredNorm / Data.Rows;
    }

    protected override void FillColumn(int component, int top, Span<double> part)
    {
        var response = loss.Response.Span[top..];
        ColumnKernels.Difference(Data.Column(component)[top..], SumsToOne ? 1 : 0, response, part);
    }

    private static bool HasOffset(SquaredLoss loss)
    {
        var response = loss.Response.Span;
        double near = Vectors.Dot(response, response) / (FarOffset * FarOffset);
        for (int j = 0; j < loss.Components; j += 1 + (loss.Components / SampledColumns))
        {
            // The difference of the lengths is a free lower bound on the distance.
            double apart = Math.Sqrt(loss.Design.SquaredNorms[j]) - (FarOffset * Math.Sqrt(near));
            if (apart * apart < near && Vectors.SquaredDistance(loss.Design.Column(j), response) < near)
            {
                return true;
            }
        }

        return false;
    }

    private void CorrelateDifferences(ReadOnlySpan<int> wanted, Span<double> gradient)
    {
        for (int i = 0; i < (wanted.IsEmpty ? Size : wanted.Length); i++)
        {
            int j = wanted.IsEmpty ? i : wanted[i];
            gradient[j] = Scale * Vectors.DotFrom(loss.Response.Span, Data.Column(j), residual);
        }
    }
}
