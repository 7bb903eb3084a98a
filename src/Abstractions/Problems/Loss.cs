namespace SparseSimplex;

/// <summary>
/// A convex risk R(β) of the weights. These methods are the plain definitions, which the host also uses
/// to check an estimate; <see cref="ISimplexSolver"/> holds the fast ways to minimise them.
/// </summary>
/// <remarks>
/// Only the host adds kinds, and not all are public. For a loss of your own, use <see cref="PointwiseLoss"/> or
/// <see cref="ILoss"/>.
/// </remarks>
public abstract class Loss
{
    /// <summary>See <see cref="GradientMagnitude"/>.</summary>
    internal const double UsualReach = 1000;
    internal const double AnyReach = 1e150;

    private const double LikelihoodMagnitude = 10;

    private protected Loss(int components, int rows)
    {
        Components = components;
        Rows = rows;
    }

    /// <summary>The number of weights, p.</summary>
    public int Components { get; }

    /// <summary>The number of observations, n. It is zero for a loss that was given without them.</summary>
    public int Rows { get; }

    /// <summary>A risk that no weights on the simplex go below.</summary>
    internal virtual double LowerBound => double.NegativeInfinity;

    /// <summary>If so, the weights alone may not tell which slopes prove them: see <see cref="Tangents"/>.</summary>
    internal virtual bool MayHaveKinks => false;

    /// <summary>The risk at any weights, on the simplex or off it.</summary>
    public double Value(ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, Components, nameof(weights));
        return ValueAt(weights);
    }

    /// <summary>Writes the gradient of the risk at <paramref name="weights"/>.</summary>
    public void Gradient(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, Components, nameof(weights));
        ArgumentOutOfRangeException.ThrowIfNotEqual(gradient.Length, Components, nameof(gradient));
        GradientAt(weights, gradient);
    }

    /// <summary>
    /// Writes the gradient at an estimate. At a kink there are many, and for a session's answer this is the one under
    /// which that answer is optimal.
    /// </summary>
    public void Subgradient(Estimate estimate, Span<double> gradient)
    {
        Gradient(estimate.Weights.Span, gradient);
        if (estimate.Tangents is not null)
        {
            Underestimate(estimate.Weights.Span, estimate.Tangents, gradient);
        }
    }

    /// <summary>The same loss on some of the observations.</summary>
    /// <exception cref="InvalidOperationException">The loss has no rows.</exception>
    public virtual Loss SelectRows(ReadOnlySpan<int> rows) =>
        throw new InvalidOperationException("This loss was given without its observations.");

    /// <summary>
    /// The same risk, up to a constant, with its p × p matrix formed; or null if it is not quadratic.
    /// </summary>
    public virtual QuadraticLoss? ToQuadratic(ILinearAlgebra algebra) => null;

    /// <summary>The gradient up to a constant, which no direction within the simplex sees.</summary>
    internal virtual void GradientOnSimplex(ReadOnlySpan<double> weights, Span<double> gradient) =>
        GradientAt(weights, gradient);

    /// <summary>
    /// Writes the gradient of a plane under the risk, and returns how far under it that may be at the weights. Without
    /// proposed tangents it is the plane that touches there.
    /// </summary>
    internal virtual double Underestimate(ReadOnlySpan<double> weights, Tangents? tangents, Span<double> gradient)
    {
        GradientOnSimplex(weights, gradient);
        return 0;
    }

    /// <summary>A component's size. Its entry of the gradient is rounded in proportion.</summary>
    internal abstract double Length(int component);

    /// <summary>The length of the components in use, by their weights.</summary>
    internal double MeanLength(ReadOnlySpan<double> weights, out double longest)
    {
        double mean = 0;
        longest = 0;
        foreach (int j in Vectors.Support(weights))
        {
            double length = Length(j);
            longest = Math.Max(longest, length);
            mean += weights[j] * length;
        }

        return mean;
    }

    /// <summary>
    /// The size of the terms that cancel in an entry of the gradient, per unit of that component's length.
    /// </summary>
    internal virtual double MagnitudePerLength(double meanLength) => 2 * meanLength;

    /// <summary>For any component, the size of the terms that cancel in its entry of the gradient.</summary>
    internal virtual Func<int, double> GradientMagnitudes(ReadOnlySpan<double> weights)
    {
        double perLength = MagnitudePerLength(MeanLength(weights, out _));
        return component => perLength * Length(component);
    }

    /// <summary>
    /// The size of the terms that cancel in the gradient's entries on the support and at <paramref name="rival"/>.
    /// Times the machine precision, it is the smallest gap that doubles can show. No component counts as more than
    /// <paramref name="reach"/> times as long as those that carry the weight, or one huge cell would excuse any gap.
    /// </summary>
    internal virtual double GradientMagnitude(ReadOnlySpan<double> weights, int rival, double reach = UsualReach)
    {
        double mean = MeanLength(weights, out double longest);
        double length = Math.Min(Math.Max(longest, Length(rival)), reach * mean);
        double magnitude = (length * MagnitudePerLength(mean)) + LinearMagnitude(weights);

        // A likelihood has a unit of its own, whatever the size of the data.
        return this is IRowLoss ? Math.Min(magnitude, LikelihoodMagnitude * reach) : magnitude;
    }

    /// <summary>The size of the risk's linear term.</summary>
    private protected virtual double LinearMagnitude(ReadOnlySpan<double> weights) => 0;

    private protected static void RowGradient(IRowLoss loss, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var slopes = new double[loss.Design.Rows];
        loss.Differentiate(loss.Design.Combine(weights), slopes, new double[slopes.Length]);
        loss.Design.Correlate(1, slopes, gradient);
    }

    private protected abstract double ValueAt(ReadOnlySpan<double> weights);

    private protected abstract void GradientAt(ReadOnlySpan<double> weights, Span<double> gradient);
}
