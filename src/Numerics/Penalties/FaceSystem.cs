namespace SparseSimplex.Numerics.Penalties;

/// <summary>
/// Newton's equations for a step that sums to zero. The last free weight makes up for the others, which removes the
/// sum constraint.
/// </summary>
internal static class FaceSystem
{
    /// <summary>Overwrites the Hessian with a factor, unless the objective is not convex on the face.</summary>
    public static bool TryFactor(MatrixSpan<double> hessian, ILinearAlgebra algebra)
    {
        int last = hessian.Rows - 1;
        var border = hessian.Column(last);
        for (int j = 0; j < last; j++)
        {
            var column = hessian.Column(j);
            double shift = border[last] - border[j];
            for (int i = j; i < last; i++)
            {
                column[i] += shift - border[i];
            }
        }

        return algebra.TryCholesky(hessian.Block(0, 0, last, last));
    }

    /// <summary>The least curvature that a weight of a factored face has of its own.</summary>
    public static double LeastPivot(MatrixSpan<double> factor)
    {
        double least = double.PositiveInfinity;
        for (int i = 0; i < factor.Rows - 1; i++)
        {
            least = Math.Min(least, factor[i, i]);
        }

        return least * least;
    }

    /// <summary>Replaces the force with the step, and returns whether that is finite.</summary>
    public static bool TrySolve(MatrixSpan<double> factor, double[] force, ILinearAlgebra algebra)
    {
        int last = force.Length - 1;
        var step = new MatrixSpan<double>(force, last, 1);
        Vectors.Shift(-force[last], step.Values);
        algebra.SolveTriangular(factor.Block(0, 0, last, last), Operand.Plain, step);
        algebra.SolveTriangular(factor.Block(0, 0, last, last), Operand.Adjoint, step);
        force[last] = -Vectors.Sum(step.Values);
        return double.IsFinite(force[last]);
    }
}
