namespace SparseSimplex;

/// <summary>
/// A portfolio's β'Σβ − τμ'β, where μ and Σ are the sample mean and covariance (divisor n − 1) of the returns.
/// Σ is never formed.
/// </summary>
public sealed class MeanVarianceLoss : Loss
{
    /// <summary>Wraps the returns, with a row per period and a column per asset, without a copy.</summary>
    /// <exception cref="InvalidInputException">There are fewer than two periods, or τ is not finite.</exception>
    public MeanVarianceLoss(ColumnMatrix returns, double tau)
        : base(returns.Columns, returns.Rows)
    {
        if (Rows < 2 || !double.IsFinite(tau))
        {
            throw new InvalidInputException(
                Rows < 2 ? "A variance needs the returns of at least 2 periods." : "Tau must be a finite number."
            );
        }

        Returns = returns;
        Tau = tau;
        Means = returns.Means();
        bool hasOffset = Enumerable.Range(0, Components).Any(IsMostlyMean);
        Shifted = hasOffset ? returns.Centred() : returns;
        ShiftedMeans = hasOffset ? Shifted.Means() : Means;
    }

    /// <summary>A row per period and a column per asset.</summary>
    public ColumnMatrix Returns { get; }

    /// <summary>τ: how much variance a unit of expected return is worth.</summary>
    public double Tau { get; private set; }

    /// <summary>μ: each asset's mean return.</summary>
    public ReadOnlyMemory<double> Means { get; }

    /// <summary>The share a in Σ = (1 − a)S + a · (the mean variance) · I, where S is the sample covariance.</summary>
    public double Shrinkage { get; private init; }

    /// <summary>
    /// The returns; or, where a mean would swamp the digits of a variance, a copy less the means. Both have the same
    /// covariance.
    /// </summary>
    internal ColumnMatrix Shifted { get; }

    internal ReadOnlyMemory<double> ShiftedMeans { get; }

    /// <summary>What is added to each variance, as by the shrinkage.</summary>
    internal double Ridge { get; init; }

    internal override double LowerBound => Means.ToArray().Min(mean => -Tau * mean);

    private bool IsShrunk { get; init; }

    /// <summary>
    /// The loss with the shrinkage of Ledoit and Wolf (2004), which estimates the share of least expected error.
    /// </summary>
    public static MeanVarianceLoss Shrunk(ColumnMatrix returns, double tau)
    {
        // ‖S‖ is also the norm of the periods' inner products, so the smaller of the two matrices serves.
        var centred = new MeanVarianceLoss(returns, tau).Returns.Centred();
        int n = centred.Rows;
        int p = centred.Columns;
        var periods = new ColumnMatrix(p, n, Enumerable.Range(0, n * p).Select(k => centred[k / p, k % p]).ToArray());
        var smaller = n < p ? periods : centred;
        double[] products = new double[smaller.Columns];
        double squares = 0;
        double trace = Vectors.Sum(centred.SquaredNorms) / n;
        for (int j = 0; j < smaller.Columns; j++)
        {
            smaller.Correlate(1.0 / n, smaller.Column(j), products);
            squares += Vectors.Dot(products, products);
        }

        double distance = squares - (trace * trace / p);
        double noise = ((Vectors.Dot(periods.SquaredNorms, periods.SquaredNorms) / n) - squares) / n;
        double share = distance > 0 ? Math.Clamp(noise / distance, 0, 1) : 0;
        return new MeanVarianceLoss(returns, tau)
        {
            IsShrunk = true,
            Shrinkage = share,
            Ridge = share * trace * n / (n - 1) / p,
        };
    }

    /// <inheritdoc/>
    public override Loss SelectRows(ReadOnlySpan<int> rows) =>
        IsShrunk
            ? Shrunk(Returns.SelectRows(rows), Tau)
            : new MeanVarianceLoss(Returns.SelectRows(rows), Tau) { Ridge = Ridge };

    /// <inheritdoc/>
    public override QuadraticLoss ToQuadratic(ILinearAlgebra algebra)
    {
        double[] covariance = Returns.Centred().Gram((1 - Shrinkage) / (Rows - 1), algebra).Values.ToArray();
        double[] linear = new double[Components];
        for (int j = 0; j < Components; j++)
        {
            covariance[j * (Components + 1)] += Ridge;
            linear[j] = Tau / 2 * Means.Span[j];
        }

        return new QuadraticLoss(new ColumnMatrix(Components, Components, covariance), linear);
    }

    internal MeanVarianceLoss WithTau(double other)
    {
        var copy = (MeanVarianceLoss)MemberwiseClone();
        copy.Tau = other;
        return copy;
    }

    /// <summary>The portfolio's returns less their mean.</summary>
    internal double[] Deviations(ReadOnlySpan<double> weights)
    {
        var deviations = Shifted.Combine(weights);
        double mean = Vectors.Sum(deviations) / Rows;
        foreach (ref double deviation in deviations.AsSpan())
        {
            deviation -= mean;
        }

        return deviations;
    }

    internal override double Length(int component) => Math.Sqrt((Shifted.SquaredNorms[component] / (Rows - 1)) + Ridge);

    private protected override double LinearMagnitude(ReadOnlySpan<double> weights) =>
        Math.Abs(Tau) * Vectors.DotOfMagnitudes(weights, Means.Span);

    private protected override double ValueAt(ReadOnlySpan<double> weights)
    {
        var deviations = Deviations(weights);
        return ((1 - Shrinkage) * Vectors.Dot(deviations, deviations) / (Rows - 1))
            + (Ridge * Vectors.Dot(weights, weights))
            - (Tau * Vectors.Dot(Means.Span, weights));
    }

    private protected override void GradientAt(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        Shifted.Correlate(2 * (1 - Shrinkage) / (Rows - 1), Deviations(weights), gradient);
        Vectors.AddScaled(2 * Ridge, weights, gradient);
        Vectors.AddScaled(-Tau, Means.Span, gradient);
    }

    private bool IsMostlyMean(int asset) =>
        Rows * Means.Span[asset] * Means.Span[asset] > 0.99 * Returns.SquaredNorms[asset];
}
