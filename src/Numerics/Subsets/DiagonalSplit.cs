namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// Finds a large diagonal D such that β'(Q − D)β stays convex along the simplex, by Newton's method on a barrier. A
/// Cholesky factor of what is left proves each step, so a rough answer is still a valid one.
/// </summary>
internal static class DiagonalSplit
{
    /// <summary>A diagonal under this share of the matrix's would lift no bound.</summary>
    private const double LeastShare = 1e-5;

    /// <summary>The barrier's weight falls from the start's size by so many such factors.</summary>
    private const double Narrowing = 5;
    private const double LastBarrier = 2e-3;

    private const int MostStepsPerStage = 12;
    private const double ShortestStep = 1e-4;

    /// <summary>ρ, for which Q + ρ11' − D is positive definite. On the simplex that term is a constant.</summary>
    public static double Lift(ColumnMatrix matrix) =>
        Enumerable.Range(0, matrix.Columns).Select(j => matrix[j, j]).Order().ElementAt(matrix.Columns / 2);

    /// <summary>The diagonal; or null if there is none to speak of, or no time to find it.</summary>
    public static double[]? Find(ColumnMatrix matrix, ILinearAlgebra algebra, CancellationToken cancellation)
    {
        int size = matrix.Columns;
        double lift = Lift(matrix);
        double[] units = [.. Enumerable.Range(0, size).Select(j => matrix[j, j] + lift)];
        if (!(lift > 0))
        {
            return null;
        }

        double[] scaled = matrix.Values.ToArray();
        for (int k = 0; k < scaled.Length; k++)
        {
            scaled[k] = (scaled[k] + lift) / Math.Sqrt(units[k % size] * units[k / size]);
        }

        var barrier = new Barrier(scaled, size, algebra);
        double start = 0.25;
        while (!barrier.TryMoveTo([.. Enumerable.Repeat(2 * start, size)]))
        {
            start /= 4;
            if (start < LeastShare || cancellation.IsCancellationRequested)
            {
                return null;
            }
        }

        barrier.TryMoveTo([.. Enumerable.Repeat(start, size)]);
        for (double weight = start; weight > LastBarrier * barrier.Diagonal.Average(); weight /= Narrowing)
        {
            for (int step = 0; step < MostStepsPerStage && barrier.Step(weight); step++)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return null;
                }
            }
        }

        return [.. barrier.Diagonal.Zip(units, (entry, unit) => entry * unit)];
    }

    /// <summary>Maximises Σdⱼ + μ(log det(A − D) + Σ log dⱼ).</summary>
    private sealed class Barrier(double[] matrix, int size, ILinearAlgebra algebra)
    {
        private double[] factor = new double[matrix.Length];
        private double[] trial = new double[matrix.Length];
        private readonly double[] inverse = new double[matrix.Length];

        public double[] Diagonal { get; private set; } = [];

        public bool TryMoveTo(double[] diagonal)
        {
            matrix.CopyTo(trial, 0);
            for (int j = 0; j < size; j++)
            {
                trial[j * (size + 1)] -= diagonal[j];
            }

            if (diagonal.Min() <= 0 || !algebra.TryCholesky(Square(trial)))
            {
                return false;
            }

            (factor, trial) = (trial, factor);
            Diagonal = diagonal;
            return true;
        }

        /// <summary>Takes a Newton step, and returns whether another is needed at this μ.</summary>
        public bool Step(double weight)
        {
            Invert();

            // Divided by μ, the Hessian is the entrywise square of the inverse, plus 1/d² on the diagonal.
            double[] gradient =
            [
                .. Diagonal.Select((entry, j) => (1 / weight) - inverse[j * (size + 1)] + (1 / entry)),
            ];
            for (int k = 0; k < inverse.Length; k++)
            {
                inverse[k] = (inverse[k] * inverse[k]) + (k % (size + 1) == 0 ? Math.Pow(Diagonal[k / size], -2) : 0);
            }

            if (!algebra.TryCholesky(Square(inverse)))
            {
                return false;
            }

            double[] step = [.. gradient];
            algebra.SolveTriangular(Square(inverse), Operand.Plain, new MatrixSpan<double>(step, size, 1));
            algebra.SolveTriangular(Square(inverse), Operand.Adjoint, new MatrixSpan<double>(step, size, 1));
            double[] from = Diagonal;
            double before = Value(weight);
            for (double length = 1; length > ShortestStep; length /= 2)
            {
                if (
                    TryMoveTo([.. from.Zip(step, (entry, change) => entry + (length * change))])
                    && Value(weight) > before
                )
                {
                    return Vectors.Dot(gradient, step) > 1;
                }
            }

            TryMoveTo(from);
            return false;
        }

        private MatrixSpan<double> Square(double[] entries) => new(entries, size, size);

        private double Value(double weight) =>
            Diagonal
                .Select((entry, j) => (entry / weight) + Math.Log(entry) + (2 * Math.Log(factor[j * (size + 1)])))
                .Sum();

        private void Invert()
        {
            Array.Clear(trial);
            for (int j = 0; j < size; j++)
            {
                trial[j * (size + 1)] = 1;
            }

            algebra.SolveTriangular(Square(factor), Operand.Plain, Square(trial));
            algebra.Multiply(1, Square(trial), Operand.Adjoint, Square(trial), Operand.Plain, 0, Square(inverse));
        }
    }
}
