namespace SparseSimplex.Numerics.Splits;

/// <summary>
/// Where a row stands for many observations or shots, it is those that are divided, so both parts keep every row.
/// </summary>
internal sealed class CountSplit(ReadOnlyMemory<double> all, double[] scored, string unit) : Split
{
    public override double Size => Vectors.Sum(scored);

    public override string Unit => unit;

    /// <summary>
    /// The problem's counts, if it has any to divide. Each expectation has two: its shots of +1 and of −1.
    /// </summary>
    public static ReadOnlyMemory<double> CountsOf(Problem problem) =>
        problem switch
        {
            VectorProblem { InTimeOrder: false, Loss: MixtureLoss loss } => loss.Counts,
            MatrixProblem { Sigma: 0 } => default,
            MatrixProblem { CountsShots: true } matrix => matrix.Counts,
            MatrixProblem { Shots: { } shots } matrix => PauliShots.Counts(matrix.Response.Span, shots),
            _ => default(ReadOnlyMemory<double>),
        };

    /// <summary>Gives each observation to a random fold, again if that leaves one empty.</summary>
    public static Split[] Folds(Problem problem, int most, int seed)
    {
        var counts = CountsOf(problem);
        var random = new Random(seed);
        var folds = new double[(int)Math.Min(most, Observations(counts.Span) / 2)][];
        do
        {
            double[] left = counts.ToArray();
            for (int fold = 0; fold < folds.Length; fold++)
            {
                double chance = 1.0 / (folds.Length - fold);
                folds[fold] = Array.ConvertAll(left, count => Resampling.Binomial(count, chance, random));
                Vectors.AddScaled(-1, folds[fold], left);
            }
        } while (folds.Any(fold => Vectors.Sum(fold) == 0));
        return
        [
            .. folds.Select(fold => new CountSplit(counts, fold, problem is MatrixProblem ? "shots" : "observations")),
        ];
    }

    /// <summary>How many whole observations there are to deal.</summary>
    public static double Observations(ReadOnlySpan<double> counts)
    {
        double sum = 0;
        foreach (double count in counts)
        {
            sum += Math.Floor(count);
        }

        return sum;
    }

    public override Problem TrainingPart(Problem problem)
    {
        double[] rest = all.ToArray();
        Vectors.AddScaled(-1, scored, rest);
        return Recount(problem, rest);
    }

    public override Problem ScoringPart(Problem problem) => Recount(problem, scored);

    private Problem Recount(Problem problem, double[] counts)
    {
        if (problem is not MatrixProblem matrix)
        {
            var mixture = (VectorProblem)problem;
            return new VectorProblem(((MixtureLoss)mixture.Loss).Recount(counts))
            {
                Limits = problem.Limits,
                Floor = mixture.Floor,
                Names = problem.Names,
                Groups = problem.Groups,
            };
        }

        double? sigma = matrix.Sigma * Math.Sqrt(Vectors.Sum(all.Span) / Vectors.Sum(counts));
        return matrix.CountsShots ? matrix.Recount(counts, sigma) : PauliShots.Part(matrix, all.Span, counts, sigma);
    }
}
