using SparseSimplex.Numerics.Quadratic;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// A quadratic risk on the simplex with its matrix formed, so that a node costs nothing that grows with the rows.
/// </summary>
/// <param name="Loss">The risk, less the offset.</param>
/// <param name="Offset">A constant.</param>
internal sealed record GramForm(QuadraticLoss Loss, double Offset)
{
    /// <summary>
    /// Where the matrix's rounding is more than this share of the lowest risk, it cannot tell subsets apart.
    /// </summary>
    private const double Delicate = 1e-10;

    private readonly double[] lengths = [.. Enumerable.Range(0, Loss.Components).Select(Loss.Length)];

    /// <summary>Null if the loss is not quadratic, or if its matrix would lose too many digits.</summary>
    public static GramForm? Of(Loss loss, ReadOnlySpan<double> minimiser, ILinearAlgebra algebra)
    {
        if (loss is not (SquaredLoss or MeanVarianceLoss))
        {
            return loss is QuadraticLoss own ? new GramForm(own, 0) : null;
        }

        int size = loss.Components;
        var model = QuadraticModel.Of(loss, [], sumsToOne: true, algebra);
        var entries = new double[size * size];
        model.FillHessian([.. Enumerable.Range(0, size)], 0, new MatrixSpan<double>(entries, size, size));
        Vectors.Scale(0.5, entries);
        var matrix = new ColumnMatrix(size, size, entries);

        // The gradient at the minimiser gives the linear term, up to a constant that the simplex does not see.
        var gradient = new double[size];
        double risk = model.Evaluate(minimiser, [], gradient);
        double[] linear = matrix.Combine(minimiser);
        Vectors.AddScaled(-0.5, gradient, linear);
        double level = Vectors.Dot(linear, minimiser);
        var quadratic = new QuadraticLoss(matrix, Array.ConvertAll(linear, entry => entry - level));
        var form = new GramForm(quadratic, risk - quadratic.Value(minimiser));
        return form.Rounding(minimiser) <= Delicate * Math.Abs(risk) ? form : null;
    }

    /// <summary>How far the risk of some weights may be off, in this form.</summary>
    public double Rounding(ReadOnlySpan<double> weights) =>
        8 * Vectors.Epsilon * Math.Pow(Vectors.Dot(lengths, weights), 2);
}
