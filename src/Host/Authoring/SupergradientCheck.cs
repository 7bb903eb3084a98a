using static System.FormattableString;

namespace SparseSimplex.Authoring;

/// <summary>
/// Tests Ω(γ) ≤ Ω(β) + ⟨s(β), γ − β⟩ on the simplex. Near pairs expose a wrong slope, and far ones a penalty that is
/// not concave.
/// </summary>
internal static class SupergradientCheck
{
    private const int Trials = 400;

    /// <summary>Whether the penalty changes when the weights are reversed along with their names and groups.</summary>
    public static bool DiffersByPosition(IRegularizer regularizer, Problem problem, Problem reversed, Settings settings)
    {
        double[] weights = Point(new Random(1), problem.Components);
        double value = regularizer.ForProblem(problem, settings).Value(weights, settings);
        double other = regularizer.ForProblem(reversed, settings).Value([.. Enumerable.Reverse(weights)], settings);
        return Math.Abs(value - other) > 1e-9 * Math.Abs(value);
    }

    public static string? Fault(IRegularizer general, Problem problem, Settings settings)
    {
        var regularizer = general.ForProblem(problem, settings);
        int size = problem.Components;
        var random = new Random(size);
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] from = Point(random, size);
            double[] to = Point(random, size);
            double[] slope = new double[size];
            double share = Math.Pow(10, -(trial % 6));
            to = [.. from.Zip(to, (a, b) => double.Lerp(a, b, share))];
            regularizer.Supergradient(from, settings, slope);
            double start = regularizer.Value(from, settings);
            double actual = regularizer.Value(to, settings) - start;
            double bound = slope.Select((entry, j) => entry * (to[j] - from[j])).Sum();
            if (!double.IsFinite(start + actual + bound))
            {
                return "the value or the supergradient is not finite at some weights. Mind zero weights: add a small epsilon";
            }

            if (actual > bound + (1e-12 * (Math.Abs(start) + slope.Max(Math.Abs))))
            {
                return Invariant(
                    $"between two points the value changed by {actual:G6}, above the {bound:G6} that the supergradient allows. Either the penalty is not concave, or that is not its supergradient"
                );
            }
        }

        return null;
    }

    // Weights of very different sizes, some of them zero.
    private static double[] Point(Random random, int size)
    {
        double[] weights =
        [
            .. Enumerable
                .Range(0, size)
                .Select(j => j > 0 && random.Next(3) == 0 ? 0 : Math.Pow(random.NextDouble(), 3) + 1e-9),
        ];
        random.Shuffle(weights);
        double sum = weights.Sum();
        return [.. weights.Select(weight => weight / sum)];
    }
}
