namespace SparseSimplex.Numerics.Quadratic;

/// <summary>A convex quadratic, seen only through its gradient and blocks of its Hessian H.</summary>
internal abstract class QuadraticModel(int size, bool sumsToOne)
{
    public int Size { get; } = size;

    /// <summary>
    /// If so, H need only be right for directions that sum to zero, and the gradient up to a constant.
    /// </summary>
    public bool SumsToOne { get; } = sumsToOne;

    /// <summary>Whether H and the gradient agree off the simplex too, so that a solve may start there.</summary>
    public virtual bool HoldsAnywhere => false;

    /// <summary>The size of the terms in the last gradient that do not show in H, for judging its rounding.</summary>
    public double ExtraMagnitude { get; protected set; }

    /// <summary>
    /// The length against which a weight's effect counts as rounding, if the model has a scale of its own.
    /// </summary>
    public double OwnLength { get; protected init; } = double.PositiveInfinity;

    /// <summary>The loss itself if it is quadratic, and else its expansion around <paramref name="centre"/>.</summary>
    public static QuadraticModel Of(Loss loss, ReadOnlySpan<double> centre, bool sumsToOne, ILinearAlgebra algebra) =>
        loss switch
        {
            SquaredLoss { Shared: SharedTarget target } when sumsToOne => new SharedModel(target),
            SquaredLoss squared => new SquaredModel(squared, sumsToOne, algebra),
            MeanVarianceLoss meanVariance => new MeanVarianceModel(meanVariance, sumsToOne, algebra),
            IRowLoss rows => NewtonModel.OfLikelihood(rows, rows.Design.Combine(centre), sumsToOne, algebra),
            _ => new DenseModel((QuadraticLoss)loss, sumsToOne, algebra),
        };

    /// <summary>
    /// Writes the value at each vertex, up to a constant, and roughly each √Hⱼⱼ. Both only guide the search.
    /// </summary>
    public abstract void Survey(Span<double> vertexValues, Span<double> lengths);

    /// <summary>Which components are alike, or null if finding out would cost more than it can save.</summary>
    public virtual Neighbours? FindNeighbours() => null;

    /// <summary>
    /// Returns the value, and writes the gradient's entries in <paramref name="wanted"/>, or all if that is empty.
    /// </summary>
    public abstract double Evaluate(ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> gradient);

    /// <summary>
    /// Completes H on <paramref name="components"/>, of which the leading block of size <paramref name="known"/> is
    /// filled.
    /// </summary>
    public abstract void FillHessian(ReadOnlySpan<int> components, int known, MatrixSpan<double> hessian);
}
