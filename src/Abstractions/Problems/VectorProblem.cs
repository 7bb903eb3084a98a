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
    public override bool Admits(Estimate estimate) => Floor?.IsMetBy(estimate.Weights.Span) ?? true;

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
            SquaredLoss squared => squared.Design,
            PointwiseLoss pointwise => pointwise.Design,
            _ => null,
        };
}
