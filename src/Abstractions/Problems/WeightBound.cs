using static System.FormattableString;

namespace SparseSimplex;

/// <summary>Limits on one weight. They hold beside those on all weights.</summary>
/// <param name="Component">The component, counting from zero.</param>
public sealed record WeightBound(int Component)
{
    /// <summary>The weight is at least this.</summary>
    public double Min { get; init; }

    /// <summary>The weight is at most this.</summary>
    public double Max { get; init; } = 1;

    /// <summary>The weight is either zero or at least this.</summary>
    public double MinHeld { get; init; }

    internal void Check(int components)
    {
        if (Component >= components)
        {
            throw new InvalidInputException(
                $"A bound's component must lie from 0 to {components - 1}, not at {Component}."
            );
        }

        if (!(Min is >= 0 and <= 1 && Max is >= 0 and <= 1 && MinHeld is >= 0 and <= 1))
        {
            throw new InvalidInputException(
                Invariant(
                    $"A bound's values must lie from 0 to 1, and those for Component = {Component} are {Min}, {Max} and {MinHeld}."
                )
            );
        }
    }
}
