namespace SparseSimplex.Numerics.Splits;

/// <summary>
/// Picks the way to divide a problem's data: its counts if it has any, else its rows, or else its noise.
/// </summary>
internal static class Splitter
{
    private const int MostFolds = 5;
    private const int HoldoutParts = 4;

    /// <summary>
    /// Measurements of more than this share of a state's parameters are meant to fix them all, whatever its rank.
    /// </summary>
    private const double NearlyComplete = 0.75;

    /// <summary>
    /// The measurements, per parameter of a pure state, that leave enough in a fold to find a state of low rank.
    /// </summary>
    private const double Oversampling = 2.5;

    /// <summary>Why the data cannot be divided, as a sentence without its full stop; or null if they can.</summary>
    public static string? Obstacle(Problem problem)
    {
        if (HasCounts(problem) || SplitsNoise(problem))
        {
            return null;
        }

        if (problem is MatrixProblem matrix && !HasSpareRows(matrix))
        {
            return "Holding out some of these measurements would leave the state undetermined, and their noise is not known";
        }

        if (problem.Rows == 0)
        {
            return "The risk is known only as a matrix, such as a given or a pairwise covariance, which has no rows to hold out";
        }

        return problem.Rows < RowSplit.FewestRows
            ? $"Holding data out takes at least {RowSplit.FewestRows} observations"
            : null;
    }

    /// <summary>What lets a path method select, where there is an <see cref="Obstacle"/>.</summary>
    public static string Remedy(Problem problem) =>
        problem switch
        {
            MatrixProblem => "Give --shots N, or the noise level with --sigma, or a --max-rank",
            VectorProblem { Loss: SquaredLoss } => "Give --max-nonzero or --sigma",
            _ => "Give --max-nonzero",
        };

    /// <summary>Scores on a quarter of the data.</summary>
    public static Split Holdout(Problem problem, int seed) =>
        HasCounts(problem) || SplitsNoise(problem)
            ? Folds(problem, HoldoutParts, seed)[0]
            : RowSplit.Holdout(problem, seed);

    /// <summary>Up to five folds.</summary>
    public static Split[] Folds(Problem problem, int seed) => Folds(problem, MostFolds, seed);

    private static Split[] Folds(Problem problem, int most, int seed)
    {
        if (HasCounts(problem))
        {
            return CountSplit.Folds(problem, most, seed);
        }

        return SplitsNoise(problem)
            ? NoiseSplit.Folds((MatrixProblem)problem, most, seed)
            : [.. RowSplit.Folds(problem, most, seed)];
    }

    private static bool HasCounts(Problem problem) =>
        CountSplit.Observations(CountSplit.CountsOf(problem).Span) >= RowSplit.FewestRows;

    private static bool SplitsNoise(Problem problem) =>
        problem is MatrixProblem { Sigma: > 0, IsLikelihood: false } matrix && !HasSpareRows(matrix);

    // Only a low rank lets some measurements predict others. Those who measure nearly everything do not count on that.
    private static bool HasSpareRows(MatrixProblem problem)
    {
        double size = problem.Components;
        double count = problem.Measurements.Count;
        return count <= NearlyComplete * ((size * size) - 1) && count >= Oversampling * ((2 * size) - 2);
    }
}
