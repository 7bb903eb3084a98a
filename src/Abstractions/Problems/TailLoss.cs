namespace SparseSimplex;

/// <summary>
/// The conditional value at risk: the mean of the worst 1 − C of a portfolio's losses. That is the greatest mean loss
/// under any shares of the periods that sum to one and are at most 1/((1 − C)n) each. So any such shares give a plane
/// under it.
/// </summary>
internal sealed class TailLoss(ColumnMatrix returns, double tau, double confidence) : ReturnsLoss(returns, tau)
{
    internal override bool MayHaveKinks => true;

    internal override double LowerBound => Means.Min(mean => -(1 + Tau) * mean);

    private double MostShare => 1 / ((1 - confidence) * Rows);

    public override ReturnsLoss With(ColumnMatrix other, double otherTau) => new TailLoss(other, otherTau, confidence);

    /// <summary>
    /// The slope of the function f for which the risk is the least mean of f(return + t) over t, less the mean return
    /// (Rockafellar and Uryasev 2000). <see cref="Tangents"/> are those of f.
    /// </summary>
    public double PinballSlope(double excess) => excess < 0 ? 1 - (1 / (1 - confidence)) : 1;

    internal override double Underestimate(ReadOnlySpan<double> weights, Tangents? tangents, Span<double> gradient)
    {
        if (tangents?.Rows.Length != Rows)
        {
            return base.Underestimate(weights, null, gradient);
        }

        var shares = new double[Rows];
        for (int i = 0; i < Rows; i++)
        {
            var (low, high, share) = tangents.Rows[i];
            shares[i] = MostShare * ((low < 0 ? 1 - share : 0) + (high < 0 ? share : 0));
        }

        double[] series = Returns.Combine(weights);
        Vectors.Scale(1 / Math.Max(1, Vectors.Sum(shares)), shares);
        double[] slopes = FilledSlopes(shares, series);
        WriteGradient(slopes, gradient);
        return Math.Max(0, RiskOf(series) - Vectors.Dot(slopes, series));
    }

    internal override double MagnitudePerLength(double meanLength) => 1 / Math.Sqrt(1 - confidence);

    private protected override double RiskOf(double[] series) => Vectors.Dot(SlopesOf(series), series);

    private protected override double[] SlopesOf(double[] series) => FilledSlopes(new double[Rows], series);

    /// <summary>Gives what some shares lack to the worst periods that have room, and negates them.</summary>
    private double[] FilledSlopes(double[] shares, double[] series)
    {
        int[] order = [.. Enumerable.Range(0, Rows)];
        Array.Sort((double[])[.. series], order);
        double left = 1 - Vectors.Sum(shares);
        for (int rank = 0; rank < Rows && left > 0; rank++)
        {
            double added = Math.Min(left, MostShare - shares[order[rank]]);
            shares[order[rank]] += added;
            left -= added;
        }

        Vectors.Scale(-1, shares);
        return shares;
    }
}
