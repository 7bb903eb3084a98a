namespace SparseSimplex;

/// <summary>A convex loss to minimise over the simplex.</summary>
public sealed class VectorProblem(Loss loss) : Problem(loss.Components, loss.Rows)
{
    /// <summary>The risk as a function of the weights.</summary>
    public Loss Loss { get; } = loss;

    /// <summary>
    /// A least weighted value, if any. The solver's sessions keep to it, and the host refuses an answer that does not.
    /// </summary>
    public LinearFloor? Floor { get; init; }

    /// <inheritdoc/>
    public override double Risk(Estimate estimate) => Loss.Value(estimate.Weights.Span);

    /// <inheritdoc/>
    public override bool Admits(Estimate estimate)
    {
        var weights = estimate.Weights.Span;
        return (Floor?.IsMetBy(weights) ?? true)
            && (Limits.IsUniform || (Limits.StrayComponent(weights) < 0 && Limits.BrokenRow(weights) is null));
    }

    /// <summary>
    /// Writes the gradient of the Lagrangian at a session's answer: the risk's, less the pull of the rows and the floor
    /// that bind. Where the answer's support cannot meet those, the components that would help most are lowest.
    /// </summary>
    public void ReducedGradient(Estimate estimate, Span<double> gradient)
    {
        Loss.Subgradient(estimate, gradient);
        foreach (var (row, price) in (estimate.RowPrices ?? []).Index())
        {
            var coefficients = row < Limits.Rows.Count ? Limits.Rows[row].Coefficients : Floor?.Values ?? default;
            Vectors.AddScaled(-price, coefficients.Span, gradient);
        }
    }

    /// <summary>The same data, floor, names and groups under other limits.</summary>
    /// <exception cref="InvalidInputException">No weights can meet them.</exception>
    public VectorProblem WithLimits(WeightLimits limits) => WithLimits(limits, Floor);

    /// <inheritdoc/>
    public override Problem SelectRows(ReadOnlySpan<int> rows)
    {
        // A part whose means cannot reach the floor is held to the most that they can.
        var part = Loss.SelectRows(rows);
        var own = Floor is { IsOnMeans: true } ? ReturnsOf(part) : null;
        var floor = own is null
            ? Floor
            : LinearFloor.OnMeans(own, Math.Min(Floor!.Minimum, LinearFloor.OnMeans(own, 0).Highest(Limits.MaxWeight)));
        return new VectorProblem(part)
        {
            Limits = Limits,
            Sigma = Sigma,
            InTimeOrder = InTimeOrder,
            Floor = floor,
            Names = Names,
            Groups = Groups,
        };
    }

    /// <summary>
    /// The same limits, names and groups under another loss, so that the services fit and select by that one. The
    /// noise level and any validation data belong to the old loss, and are left behind.
    /// </summary>
    /// <exception cref="ArgumentException">The loss has another number of components.</exception>
    public VectorProblem WithLoss(Loss other) => WithLoss(other, validation: null);

    /// <summary>Whether an estimate lies on the simplex and meets every limit.</summary>
    internal bool IsMetBy(Estimate estimate)
    {
        var weights = estimate.Weights.Span;
        return Math.Abs(Vectors.Sum(weights) - 1) <= 1e-11
            && Vectors.IndexOfNegative(weights) < 0
            && Limits.AreMetBy(weights)
            && Admits(estimate);
    }

    internal VectorProblem WithLimits(WeightLimits limits, LinearFloor? floor) =>
        new(Loss)
        {
            Limits = limits,
            Sigma = Sigma,
            InTimeOrder = InTimeOrder,
            Floor = floor,
            Names = Names,
            Groups = Groups,
            Validation = Validation,
        };

    internal VectorProblem WithLoss(Loss other, Problem? validation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Components, Components, nameof(other));
        return new VectorProblem(other)
        {
            Limits = Limits,
            InTimeOrder = InTimeOrder,
            Floor = Floor,
            Names = Names,
            Groups = Groups,
            Validation = validation,
        };
    }

    internal override Problem HoldOut(ReadOnlySpan<int> rows) =>
        new VectorProblem(
            Loss is MeanVarianceLoss shrunk
                ? new MeanVarianceLoss(shrunk.Returns.SelectRows(rows), shrunk.Tau)
                : Loss.SelectRows(rows)
        );

    internal override void Check()
    {
        base.Check();
        if (Floor is null)
        {
            return;
        }

        Vectors.Check(Floor.Values.Span, "The floor", Components, "components");
        if (Floor.Highest(Limits.MaxWeight) is var highest && !(highest >= Floor.Minimum - Floor.Slack))
        {
            throw new InvalidInputException(
                FormattableString.Invariant(
                    $"No weights reach the minimum return {Floor.Minimum}: the best {(Limits.MaxWeight < 1 ? $"{Limits.FewestNonzero} assets under the cap of {Limits.MaxWeight} give" : "asset gives")} {highest:G6}."
                )
            );
        }
    }

    private static ColumnMatrix? ReturnsOf(Loss loss) =>
        loss switch
        {
            MeanVarianceLoss portfolio => portfolio.Returns,
            ReturnsLoss portfolio => portfolio.Returns,
            SquaredLoss squared => squared.Design,
            PointwiseLoss pointwise => pointwise.Design,
            _ => null,
        };
}
