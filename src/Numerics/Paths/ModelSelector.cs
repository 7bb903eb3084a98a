using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Paths;

/// <summary>Scores the points of a path by the rule that applies, and refits the best.</summary>
internal sealed class ModelSelector(ISimplexSolver solver, ILinearAlgebra algebra, ThreadTeam team) : IModelSelector
{
    /// <summary>Scores this close, relative to their size, differ by rounding alone; the sparser point then wins.</summary>
    private const double Tie = 1e-10;

    public Estimate Choose<TProblem>(TProblem problem, FitContext context, Func<TProblem, IEnumerable<Estimate>> path)
        where TProblem : Problem
    {
        var candidates = Follow(problem, context, path);
        int[] eligible = Eligible(candidates, problem.Limits, context.Settings.Get(PathParameters.Refit));
        int[][] supports = [.. eligible.Select(i => candidates[i].Largest(problem.Limits.MostNonzero))];

        // Out of time, there is none for scoring either. The lowest risk on the rows at hand is the best point known.
        double? sigma = null;
        double[] scores =
            eligible.All(i => candidates[i].SpansTheSameAs(candidates[eligible[0]])) ? new double[eligible.Length]
            : context.Cancellation.IsCancellationRequested ? [.. eligible.Select(i => problem.Risk(candidates[i].Restore(problem.Components)))]
            : Rule(problem, context, out sigma) switch
            {
                null => Risks(problem, problem, context, [.. eligible.Select(i => candidates[i])]),
                Selection.Holdout when problem.Validation is { } validation => Risks(problem, validation, context, [.. eligible.Select(i => candidates[i])]),
                Selection.Ric when problem is MatrixProblem matrix => RankCriterion(matrix, context, sigma!.Value, [.. eligible.Select(i => candidates[i])]),
                Selection.Ric => RiskInflation.Score((SquaredLoss)(problem as VectorProblem)!.Loss, sigma!.Value, supports, algebra),
                var rule => HeldOutRisks(problem, context, path, rule == Selection.Holdout, eligible),
            };

        using var session = solver.Open(problem, context);
        int[] admitted = [.. Enumerable.Range(0, scores.Length).Where(i => problem is not VectorProblem { Floor: not null } || problem.Admits(Finish(problem, context, session, candidates[eligible[i]])))];
        double best = admitted.Length > 0 ? admitted.Min(i => scores[i]) : throw new DeclinedException("none of its supports can reach the minimum return. Try best-subset, which searches for one that does");
        int chosen = admitted.Where(i => !(scores[i] > best + (Tie * Math.Abs(best)))).MinBy(i => supports[i].Length);
        var estimate = Finish(problem, context, session, candidates[eligible[chosen]]);
        bool cutShort = context.Cancellation.IsCancellationRequested || candidates[eligible[chosen]].Status == FitStatus.Limit;
        estimate = cutShort ? estimate.WithStatus(FitStatus.Limit) : estimate;
        return sigma is { } used ? estimate.WithTuning("sigma", used) : estimate;
    }

    public Estimate Refit(Problem problem, FitContext context, Estimate estimate) => Choose(problem, context, _ => [estimate]);

    public double Sigma(Problem problem, FitContext context)
    {
        if (Noise.Sigma(problem, context, algebra) is { } sigma)
        {
            return sigma;
        }

        // Held-out residuals hold the estimate's error too, so this errs on the high side.
        return Math.Sqrt(Splits(problem, context, holdout: false).Average(split =>
        {
            using var session = solver.Open(split.TrainingPart(problem), context);
            return split.ScoringPart(problem).Risk(session.Minimize());
        }));
    }

    public double NoiseLevel(Problem problem, FitContext context) => Noise.Level(problem, () => Sigma(problem, context));

    private static List<Candidate> Follow<TProblem>(TProblem problem, FitContext context, Func<TProblem, IEnumerable<Estimate>> path)
        where TProblem : Problem
    {
        var candidates = new List<Candidate>();
        foreach (var estimate in path(problem))
        {
            Vectors.Check(estimate.Weights.Span, "A point of the path", problem.Components, "components");
            candidates.Add(new Candidate(estimate));
            if (context.Cancellation.IsCancellationRequested && estimate.Nonzero >= problem.Limits.FewestNonzero)
            {
                break;
            }
        }

        return candidates.Count > 0 ? candidates : throw new InvalidOperationException("The path has no points.");
    }

    // A path may jump over the allowed size, so its smallest point above that size counts too: the refit cuts it down.
    private static int[] Eligible(List<Candidate> candidates, WeightLimits limits, bool refits)
    {
        int Size(int i) => candidates[i].Support.Length;
        var positions = Enumerable.Range(0, candidates.Count).Where(i => Size(i) >= limits.FewestNonzero).ToList();
        int[] eligible = [.. positions.Where(i => Size(i) <= limits.MostNonzero).Concat(positions.Where(i => Size(i) > limits.MostNonzero).OrderBy(Size).Take(refits || positions.TrueForAll(i => Size(i) > limits.MostNonzero) ? 1 : 0))];
        return eligible.Length > 0
            ? eligible
            : throw new DeclinedException($"the maximum weight needs {limits.FewestNonzero} non-zero weights, and it found fewer");
    }

    private static Estimate Finish(Problem problem, FitContext context, ISolverSession session, Candidate candidate) =>
        context.Settings.Get(PathParameters.Refit)
            ? candidate.Label(session.Minimize(candidate.Refit(problem.Limits)))
            : candidate.Restore(problem.Components).WithStatus(FitStatus.Stationary);

    private static RowSplit[] Splits(Problem problem, FitContext context, bool holdout) =>
        problem.Rows == 0 ? throw new DeclinedException("there are no observations to select a model on. Give --max-nonzero")
        : !RowSplit.IsPossible(problem) ? throw new DeclinedException($"selecting a model takes at least {RowSplit.FewestRows} rows. Give --max-nonzero or --sigma")
        : holdout ? [RowSplit.Holdout(problem, context.Seed)]
        : RowSplit.Folds(problem, context.Seed);

    /// <summary>The rule to select by, or null for the lowest risk within the limits.</summary>
    private Selection? Rule(Problem problem, FitContext context, out double? sigma)
    {
        sigma = context.Selection == Selection.Ric ? Sigma(problem, context) : null;
        if (context.Selection is not null || problem.Limits.MaxNonzero is not null || (problem.Rows == 0 && problem.Limits.MinWeight > 0))
        {
            return context.Selection;
        }

        if (problem.Validation is not null)
        {
            return Selection.Holdout;
        }

        if (Noise.IsSquared(problem))
        {
            if ((sigma = Noise.Sigma(problem, context, algebra)) is not null)
            {
                return Selection.Ric;
            }

            context.Note("The data can be fitted almost exactly, which hides the noise level, so the model was selected by cross-validation. Give --sigma to use RIC.");
        }

        return Selection.CrossValidation;
    }

    // The paper's price of a rank is 2⁶σ² log(m²)/n at m = 128. A spurious rank gains about 4mσ²/n, so the price grows with m.
    private double[] RankCriterion(MatrixProblem problem, FitContext context, double sigma, List<Candidate> candidates)
    {
        int size = problem.Components;
        double price = Math.Max(
            size * Math.Max(Math.Log(size), 4) * sigma * sigma / problem.Measurements.Count, 1e-14 * problem.DataSize);
        using var session = solver.Open(problem, context);
        double[] scores = [.. candidates.Select(_ => double.PositiveInfinity)];
        foreach (var (i, candidate) in candidates.Index().OrderBy(entry => entry.Item.Support.Length))
        {
            double charge = price * Math.Min(candidate.Support.Length, problem.Limits.MostNonzero);
            scores[i] = charge < scores.Min() ? charge + problem.Risk(Finish(problem, context, session, candidate)) : scores[i];
        }

        return scores;
    }

    /// <summary>The risk on <paramref name="scoring"/> of each candidate, as it would be returned for <paramref name="training"/>.</summary>
    private double[] Risks(Problem training, Problem scoring, FitContext context, List<Candidate> candidates)
    {
        using var session = solver.Open(training, context);
        bool refits = context.Settings.Get(PathParameters.Refit);
        var risks = new double[candidates.Count];
        for (int i = 0; i < risks.Length; i++)
        {
            risks[i] = candidates[i].Support.Length < training.Limits.FewestNonzero ? double.PositiveInfinity
                : refits && i > 0 && candidates[i].SpansTheSameAs(candidates[i - 1]) && candidates[i].Support.Length <= training.Limits.MostNonzero ? risks[i - 1]
                : Finish(training, context, session, candidates[i]) is var fit && training.Admits(fit) ? scoring.Risk(fit)
                : double.PositiveInfinity;
        }

        return risks;
    }

    private double[] HeldOutRisks<TProblem>(TProblem problem, FitContext context, Func<TProblem, IEnumerable<Estimate>> path, bool holdout, int[] positions)
        where TProblem : Problem
    {
        var splits = Splits(problem, context, holdout);
        var risks = new double[splits.Length][];
        team.For(splits.Length, fold =>
        {
            var training = (TProblem)splits[fold].TrainingPart(problem);
            var candidates = Follow(training, context, path);
            risks[fold] = Risks(training, splits[fold].ScoringPart(problem), context, [.. positions.Select(i => candidates[Math.Min(i, candidates.Count - 1)])]);
        });
        return [.. positions.Select((_, i) => splits.Select((split, fold) => split.Size * risks[fold][i]).Sum())];
    }
}
