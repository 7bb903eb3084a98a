namespace SparseSimplex;

/// <summary>
/// What an estimator is asked to fit: a convex risk of weights that are non-negative and sum to one.
/// Each kind of problem is a sealed subclass.
/// </summary>
public abstract class Problem
{
    private protected Problem(int components, int rows)
    {
        Components = components;
        Rows = rows;
    }

    /// <summary>The number of weights in an estimate.</summary>
    public int Components { get; }

    /// <summary>The number of observations, or zero if the problem was given without them.</summary>
    public int Rows { get; }

    /// <summary>What an estimate must respect beyond the simplex. The host refuses one that does not.</summary>
    /// <exception cref="InvalidInputException">No weights can meet the limits.</exception>
    public WeightLimits Limits
    {
        get;
        init
        {
            value.CheckPossible(Components);
            field = value;
        }
    } = WeightLimits.None;

    /// <summary>
    /// The user's name for each component. It is empty where they have none, as a state's eigenvalues.
    /// </summary>
    /// <exception cref="InvalidInputException">Their number is not that of the components.</exception>
    public IReadOnlyList<string> Names
    {
        get;
        init
        {
            if (value.Count != 0 && value.Count != Components)
            {
                throw new InvalidInputException($"There are {value.Count} names for {Components} components.");
            }

            field = value;
        }
    } = [];

    /// <summary>The groups that the user gave. A component may be in several, or in none.</summary>
    /// <exception cref="InvalidInputException">A member is no component.</exception>
    public IReadOnlyList<ComponentGroup> Groups
    {
        get;
        init
        {
            foreach (var group in value)
            {
                if (group.Members.Count > 0 && (group.Members[0] < 0 || group.Members[^1] >= Components))
                {
                    throw new InvalidInputException(
                        $"The members of the group {group.Name} must lie from 0 to {Components - 1}."
                    );
                }
            }

            field = value;
        }
    } = [];

    /// <summary>The standard deviation of the noise, if known. Zero asks for an exact fit.</summary>
    public double? Sigma
    {
        get;
        init
        {
            if (value is not (null or (>= 0 and < double.PositiveInfinity)))
            {
                throw new InvalidInputException(
                    FormattableString.Invariant($"Sigma is a standard deviation, so it cannot be {value}.")
                );
            }

            field = value;
        }
    }

    /// <summary>
    /// Whether the rows are a time series, oldest first. A fit is then only ever scored on later rows.
    /// </summary>
    public bool InTimeOrder { get; init; }

    /// <summary>
    /// Further observations that are set aside for tuning. Selection then uses them, unless the user asks for another
    /// rule.
    /// </summary>
    public Problem? Validation { get; init; }

    /// <summary>The risk of an estimate, without any penalty.</summary>
    public abstract double Risk(Estimate estimate);

    /// <summary>Whether an estimate meets the constraints that some supports cannot, such as a least return.</summary>
    public virtual bool Admits(Estimate estimate) => true;

    /// <summary>The same problem on some of its observations.</summary>
    /// <exception cref="InvalidOperationException">The problem has no rows.</exception>
    public abstract Problem SelectRows(ReadOnlySpan<int> rows);

    internal string NameOf(int component) => Names.Count > 0 ? Names[component] : $"component {component + 1}";

    /// <summary>
    /// Refuses properties that do not fit together, which no single one of them can see as it is set.
    /// </summary>
    internal virtual void Check()
    {
        if (this is MatrixProblem && !Limits.IsUniform)
        {
            throw new InvalidInputException(
                "A matrix's eigenvalues have no names, so its limits can have no Bounds or Rows."
            );
        }

        if (Validation is { } other && (other.GetType() != GetType() || other.Components != Components))
        {
            throw new InvalidInputException(
                $"The validation data must be a {GetType().Name} with {Components} components, not a {other.GetType().Name} with {other.Components}."
            );
        }
    }

    /// <summary>
    /// Some of the observations for scoring: with the plain risk, whatever was done to steady it for fitting.
    /// </summary>
    internal virtual Problem HoldOut(ReadOnlySpan<int> rows) => SelectRows(rows);
}
