namespace SparseSimplex;

/// <summary>The constraint ⟨values, β⟩ ≥ minimum, such as a portfolio's least expected return.</summary>
public sealed class LinearFloor(ReadOnlyMemory<double> values, double minimum)
{
    /// <summary>The name under which a solver's estimate gives the constraint's multiplier, if it binds.</summary>
    public const string Multiplier = "floor-multiplier";

    /// <summary>A value for each component.</summary>
    public ReadOnlyMemory<double> Values { get; } = values;

    /// <summary>The least weighted value.</summary>
    public double Minimum { get; } = minimum;

    /// <summary>How far rounding may take the weighted value below the minimum.</summary>
    internal double Slack { get; } = 1e-12 * values.ToArray().DefaultIfEmpty().Max(Math.Abs);

    /// <summary>Whether the values are the means of the loss's rows, and so follow a selection of them.</summary>
    internal bool IsOnMeans { get; init; }

    /// <summary>A least mean return. On a part of the rows, it is taken on the means of that part.</summary>
    /// <param name="returns">The matrix of the problem's squared or mean-variance loss.</param>
    /// <param name="minimum">The least mean return.</param>
    public static LinearFloor OnMeans(ColumnMatrix returns, double minimum) =>
        new(returns.Means(), minimum) { IsOnMeans = true };

    /// <summary>Whether the weights meet the constraint, but for rounding.</summary>
    public bool IsMetBy(ReadOnlySpan<double> weights) => Vectors.Dot(Values.Span, weights) >= Minimum - Slack;

    /// <summary>The same values with another minimum.</summary>
    internal LinearFloor At(double other) => new(Values, other) { IsOnMeans = IsOnMeans };

    /// <summary>The greatest weighted value under a cap.</summary>
    internal double Highest(double cap)
    {
        double left = 1;
        double sum = 0;
        foreach (double value in Values.ToArray().OrderDescending())
        {
            double weight = Math.Clamp(left, 0, cap);
            sum += weight * value;
            left -= weight;
        }

        return sum;
    }
}
