using System.Numerics;

namespace SparseSimplex;

/// <summary>An estimator's answer. The host checks it and computes its risk.</summary>
public sealed class Estimate(ReadOnlyMemory<double> weights, FitStatus status)
{
    private TuningValues tuning = TuningValues.None;

    /// <summary>
    /// A weight per component, with exact zeros off the support. For a matrix, these are its m eigenvalues.
    /// </summary>
    public ReadOnlyMemory<double> Weights { get; private set; } = weights;

    /// <summary>
    /// For a matrix, the eigenvectors of the leading weights, one after another; the weights past them are zero.
    /// For a vector, empty.
    /// </summary>
    public ReadOnlyMemory<Complex> Eigenvectors { get; private init; }

    /// <summary><see cref="Eigenvectors"/> as the columns of a matrix.</summary>
    public ReadOnlyMatrixSpan<Complex> EigenvectorMatrix =>
        new(Eigenvectors.Span, Weights.Length, Eigenvectors.Length / Weights.Length);

    /// <summary>What the estimator claims for these weights.</summary>
    public FitStatus Status { get; private set; } = status;

    /// <summary>The values that led to this estimate, such as the chosen lambda. They are shown to the user.</summary>
    public IReadOnlyDictionary<string, double> Tuning => tuning;

    /// <summary>The number of weights that are not zero.</summary>
    public int Nonzero => Vectors.CountNonzero(Weights.Span);

    /// <summary>From a solver, for a loss with kinks: the lines under it that prove these weights.</summary>
    internal Tangents? Tangents { get; private set; }

    /// <summary>From a solver: the multiplier of each of the problem's rows, and then of its floor.</summary>
    internal double[]? RowPrices { get; private set; }

    /// <summary>An estimate of an m × m matrix.</summary>
    /// <param name="eigenvalues">All m of them.</param>
    /// <param name="eigenvectors">
    /// Orthonormal vectors of length m for the leading eigenvalues, at least up to the last that is not zero.
    /// </param>
    /// <param name="status">What the estimator claims.</param>
    public static Estimate OfMatrix(
        ReadOnlyMemory<double> eigenvalues,
        ReadOnlyMemory<Complex> eigenvectors,
        FitStatus status
    ) => new(eigenvalues, status) { Eigenvectors = eigenvectors };

    /// <summary>The estimated matrix, column by column.</summary>
    public Complex[] ToMatrix() => Compose(EigenvectorMatrix, Weights.Span);

    /// <summary>The components whose weight is not zero, in input order.</summary>
    public int[] Support() => Vectors.Support(Weights.Span);

    /// <summary>The support from the largest weight to the smallest. Equal weights stay in input order.</summary>
    public int[] RankedSupport()
    {
        int[] support = Support();
        var weights = Weights;
        Array.Sort(support, (i, j) =>
            weights.Span[j].CompareTo(weights.Span[i]) is not 0 and var order ? order : i - j
        );
        return support;
    }

    /// <summary>
    /// These weights moved 99% of the way to the vertex that piles them on their largest components. Its extra risk
    /// is the scale of what sparsity can cost; stopping short keeps a likelihood finite.
    /// </summary>
    public Estimate Concentrated(WeightLimits limits)
    {
        double[] weights = Weights.ToArray();
        double left = 1;
        foreach (int j in RankedSupport())
        {
            double piled = Math.Clamp(left, 0, limits.MaxOf(j));
            weights[j] = (0.01 * weights[j]) + (0.99 * piled);
            left -= piled;
        }

        return WithWeights(weights);
    }

    /// <summary>This estimate with other weights.</summary>
    public Estimate WithWeights(ReadOnlyMemory<double> weights)
    {
        var copy = Copy();
        copy.Weights = weights;
        copy.Tangents = null;
        copy.RowPrices = null;
        return copy;
    }

    /// <summary>This estimate with another status.</summary>
    public Estimate WithStatus(FitStatus status)
    {
        var copy = Copy();
        copy.Status = status;
        return copy;
    }

    /// <summary>This estimate with one more tuning value.</summary>
    public Estimate WithTuning(string name, double value)
    {
        var copy = Copy();
        copy.tuning = tuning.With(name, value);
        return copy;
    }

    internal Estimate WithTangents(Tangents? tangents)
    {
        var copy = Copy();
        copy.Tangents = tangents;
        return copy;
    }

    internal Estimate WithRowPrices(double[]? prices)
    {
        var copy = Copy();
        copy.RowPrices = prices;
        return copy;
    }

    internal static Complex[] Compose(ReadOnlyMatrixSpan<Complex> vectors, ReadOnlySpan<double> weights)
    {
        int size = vectors.Rows;
        var matrix = new Complex[size * size];
        for (int k = 0; k < vectors.Columns; k++)
        {
            var vector = vectors.Column(k);
            for (int j = 0; j < size && weights[k] != 0; j++)
            {
                var factor = weights[k] * Complex.Conjugate(vector[j]);
                for (int i = 0; i < size; i++)
                {
                    matrix[i + (j * size)] += vector[i] * factor;
                }
            }
        }

        return matrix;
    }

    private Estimate Copy() =>
        new(Weights, Status)
        {
            tuning = tuning,
            Eigenvectors = Eigenvectors,
            Tangents = Tangents,
            RowPrices = RowPrices,
        };
}
