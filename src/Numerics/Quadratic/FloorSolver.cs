using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// Adds ⟨μ, β⟩ ≥ R to a solver, by finding the multiplier t at which the cost −tμ just meets it. For a quadratic,
/// ⟨μ, β⟩ rises piecewise linearly in t, so interpolation ends on the answer.
/// </summary>
internal sealed class FloorSolver(IConvexSolver inner, Loss loss, LinearFloor floor) : IConvexSolver
{
    /// <summary>The search stops this many times closer to the floor than the host's check demands.</summary>
    private const double Closeness = 100;

    /// <summary>The smallest relative change of the multiplier that the inner solver can see.</summary>
    private const double Resolution = 1e-14;

    /// <summary>A search that has run down to this has shown that the floor needs none.</summary>
    private const double NoMultiplier = 1e-50;

    /// <summary>How much more a step across the floor costs than one along it, when the floor binds.</summary>
    private const double Stiffness = 1e7;

    private const int MostSolves = 300;

    private readonly double[] tilted = new double[loss.Components];
    private double[] weights = [];
    private Region? region;

    public ReadOnlySpan<double> Weights => weights;

    public double Risk { get; private set; }

    public double Multiplier { get; private set; }

    public Tangents? Tangents => inner.Tangents;

    /// <summary>
    /// If no point of the region meets the floor, the answer is the one that comes closest, and counts as unsolved.
    /// </summary>
    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        region = bounds;
        double goal = Math.Min(floor.Minimum, floor.Highest(bounds.Cap, bounds.Support, bounds.MinWeight));
        double close = floor.Slack / Closeness;

        // Stopping halfway would leave the floor unmet, so these short solves run to their end.
        Point At(ReadOnlySpan<double> cost, double multiplier)
        {
            Array.Clear(tilted);
            cost.CopyTo(tilted);
            Vectors.AddScaled(-multiplier, floor.Values.Span, tilted);
            return new Point(
                multiplier,
                inner.Solve(tilted, bounds, CancellationToken.None),
                Vectors.Dot(floor.Values.Span, inner.Weights) - goal,
                inner.Weights.ToArray()
            );
        }

        Point low = At(cost, 0);
        Point high = low;
        double next =
            Multiplier > 0
                ? Multiplier
                : Math.Max(loss.GradientMagnitude(low.Weights, 0), 1e-100) * Resolution / (floor.Slack + 1e-300);
        int solves = 0;
        for (; high.Excess < -close && solves < MostSolves; solves++, next *= 4)
        {
            low = high;
            high = At(cost, next);
        }

        for (
            ;
            high.Excess > close
                && low.Excess < -close
                && high.Multiplier - low.Multiplier > Resolution * high.Multiplier
                && solves < MostSolves;
            solves++
        )
        {
            var middle = At(
                cost,
                double.Lerp(
                    low.Multiplier,
                    high.Multiplier,
                    solves % 3 == 2 ? 0.5 : low.Excess / (low.Excess - high.Excess)
                )
            );
            if (middle.Excess < -close)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        // Where the risk is flat the answer jumps at the multiplier, and a mixture of both sides meets the floor.
        weights = high.Weights;
        Multiplier = high.Multiplier;
        if (high.Excess > close && low.Excess < -close)
        {
            weights =
            [
                .. high.Weights.Zip(low.Weights, (above, below) =>
                    above + ((below - above) * high.Excess / (high.Excess - low.Excess))
                ),
            ];
        }

        Risk = loss.Value(weights);
        return high.IsSolved
            && floor.IsMetBy(weights)
            && (solves < MostSolves || high.Multiplier < NoMultiplier)
            && !cancellation.IsCancellationRequested;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) =>
        Solve(cost, region!, cancellation);

    public int[] FreeComponents() => inner.Weights.SequenceEqual(weights) ? inner.FreeComponents() : [];

    // A steep wall across μ keeps a Newton step on the floor.
    public void CopyFreeHessian(MatrixSpan<double> hessian)
    {
        inner.CopyFreeHessian(hessian);
        double[] values = Vectors.Gather(floor.Values.Span, inner.FreeComponents());
        double mean = values.Average();
        values = [.. values.Select(value => value - mean)];
        double steepness = Multiplier > 0 ? Stiffness * hessian[0, 0] / (Vectors.Dot(values, values) + 1e-200) : 0;
        for (int j = 0; j < values.Length; j++)
        {
            Vectors.AddScaled(steepness * values[j], values, hessian.Column(j));
        }
    }

    public void Dispose() => inner.Dispose();

    private sealed record Point(double Multiplier, bool IsSolved, double Excess, double[] Weights);
}
