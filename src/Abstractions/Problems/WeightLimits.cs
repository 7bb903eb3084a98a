using static System.FormattableString;

namespace SparseSimplex;

/// <summary>Limits on the weights, beyond being non-negative and summing to one.</summary>
public sealed record WeightLimits
{
    /// <summary>Lets three weights of 0.3333333333333333 count as a whole.</summary>
    private const double Rounding = 1e-12;

    // The bounds by component, or null if there are none.
    private readonly Dictionary<int, WeightBound>? bounded;

    /// <summary>The plain simplex.</summary>
    public static WeightLimits None { get; } = new();

    /// <summary>The cap on each weight.</summary>
    public double MaxWeight { get; init; } = 1;

    /// <summary>Each weight is either zero or at least this.</summary>
    public double MinWeight { get; init; }

    /// <summary>At most this many weights are not zero.</summary>
    public int? MaxNonzero { get; init; }

    /// <summary>Limits on single weights, at most one for each component.</summary>
    /// <exception cref="InvalidInputException">A component is negative, or has two.</exception>
    public IReadOnlyList<WeightBound> Bounds
    {
        get;
        init
        {
            bounded = value.Count == 0 ? null : [];
            foreach (var bound in value)
            {
                if (bound.Component < 0 || !bounded!.TryAdd(bound.Component, bound))
                {
                    throw new InvalidInputException(
                        $"Each bound needs its own component, counting from zero, and one has {bound.Component}."
                    );
                }
            }

            field = value.Count == 0 ? None.Bounds : [.. value];
        }
    } = [];

    /// <summary>Limits on sums of weights. They may overlap.</summary>
    public IReadOnlyList<LinearLimit> Rows
    {
        get;
        init => field = value.Count == 0 ? None.Rows : [.. value];
    } = [];

    /// <summary>
    /// Whether all components are limited alike, with neither <see cref="Bounds"/> nor <see cref="Rows"/>.
    /// </summary>
    public bool IsUniform => Bounds.Count == 0 && Rows.Count == 0;

    /// <summary>
    /// Whether there is no limit on the count and no least holding, so that one solve finds the best weights.
    /// </summary>
    public bool IsConvex =>
        MaxNonzero is null
        && MinWeight == 0
        && Bounds.All(bound => bound.MinHeld <= bound.Min)
        && Rows.All(row => row.MinHeld <= Math.Max(row.Min, 0));

    /// <summary>The fewest non-zero weights that can sum to one under the cap.</summary>
    public int FewestNonzero => (int)Math.Ceiling((1 - Rounding) / Math.Min(MaxWeight, 1));

    /// <summary>The most non-zero weights that the count and the minimum weight allow.</summary>
    public int MostNonzero =>
        (int)Math.Min(MaxNonzero ?? int.MaxValue, Math.Floor((1 + Rounding) / Math.Abs(MinWeight)));

    /// <summary>The least weight of a component. Above zero, every answer must use it.</summary>
    public double MinOf(int component) => BoundOf(component) is { Min: > 0 } ? MinHeldOf(component) : 0;

    /// <summary>The greatest weight of a component.</summary>
    public double MaxOf(int component) => Math.Min(MaxWeight, BoundOf(component)?.Max ?? 1);

    /// <summary>The least weight of a component that is in use.</summary>
    public double MinHeldOf(int component) =>
        BoundOf(component) is { } bound ? Math.Max(MinWeight, Math.Max(bound.Min, bound.MinHeld)) : MinWeight;

    /// <summary>Whether weights meet all these limits, but for rounding.</summary>
    public bool AreMetBy(ReadOnlySpan<double> weights) =>
        Vectors.CountNonzero(weights) <= (MaxNonzero ?? int.MaxValue)
        && StrayComponent(weights) < 0
        && BrokenRow(weights) is null;

    /// <summary>These limits for a problem of only some of the components.</summary>
    internal WeightLimits Among(int[] kept) =>
        this with
        {
            Bounds =
            [
                .. kept.Select((j, place) => BoundOf(j) is { } bound ? bound with { Component = place } : null)
                    .OfType<WeightBound>(),
            ],
            Rows = [.. Rows.Select(row => row.Among(kept))],
        };

    /// <summary>A component whose weight is out of its range, or −1.</summary>
    internal int StrayComponent(ReadOnlySpan<double> weights)
    {
        foreach (int j in Vectors.Nonzeros(weights))
        {
            if (!(weights[j] >= MinHeldOf(j) - LinearLimit.Slack && weights[j] <= MaxOf(j) + LinearLimit.Slack))
            {
                return j;
            }
        }

        foreach (var bound in Bounds)
        {
            if (bound.Min > 0 && weights[bound.Component] == 0)
            {
                return bound.Component;
            }
        }

        return -1;
    }

    internal LinearLimit? BrokenRow(ReadOnlySpan<double> weights)
    {
        foreach (var row in Rows)
        {
            if (!row.IsMetBy(weights))
            {
                return row;
            }
        }

        return null;
    }

    /// <summary>The components that every answer must use.</summary>
    internal IEnumerable<int> Required => Bounds.Where(bound => bound.Min > 0).Select(bound => bound.Component);

    /// <summary>Refuses what is malformed or plainly impossible. Other conflicts take a solver to find.</summary>
    internal void CheckPossible(int components)
    {
        if (Contradiction(components) is { } reason)
        {
            throw new InvalidInputException(reason);
        }

        foreach (var bound in Bounds)
        {
            bound.Check(components);
        }

        foreach (var row in Rows)
        {
            row.Check(components);
        }
    }

    private WeightBound? BoundOf(int component) => bounded?.GetValueOrDefault(component);

    private string? Contradiction(int components)
    {
        if (MaxWeight is not (> 0 and <= 1))
        {
            return Invariant($"The maximum weight must be above 0 and at most 1, not {MaxWeight}. Write 5% as 0.05.");
        }

        if (!(MinWeight >= 0 && MinWeight <= MaxWeight))
        {
            return Invariant(
                $"The minimum weight must lie between 0 and the maximum weight {MaxWeight}, not at {MinWeight}."
            );
        }

        if (MaxNonzero < 1)
        {
            return Invariant(
                $"At least one weight must be non-zero, so their number cannot be limited to {MaxNonzero}."
            );
        }

        int available = Math.Min(components, MaxNonzero ?? components);
        int fewest = FewestNonzero;
        if (fewest > available)
        {
            return Invariant(
                $"No weights can sum to 1: {available} × {MaxWeight} = {available * MaxWeight:G6}. A maximum weight of {MaxWeight} needs at least {fewest} non-zero weights, and {available} need a maximum of at least {1.0 / available:G6}."
            );
        }

        return fewest > MostNonzero
            ? Invariant(
                $"No weights between {MinWeight} and {MaxWeight} can sum to 1: {fewest - 1} × {MaxWeight} = {(fewest - 1) * MaxWeight:G6} is too little, and {fewest} × {MinWeight} = {fewest * MinWeight:G6} is too much."
            )
            : null;
    }
}
