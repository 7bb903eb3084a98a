using System.Numerics;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Certificates;

namespace SparseSimplex.Numerics.States;

/// <summary>The Frank-Wolfe gap of a state: ⟨G, B⟩ less the lowest eigenvalue of the gradient G.</summary>
internal static class MatrixCertificate
{
    /// <summary>First-order steps reach about this share of the data's size.</summary>
    private const double ReachableGap = 1e-13;

    /// <summary>
    /// The first gap that is tried lies a little above Lanczos's estimate. Each failed proof widens it.
    /// </summary>
    private const double LanczosMargin = 1.1;
    private const double Widening = 8;

    /// <summary>
    /// Above this size, an estimate of the lowest eigenvalue is proven by a Cholesky factorisation, at a twentieth of
    /// the cost.
    /// </summary>
    private const int LargestDecomposed = 256;

    private const int LanczosSteps = 60;

    /// <summary>The largest gap that counts as optimal.</summary>
    public static double Tolerance(MatrixProblem problem, double risk) =>
        Math.Max(Certificate.RelativeGap * risk, ReachableGap * (problem.IsLikelihood ? 1 : problem.DataSize));

    /// <param name="problem">The problem.</param>
    /// <param name="values">X(B) at the state.</param>
    /// <param name="algebra">The backend.</param>
    /// <param name="steepest">The pure state of lowest gradient, where the gap was not settled without it.</param>
    public static Certificate Of(
        MatrixProblem problem,
        ReadOnlySpan<double> values,
        ILinearAlgebra algebra,
        out Complex[]? steepest
    )
    {
        // Neither risk is ever negative, so the risk itself is a bound too.
        double risk = problem.RiskOf(values);
        double tolerance = Tolerance(problem, risk);
        var slopes = new double[values.Length];
        steepest = null;
        if (
            risk <= tolerance
            || !new MatrixRisk(problem.Response, problem.IsLikelihood).TryDifferentiate(values, slopes)
        )
        {
            return new Certificate(Math.Max(risk, 0), tolerance);
        }

        int size = problem.Components;
        double level = Vectors.Dot(slopes, values);
        using var gradient = new ComplexBlock(size, size);
        problem.Measurements.Adjoint(slopes, gradient.Span);
        if (size <= LargestDecomposed)
        {
            double lowest = gradient.Diagonalize(algebra)[^1];
            steepest = gradient.Span.Column(size - 1).ToArray();
            return new Certificate(Math.Clamp(level - lowest, 0, risk), tolerance);
        }

        double gap = Math.Max(LanczosMargin * (level - EstimateLowest(gradient, algebra, out steepest)), tolerance / 2);
        while (gap < risk && !IsAbove(gradient, level - gap, algebra))
        {
            gap = gap < tolerance ? tolerance : Widening * gap;
        }

        return new Certificate(Math.Min(gap, risk), tolerance);
    }

    // The lowest Rayleigh quotient in a Krylov space.
    private static double EstimateLowest(ComplexBlock matrix, ILinearAlgebra algebra, out Complex[] vector)
    {
        using ComplexBlock basis = new(matrix.Rows, LanczosSteps);
        using ComplexBlock images = new(matrix.Rows, LanczosSteps);
        var random = new Random(0);
        int count = 0;
        for (; count < LanczosSteps; count++)
        {
            var next = basis.Range(count, 1);
            for (int i = 0; i < matrix.Rows; i++)
            {
                next[i, 0] =
                    count == 0 ? new Complex(random.NextNormal(), random.NextNormal()) : images.Span[i, count - 1];
            }

            if (Orthonormal.Extend(basis, count, 1, algebra) == count)
            {
                break;
            }

            algebra.Multiply(1, matrix.Span, Operand.Adjoint, next, Operand.Plain, 0, images.Range(count, 1));
        }

        using var small = ComplexBlock.Product(algebra, basis.Range(0, count), Operand.Adjoint, images.Range(0, count));
        double lowest = small.Diagonalize(algebra)[^1];
        using var lifted = ComplexBlock.Product(
            algebra,
            basis.Range(0, count),
            Operand.Plain,
            small.Range(count - 1, 1)
        );
        vector = lifted.ToArray(1);
        return lowest;
    }

    // A + iB is positive definite exactly when the real matrix [A −B; B A] is.
    private static bool IsAbove(ComplexBlock matrix, double shift, ILinearAlgebra algebra)
    {
        int size = matrix.Rows;
        using var memory = Scratch.ForMatrix(2 * size, 2 * size, out MatrixSpan<double> real);
        for (int j = 0; j < size; j++)
        {
            Span<double> left = real.Column(j);
            Span<double> right = real.Column(size + j);
            var column = matrix.Span.Column(j);
            for (int i = 0; i < size; i++)
            {
                left[i] = right[size + i] = column[i].Real - (i == j ? shift : 0);
                left[size + i] = column[i].Imaginary;
            }
        }

        return algebra.TryCholesky(real);
    }
}
