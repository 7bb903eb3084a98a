using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Penalties;

/// <summary>λΩ for a plugin's Ω, whose numbers are checked before a solver sees them.</summary>
internal sealed class Penalty(IRegularizer regularizer, Settings settings, double lambda)
{
    /// <summary>A plugin's value may exceed its linearisation by this share before that counts as a fault.</summary>
    private const double Rounding = 1e-8;

    private readonly double lambda = Checked(lambda);

    public double Value(ReadOnlySpan<double> weights) => lambda * Finite(regularizer.Value(weights, settings), "value");

    public void Slope(ReadOnlySpan<double> weights, Span<double> slope)
    {
        slope.Clear();
        regularizer.Supergradient(weights, settings, slope);
        Finite(ScaleAndSum(slope), "supergradient");
    }

    /// <summary>
    /// Refuses a penalty that lies above its own linearisation, on which the descent would never settle.
    /// </summary>
    public void CheckMajorant(ReadOnlySpan<double> anchor, ReadOnlySpan<double> slope, ReadOnlySpan<double> weights)
    {
        double start = Value(anchor);
        double bound = start + Vectors.Dot(slope, weights) - Vectors.Dot(slope, anchor);
        if (Value(weights) > bound + (Rounding * (Math.Abs(start) + Vectors.Norm(slope))))
        {
            throw new ArithmeticException(
                $"The value of {regularizer.Id} rose by more than its supergradient allows. Either it is not concave, or that is not its supergradient."
            );
        }
    }

    /// <summary>Multiplies a slope by λ, and returns its sum before that.</summary>
    private double ScaleAndSum(Span<double> slope)
    {
        var lanes = MemoryMarshal.Cast<double, Vector512<double>>(slope);
        var sums = Vector512<double>.Zero;
        foreach (ref var some in lanes)
        {
            sums += some;
            some *= lambda;
        }

        var rest = slope[(lanes.Length * Vector512<double>.Count)..];
        double sum = Vector512.Sum(sums) + Vectors.Sum(rest);
        Vectors.Scale(lambda, rest);
        return sum;
    }

    private double Finite(double number, string what)
    {
        if (!double.IsFinite(number))
        {
            throw new ArithmeticException(
                $"The {what} of {regularizer.Id} is {number}. It must be finite, at zero weights too."
            );
        }

        return number;
    }

    private static double Checked(double lambda)
    {
        if (lambda is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(
                nameof(lambda),
                lambda,
                "The penalty's weight must be finite and not negative."
            );
        }

        return lambda;
    }
}
