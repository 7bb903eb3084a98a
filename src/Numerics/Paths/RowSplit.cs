namespace SparseSimplex.Numerics.Paths;

/// <summary>Rows to fit on, and other rows to score on. Where a row stands for many observations, it is those that are divided.</summary>
internal sealed record RowSplit(int[] Training, int[] Scoring)
{
    /// <summary>Two rows on each side, so that a variance exists on both.</summary>
    public const int FewestRows = 4;

    private const int MostFolds = 5;

    /// <summary>The number of observations that are scored.</summary>
    public double Size => Counts is { } counts ? Vectors.Sum(counts.Scoring) : Scoring.Length;

    private (double[] Training, double[] Scoring)? Counts { get; init; }

    public static bool IsPossible(Problem problem) => (Counted(problem) is { } counts ? Vectors.Sum(counts) : problem.Rows) >= FewestRows;

    /// <summary>Fits on the first rows and scores on the rest.</summary>
    public static RowSplit At(int training, int rows) => Cut([.. Enumerable.Range(0, rows)], training, rows, withLater: false);

    /// <summary>Scores on a quarter of the rows: the latest of a time series, or else random ones.</summary>
    public static RowSplit Holdout(Problem problem, int seed) => Counted(problem) is { } counts
        ? Deal(counts, 4, seed)[0]
        : Cut(Order(problem, seed), problem.Rows - Math.Max(2, problem.Rows / 4), problem.Rows, withLater: false);

    /// <summary>
    /// Up to five folds. Those of a time series cover its second half, and each is fitted on all that came before it.
    /// </summary>
    public static RowSplit[] Folds(Problem problem, int seed)
    {
        if (Counted(problem) is { } counts)
        {
            return Deal(counts, MostFolds, seed);
        }

        int[] order = Order(problem, seed);
        int first = problem.InTimeOrder ? (problem.Rows + 1) / 2 : 0, scored = problem.Rows - first, count = Math.Min(MostFolds, scored / 2);
        int Start(int fold) => first + (int)((long)fold * scored / count);
        return [.. Enumerable.Range(0, count).Select(fold => Cut(order, Start(fold), Start(fold + 1), withLater: !problem.InTimeOrder))];
    }

    public Problem TrainingPart(Problem problem) => Counts is { } counts ? Recount(problem, counts.Training) : problem.SelectRows(Training);

    public Problem ScoringPart(Problem problem) => Counts is { } counts ? Recount(problem, counts.Scoring) : problem.HoldOut(Scoring);

    private static double[]? Counted(Problem problem) => problem is VectorProblem { InTimeOrder: false, Loss: MixtureLoss loss } ? loss.Counts : null;

    private static VectorProblem Recount(Problem problem, double[] counts) =>
        new(((MixtureLoss)((VectorProblem)problem).Loss).Recount(counts)) { Limits = problem.Limits, Floor = ((VectorProblem)problem).Floor };

    /// <summary>Gives each observation to a random fold, again if that leaves one empty.</summary>
    private static RowSplit[] Deal(double[] counts, int most, int seed)
    {
        var (random, folds) = (new Random(seed), new double[(int)Math.Min(most, Vectors.Sum(counts) / 2)][]);
        do
        {
            double[] left = [.. counts];
            for (int fold = 0; fold < folds.Length; fold++)
            {
                folds[fold] = Array.ConvertAll(left, count => Resampling.Binomial(count, 1.0 / (folds.Length - fold), random));
                Vectors.AddScaled(-1, folds[fold], left);
            }
        }
        while (folds.Any(fold => Vectors.Sum(fold) == 0));

        return [.. folds.Select(fold => new RowSplit([], []) { Counts = ([.. counts.Zip(fold, (all, scored) => all - scored)], fold) })];
    }

    private static int[] Order(Problem problem, int seed)
    {
        int[] order = [.. Enumerable.Range(0, problem.Rows)];
        if (!problem.InTimeOrder)
        {
            new Random(seed).Shuffle(order);
        }

        return order;
    }

    private static RowSplit Cut(int[] order, int start, int end, bool withLater) =>
        new([.. order[..start].Concat(withLater ? order[end..] : []).Order()], [.. order[start..end].Order()]);
}
