namespace SparseSimplex;

/// <summary>The mean squared residual ‖y − Xβ‖² / n.</summary>
public sealed class SquaredLoss : Loss
{
    /// <summary>Wraps a design X, with a column per component, and a response y. Neither is copied.</summary>
    /// <exception cref="InvalidInputException">The sizes disagree, or a value is not finite.</exception>
    public SquaredLoss(ColumnMatrix design, ReadOnlyMemory<double> response)
        : base(design.Columns, design.Rows)
    {
        Vectors.Check(response.Span, "The response", design.Rows, "rows of the design");
        Design = design;
        Response = response;
    }

    /// <summary>X, with a row per observation and a column per component.</summary>
    public ColumnMatrix Design { get; }

    /// <summary>y, with a value per observation.</summary>
    public ReadOnlyMemory<double> Response { get; }

    /// <summary>What the solvers know of this target from a batch that it is in. They alone know its type.</summary>
    internal object? Shared { get; init; }

    internal override double LowerBound => 0;

    /// <inheritdoc/>
    public override Loss SelectRows(ReadOnlySpan<int> rows) =>
        new SquaredLoss(Design.SelectRows(rows), Vectors.Gather(Response.Span, rows));

    /// <inheritdoc/>
    public override QuadraticLoss ToQuadratic(ILinearAlgebra algebra)
    {
        var linear = new double[Components];
        Design.Correlate(1.0 / Rows, Response.Span, linear);
        return new QuadraticLoss(Design.Gram(1.0 / Rows, algebra), linear);
    }

    // Taking y off each column keeps the digits that a large common offset would cost.
    internal override void GradientOnSimplex(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        double[] residual = Residual(weights);
        for (int j = 0; j < Components; j++)
        {
            gradient[j] = 2 * Vectors.DotFrom(Response.Span, Design.Column(j), residual) / Rows;
        }
    }

    internal override double Length(int component) =>
        Math.Sqrt(Vectors.SquaredDistance(Design.Column(component), Response.Span) / Rows);

    private protected override double ValueAt(ReadOnlySpan<double> weights)
    {
        var residual = Residual(weights);
        return Vectors.Dot(residual, residual) / Rows;
    }

    private protected override void GradientAt(ReadOnlySpan<double> weights, Span<double> gradient) =>
        Design.Correlate(2.0 / Rows, Residual(weights), gradient);

    // Xβ − y = Σ βⱼ(xⱼ − y) + (Σβⱼ − 1)y, which stays accurate when the columns lie far from the origin.
    private double[] Residual(ReadOnlySpan<double> weights)
    {
        var residual = new double[Rows];
        foreach (int j in Vectors.Nonzeros(weights))
        {
            Vectors.AddScaledDifference(weights[j], Design.Column(j), Response.Span, residual);
        }

        // An excess at the level of the sum's own rounding is no property of the weights.
        double excess = Vectors.Sum(weights) - 1;
        Vectors.AddScaled(Math.Abs(excess) < 1e-14 ? 0 : excess, Response.Span, residual);
        return residual;
    }
}
