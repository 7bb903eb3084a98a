using SparseSimplex.Numerics.Sessions;

namespace SparseSimplex.Numerics.Matching;

/// <summary>
/// Minimises a variance with a ridge so slight that it only breaks ties. Beside the variance its curvature is lost in
/// rounding, so a second solve finds the shortest weights with the same deviations.
/// </summary>
internal static class LeastNorm
{
    /// <summary>Slopes within this share of their terms may be equal.</summary>
    private const double Tie = 1e-10;

    /// <summary>Other weights are taken only if their squared length is less by this share.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>Null if the solver has not converged.</summary>
    public static double[]? Minimize(MeanVarianceLoss loss, ILinearAlgebra algebra)
    {
        var first = Solve(new VectorProblem(loss), algebra);
        if (first.Status != FitStatus.Optimal)
        {
            return null;
        }

        // Ties come from an exact fit, or from twins among the columns. Either puts more columns at the lowest slope.
        var slopes = new double[loss.Components];
        loss.Gradient(first.Weights.Span, slopes);
        double level = Vectors.Dot(slopes, first.Weights.Span);
        double tie = (Tie * loss.GradientMagnitude(first.Weights.Span, first.Support()[0])) + (2 * loss.Ridge);
        if (first.Nonzero < loss.Rows && slopes.Count(slope => slope <= level + tie) == first.Nonzero)
        {
            return first.Weights.ToArray();
        }

        // The deviations sum to zero, so the last follows from the others.
        var centred = loss.Returns.Centred();
        var rows = centred
            .Combine(first.Weights.Span)[..^1]
            .Select(
                (value, i) =>
                    new LinearLimit($"row {i + 1}", centred.SelectRows([i]).Values) { Min = value, Max = value }
            );
        var identity = new double[loss.Components * loss.Components];
        for (int j = 0; j < loss.Components; j++)
        {
            identity[j * (loss.Components + 1)] = 1;
        }

        var norm = new QuadraticLoss(
            new ColumnMatrix(loss.Components, loss.Components, identity),
            new double[loss.Components]
        );
        var problem = new VectorProblem(norm) { Limits = new() { Rows = [.. rows] } };
        var shortest = Solve(problem, algebra);
        bool isShorter = problem.IsMetBy(shortest) && problem.Risk(shortest) < (1 - LeastGain) * problem.Risk(first);
        return (isShorter ? shortest : first).Weights.ToArray();
    }

    private static Estimate Solve(VectorProblem problem, ILinearAlgebra algebra)
    {
        using var session = new VectorSession(problem, new FitContext(), algebra);
        return session.Minimize();
    }
}
