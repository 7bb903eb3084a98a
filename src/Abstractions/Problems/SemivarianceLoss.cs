namespace SparseSimplex;

/// <summary>The mean squared shortfall of a portfolio's returns below their own mean.</summary>
internal sealed class SemivarianceLoss(ColumnMatrix returns, double tau) : ReturnsLoss(returns, tau)
{
    internal override double LowerBound => Means.Min(mean => -Tau * mean);

    public override ReturnsLoss With(ColumnMatrix other, double otherTau) => new SemivarianceLoss(other, otherTau);

    private protected override double RiskOf(double[] series)
    {
        double[] shortfalls = Shortfalls(series);
        return Vectors.Dot(shortfalls, shortfalls) / Rows;
    }

    // Each return moves the mean too.
    private protected override double[] SlopesOf(double[] series)
    {
        double[] slopes = Shortfalls(series);
        Vectors.Shift(-Vectors.Sum(slopes) / Rows, slopes);
        Vectors.Scale(-2.0 / Rows, slopes);
        return slopes;
    }

    private static double[] Shortfalls(double[] series)
    {
        double mean = Vectors.Sum(series) / series.Length;
        return Array.ConvertAll(series, value => Math.Max(mean - value, 0));
    }
}
