namespace SparseSimplex.Numerics.Solvers;

/// <summary>λΩ for a plugin's Ω, whose numbers are checked before a solver sees them.</summary>
internal sealed class Penalty(IRegularizer regularizer, Settings settings, double lambda)
{
    private readonly double lambda = lambda is >= 0 and < double.PositiveInfinity
        ? lambda
        : throw new ArgumentOutOfRangeException(nameof(lambda), lambda, "The penalty's weight must be finite and not negative.");

    public double Value(ReadOnlySpan<double> weights) => lambda * Finite(regularizer.Value(weights, settings), "value");

    public void Slope(ReadOnlySpan<double> weights, Span<double> slope)
    {
        slope.Clear();
        regularizer.Supergradient(weights, settings, slope);
        Finite(Vectors.Sum(slope), "supergradient");
        Vectors.Scale(lambda, slope);
    }

    private double Finite(double number, string what) => double.IsFinite(number)
        ? number
        : throw new ArithmeticException($"The {what} of {regularizer.Id} is {number}. It must be finite, at zero weights too.");
}
