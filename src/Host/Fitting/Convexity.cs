using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;
using static System.FormattableString;

namespace SparseSimplex.Fitting;

/// <summary>
/// Refuses a quadratic or a plugin's loss that is not convex, for which no gap would mean anything. The other losses
/// are convex by their form.
/// </summary>
internal static class Convexity
{
    /// <summary>
    /// Negative eigenvalues, relative to the Frobenius norm, that come from arithmetic, and from a file saved with six
    /// digits.
    /// </summary>
    private const double Arithmetic = 1e-12;
    private const double Rounding = 1e-6;

    private static readonly ConditionalWeakTable<ColumnMatrix, StrongBox<string?>> Remarks = [];

    public static void Require(Problem problem, ILinearAlgebra algebra, Action<string> note)
    {
        if (problem is VectorProblem { Loss: QuadraticLoss loss } && Require(loss.Quadratic, algebra) is { } remark)
        {
            note(remark);
        }

        if (problem is VectorProblem { Loss: PointwiseLoss pointwise })
        {
            LossShape.Require(pointwise);
        }
    }

    /// <summary>
    /// Returns a note if the matrix is positive semidefinite only up to rounding. A matrix is examined once, however
    /// often it is fitted.
    /// </summary>
    public static string? Require(ColumnMatrix matrix, ILinearAlgebra algebra) =>
        Remarks.GetValue(matrix, _ => new(Examine(matrix, algebra))).Value;

    /// <summary>Spares the examination of a matrix that is one of inner products by its making.</summary>
    public static ColumnMatrix Vouched(ColumnMatrix matrix)
    {
        Remarks.AddOrUpdate(matrix, new StrongBox<string?>(null));
        return matrix;
    }

    private static string? Examine(ColumnMatrix matrix, ILinearAlgebra algebra)
    {
        int size = matrix.Rows;
        double norm = Math.Sqrt(Vectors.Sum(matrix.SquaredNorms));
        using var memory = Scratch.ForMatrix(size, size, out MatrixSpan<double> work);
        matrix.Span.CopyTo(work);
        for (int j = 0; j < size; j++)
        {
            work[j, j] += Arithmetic * norm;
        }

        if (norm == 0 || algebra.TryCholesky(work))
        {
            return null;
        }

        var eigenvalues = new double[size];
        matrix.Span.CopyTo(work);
        algebra.Eigendecompose(work, eigenvalues);
        if (eigenvalues[0] >= -Rounding * norm)
        {
            return Invariant(
                $"The matrix has an eigenvalue of {eigenvalues[0]:G3}, which was accepted as rounding. The gap holds to about that size."
            );
        }

        throw new InvalidInputException(
            Invariant(
                $"The matrix is not positive semidefinite: its lowest eigenvalue is {eigenvalues[0]:G6} and its highest {eigenvalues[^1]:G6}. No data have such a covariance; check its entries."
            )
        );
    }
}
