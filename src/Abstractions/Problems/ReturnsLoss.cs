namespace SparseSimplex;

/// <summary>A portfolio's risk other than its variance, less τ times its mean return.</summary>
internal abstract class ReturnsLoss(ColumnMatrix returns, double tau) : Loss(returns.Columns, returns.Rows)
{
    /// <summary>A row per period and a column per asset.</summary>
    public ColumnMatrix Returns { get; } = returns;

    public double Tau { get; } = tau;

    public double[] Means { get; } = returns.Means();

    /// <summary>The same kind of risk, for other returns or another τ.</summary>
    public abstract ReturnsLoss With(ColumnMatrix other, double otherTau);

    public override Loss SelectRows(ReadOnlySpan<int> rows) => With(Returns.SelectRows(rows), Tau);

    internal override double Length(int component) => Math.Sqrt(Returns.SquaredNorms[component] / Rows);

    private protected override double LinearMagnitude(ReadOnlySpan<double> weights) =>
        Math.Abs(Tau) * Vectors.DotOfMagnitudes(weights, Means);

    private protected override double ValueAt(ReadOnlySpan<double> weights) =>
        RiskOf(Returns.Combine(weights)) - (Tau * Vectors.Dot(Means, weights));

    private protected override void GradientAt(ReadOnlySpan<double> weights, Span<double> gradient) =>
        WriteGradient(SlopesOf(Returns.Combine(weights)), gradient);

    private protected void WriteGradient(ReadOnlySpan<double> slopes, Span<double> gradient)
    {
        Returns.Correlate(1, slopes, gradient);
        Vectors.AddScaled(-Tau, Means, gradient);
    }

    /// <summary>The risk of a portfolio with these returns.</summary>
    private protected abstract double RiskOf(double[] series);

    /// <summary>Its derivative by each of them.</summary>
    private protected abstract double[] SlopesOf(double[] series);
}
