using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Numerics.Splits;

/// <summary>Rows to fit on, and other rows to score on.</summary>
internal sealed class RowSplit(int[] training, int[] scoring) : Split
{
    /// <summary>Two rows on each side, so that a variance exists on both.</summary>
    public const int FewestRows = 4;

    public int[] Training => training;

    public int[] Scoring => scoring;

    public override double Size => scoring.Length;

    public override string Unit => "rows";

    /// <summary>Fits on the first rows and scores on the rest.</summary>
    public static RowSplit At(int training, int rows) =>
        Cut([.. Enumerable.Range(0, rows)], training, rows, withLater: false);

    /// <summary>Scores on a quarter of the rows: the latest of a time series, or else random ones.</summary>
    public static RowSplit Holdout(Problem problem, int seed) =>
        Cut(Order(problem, seed), problem.Rows - Math.Max(2, problem.Rows / 4), problem.Rows, withLater: false);

    /// <summary>
    /// The folds of a time series cover its second half, and each is fitted on all that came before it.
    /// </summary>
    public static RowSplit[] Folds(Problem problem, int most, int seed)
    {
        int[] order = Order(problem, seed);
        int first = problem.InTimeOrder ? (problem.Rows + 1) / 2 : 0;
        int scored = problem.Rows - first;
        int count = Math.Min(most, scored / 2);
        int Start(int fold) => first + (int)((long)fold * scored / count);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(fold => Cut(order, Start(fold), Start(fold + 1), withLater: !problem.InTimeOrder)),
        ];
    }

    public override Problem TrainingPart(Problem problem)
    {
        // Other rows have other means, which may not reach the floor within the limits.
        var part = problem.SelectRows(training);
        return part is VectorProblem { Floor: { IsOnMeans: true } floor } vector && !Reach.IsPlain(part.Limits)
            ? vector.WithLimits(part.Limits, Reach.Attainable(floor, part.Limits))
            : part;
    }

    public override Problem ScoringPart(Problem problem) => problem.HoldOut(scoring);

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
