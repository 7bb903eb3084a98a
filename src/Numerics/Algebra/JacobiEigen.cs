using System.Numerics;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// Jacobi's method for small Hermitian matrices. At their size it is about as fast as a library, which takes longer to
/// load than a whole job on a few qubits.
/// </summary>
internal static class JacobiEigen
{
    public const int LargestSize = 8;

    /// <summary>It converges quadratically, so only entries that are not finite reach this.</summary>
    private const int MostSweeps = 30;

    /// <summary>
    /// As <see cref="ILinearAlgebra"/> does it: from the lower triangle, with the eigenvalues ascending.
    /// </summary>
    public static void Decompose(MatrixSpan<Complex> vectors, Span<double> eigenvalues)
    {
        int size = vectors.Rows;
        Span<Complex> a = stackalloc Complex[size * size];
        double largest = 0;
        for (int j = 0; j < size; j++)
        {
            for (int i = j; i < size; i++)
            {
                largest = Math.Max(largest, Math.Abs(vectors[i, j].Real) + Math.Abs(vectors[i, j].Imaginary));
            }
        }

        // Near one, no square of an entry that matters can overflow or vanish.
        double scale =
            largest > 0 && double.IsFinite(largest) ? Math.ScaleB(1, -Math.Max(Math.ILogB(largest), -1000)) : 1;
        for (int j = 0; j < size; j++)
        {
            eigenvalues[j] = scale * vectors[j, j].Real;
            for (int i = j + 1; i < size; i++)
            {
                a[i + (j * size)] = scale * vectors[i, j];
                a[j + (i * size)] = Complex.Conjugate(a[i + (j * size)]);
            }

            vectors.Column(j).Clear();
            vectors[j, j] = 1;
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(a, vectors, eigenvalues); sweep++) { }

        Vectors.Scale(1 / scale, eigenvalues);
        Sort(vectors, eigenvalues);
    }

    /// <summary>
    /// Rotates away each entry off the diagonal that is more than rounding, and returns whether there was one.
    /// </summary>
    private static bool Sweep(Span<Complex> a, MatrixSpan<Complex> vectors, Span<double> diagonal)
    {
        int size = diagonal.Length;
        bool rotated = false;
        for (int p = 0; p < size; p++)
        {
            for (int q = p + 1; q < size; q++)
            {
                var entry = a[p + (q * size)];
                double length = Math.Sqrt((entry.Real * entry.Real) + (entry.Imaginary * entry.Imaginary));
                if (length <= Vectors.Epsilon / 16)
                {
                    continue;
                }

                double cotangent = (diagonal[q] - diagonal[p]) / (2 * length);
                double tangent =
                    Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
                double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
                var sine = entry * (tangent * cosine / length);
                diagonal[p] -= tangent * length;
                diagonal[q] += tangent * length;
                Rotate(vectors.Column(p), vectors.Column(q), cosine, sine);
                Rotate(a.Slice(p * size, size), a.Slice(q * size, size), cosine, sine);
                a[p + (q * size)] = a[q + (p * size)] = a[p * (size + 1)] = a[q * (size + 1)] = 0;
                for (int k = 0; k < size; k++)
                {
                    a[p + (k * size)] = Complex.Conjugate(a[k + (p * size)]);
                    a[q + (k * size)] = Complex.Conjugate(a[k + (q * size)]);
                }

                rotated = true;
            }
        }

        return rotated;
    }

    private static void Rotate(Span<Complex> x, Span<Complex> y, double cosine, Complex sine)
    {
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cosine * x[i]) - (Complex.Conjugate(sine) * y[i]), (sine * x[i]) + (cosine * y[i]));
        }
    }

    private static void Sort(MatrixSpan<Complex> vectors, Span<double> eigenvalues)
    {
        for (int j = 0; j < eigenvalues.Length; j++)
        {
            int lowest = j;
            for (int k = j + 1; k < eigenvalues.Length; k++)
            {
                lowest = eigenvalues[k] < eigenvalues[lowest] ? k : lowest;
            }

            (eigenvalues[j], eigenvalues[lowest]) = (eigenvalues[lowest], eigenvalues[j]);
            for (int i = 0; i < vectors.Rows; i++)
            {
                (vectors[i, j], vectors[i, lowest]) = (vectors[i, lowest], vectors[i, j]);
            }
        }
    }
}
