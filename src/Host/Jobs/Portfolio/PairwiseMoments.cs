using SparseSimplex.Files.Tables;
using SparseSimplex.Fitting;
using static System.FormattableString;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>The means and covariances of returns with gaps.</summary>
/// <param name="Means">Each asset's mean over its own periods.</param>
/// <param name="Covariance">Each pair's covariance over the periods that both have, made positive semidefinite.</param>
/// <param name="Remarks">Sentences on what had to be assumed or repaired.</param>
internal sealed record PairwiseMoments(double[] Means, ColumnMatrix Covariance, IReadOnlyList<string> Remarks)
{
    /// <summary>A negative eigenvalue under this share of the trace is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <param name="returns">NaN marks a gap. Each asset has at least two returns.</param>
    /// <param name="names">The assets.</param>
    /// <param name="algebra">The backend.</param>
    public static PairwiseMoments Of(Observations returns, string[] names, ILinearAlgebra algebra)
    {
        int size = returns.Columns;
        double[] values = returns.Values.ToArray();
        double[] presence = Array.ConvertAll(values, value => double.IsNaN(value) ? 0.0 : 1);
        var means = new double[size];
        for (int j = 0; j < size; j++)
        {
            var own = new ArraySegment<double>(values, j * returns.Rows, returns.Rows);
            means[j] = own.Where(double.IsFinite).Average();
            foreach (ref double value in own.AsSpan())
            {
                value = double.IsNaN(value) ? 0 : value - means[j];
            }
        }

        // With zeros in the gaps, products of columns sum over just the periods that two assets share.
        var deviations = new ColumnMatrix(returns.Rows, size, values);
        var present = new ColumnMatrix(returns.Rows, size, presence);
        var products = deviations.Gram(1, algebra);
        var counts = present.Gram(1, algebra);
        var sums = new MatrixSpan<double>(new double[size * size], size, size);
        algebra.Multiply(1, deviations.Span, Operand.Adjoint, present.Span, Operand.Plain, 0, sums);
        var entries = new double[size * size];
        List<(int First, int Second)> strangers = [];
        for (int j = 0; j < size; j++)
        {
            for (int i = j; i < size; i++)
            {
                double count = counts[i, j];
                if (count < 2)
                {
                    strangers.Add((j, i));
                    continue;
                }

                entries[i + (j * size)] = entries[j + (i * size)] =
                    (products[i, j] - (sums[i, j] * sums[j, i] / count)) / (count - 1);
            }
        }

        List<string> remarks = [];
        if (strangers.Count > 0)
        {
            var pairs = strangers.Select(pair => $"{names[pair.First]} and {names[pair.Second]}");
            remarks.Add(
                $"These assets share fewer than two periods, and were taken as uncorrelated, which may understate the risk: {Naming.List(pairs, "; ")}."
            );
        }

        return new PairwiseMoments(means, Convexity.Vouched(Repaired(entries, size, algebra, remarks)), remarks);
    }

    /// <summary>The nearest positive semidefinite matrix, in the Frobenius norm.</summary>
    private static ColumnMatrix Repaired(double[] entries, int size, ILinearAlgebra algebra, List<string> remarks)
    {
        var matrix = new ColumnMatrix(size, size, entries);
        double rounding = Rounding * Enumerable.Range(0, size).Sum(j => matrix[j, j]);
        double[] work = [.. entries];
        for (int j = 0; j < size; j++)
        {
            work[j * (size + 1)] += rounding;
        }

        if (rounding == 0 || algebra.TryCholesky(new MatrixSpan<double>(work, size, size)))
        {
            return matrix;
        }

        entries.CopyTo(work, 0);
        var vectors = new MatrixSpan<double>(work, size, size);
        var eigenvalues = new double[size];
        algebra.Eigendecompose(vectors, eigenvalues);
        for (int k = 0; k < size; k++)
        {
            Vectors.Scale(Math.Sqrt(Math.Max(0, eigenvalues[k])), vectors.Column(k));
        }

        var repaired = new double[entries.Length];
        algebra.Multiply(
            1,
            vectors,
            Operand.Plain,
            vectors,
            Operand.Adjoint,
            0,
            new MatrixSpan<double>(repaired, size, size)
        );
        remarks.Add(
            Invariant(
                $"The pairwise covariance was indefinite, with eigenvalues from {eigenvalues[0]:G3} to {eigenvalues[^1]:G3}. It was repaired by setting the negative ones to zero."
            )
        );
        return new QuadraticLoss(new(size, size, repaired), new double[size]).Quadratic;
    }
}
