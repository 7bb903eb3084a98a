namespace SparseSimplex;

/// <summary>Limits on ⟨coefficients, β⟩, such as a sector's share or a portfolio's exposure to a factor.</summary>
/// <param name="Name">What messages and results call it.</param>
/// <param name="Coefficients">A number for each component. They are not copied.</param>
public sealed record LinearLimit(string Name, ReadOnlyMemory<double> Coefficients)
{
    /// <summary>How far a limit may be missed, per unit of the largest coefficient.</summary>
    internal const double Slack = 1e-9;

    /// <summary>The sum is at least this.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The sum is at most this.</summary>
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The sum is either zero or at least this. No coefficient may then be negative.</summary>
    public double MinHeld { get; init; }

    /// <summary>
    /// For a limit on turnover: the weights before. The sum is then all that is bought. The coefficients count only
    /// the components that were not held, so any weights within the limit also meet it as a plain row.
    /// </summary>
    internal double[]? Holdings { get; init; }

    /// <summary>The largest coefficient, without its sign.</summary>
    internal double Size
    {
        get
        {
            double size = Holdings is null ? 0 : 1;
            foreach (double coefficient in Coefficients.Span)
            {
                size = Math.Max(size, Math.Abs(coefficient));
            }

            return size;
        }
    }

    /// <summary>A group's total weight, as yet without limits.</summary>
    /// <param name="group">The group.</param>
    /// <param name="components">The number of components in the problem.</param>
    public static LinearLimit On(ComponentGroup group, int components)
    {
        var coefficients = new double[components];
        foreach (int member in group.Members)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)member, (uint)components, nameof(group));
            coefficients[member] = 1;
        }

        return new LinearLimit(group.Name, coefficients);
    }

    /// <summary>A limit on half the summed change of the weights, which is what is bought.</summary>
    internal static LinearLimit OnTurnover(double[] holdings, double most) =>
        new("turnover", Array.ConvertAll(holdings, held => held > 0 ? 0.0 : 1)) { Max = most, Holdings = holdings };

    internal double ValueAt(ReadOnlySpan<double> weights)
    {
        double value = Vectors.Dot(Coefficients.Span, weights);
        foreach (int j in Vectors.Nonzeros(Holdings))
        {
            value += Math.Max(0, weights[j] - Holdings![j]);
        }

        return value;
    }

    /// <summary>This limit for a problem of only some of the components.</summary>
    internal LinearLimit Among(int[] kept) =>
        this with
        {
            Coefficients = Vectors.Gather(Coefficients.Span, kept),
            Holdings = Holdings is null ? null : Vectors.Gather(Holdings, kept),
        };

    internal bool IsMetBy(ReadOnlySpan<double> weights)
    {
        double value = ValueAt(weights);
        double slack = Slack * Size;
        return value >= Min - slack && value <= Max + slack && (value == 0 || MinHeld == 0 || value >= MinHeld - slack);
    }

    internal void Check(int components)
    {
        Vectors.Check(Coefficients.Span, $"The limit {Name}", components, "components");
        if (
            !(
                Min < double.PositiveInfinity
                && Max > double.NegativeInfinity
                && MinHeld is >= 0 and < double.PositiveInfinity
            )
        )
        {
            throw new InvalidInputException(
                FormattableString.Invariant(
                    $"The limit {Name} cannot have Min = {Min}, Max = {Max} and MinHeld = {MinHeld}."
                )
            );
        }

        if (MinHeld > 0 && Vectors.IndexOfNegative(Coefficients.Span) >= 0)
        {
            throw new InvalidInputException($"The limit {Name} has a negative coefficient, so it can have no MinHeld.");
        }
    }
}
