namespace SparseSimplex.Numerics.Solvers;

/// <summary>Finds the usual reason why an optimum is not unique: a component that the used ones can imitate.</summary>
internal static class Uniqueness
{
    private const int MostRivals = 64;
    private const double Independence = 1e-12;

    /// <summary>A component that could take weight from the support at no extra risk, or null if none is found.</summary>
    public static int? FindSubstitute(VectorProblem problem, Estimate optimum, ILinearAlgebra algebra)
    {
        var weights = optimum.Weights;
        int[] free = [.. optimum.Support().Where(j => weights.Span[j] < problem.Limits.MaxWeight || problem.Limits.MaxWeight == 1)];
        if (free.Length == 0)
        {
            return null;
        }

        // Only a component whose gradient ties with the support's can enter for free.
        var gradient = new double[problem.Components];
        problem.Loss.Gradient(weights.Span, gradient);
        double level = gradient[free[0]], tie = 1e-8 * problem.Loss.GradientMagnitude(weights.Span, free[0]);
        var rivals = Enumerable.Range(0, gradient.Length)
            .Where(j => weights.Span[j] == 0 && Math.Abs(gradient[j] - level) <= tie)
            .OrderBy(j => Math.Abs(gradient[j] - level)).Take(MostRivals).ToList();
        if (rivals.Count == 0)
        {
            return null;
        }

        using var set = new WorkingSet(QuadraticModel.Of(problem.Loss, weights.Span, true, algebra));
        set.Admit([.. free, .. rivals], 1);
        using var face = new Face(set, sumsToOne: true);
        for (int slot = 0; slot < set.Count; slot++)
        {
            if (!face.TryFree(slot, Independence, out _))
            {
                return set.Components[slot];
            }

            if (slot >= free.Length)
            {
                face.Hold(free.Length);
            }
        }

        return null;
    }
}
