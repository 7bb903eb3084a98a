using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Numerics.Paths;

/// <summary>Scores the points of a path by the rule that applies, and refits the best.</summary>
internal sealed class ModelSelector(ISimplexSolver solver, ILinearAlgebra algebra, ThreadTeam team) : IModelSelector
{
    /// <summary>
    /// Scores this close, relative to their size, differ by rounding alone; the sparser point then wins.
    /// </summary>
    private const double Tie = 1e-10;

    public Estimate Choose<TProblem>(TProblem problem, FitContext context, Func<TProblem, IEnumerable<Estimate>> path)
        where TProblem : Problem => Choose(problem, context, path, outline: null);

    /// <summary>
    /// The same for a path that may have an outline: its points on the whole problem, which go from many weights to
    /// few, less some that repeat a support. RIC needs only that, and not to its end.
    /// </summary>
    public Estimate Choose<TProblem>(
        TProblem problem,
        FitContext context,
        Func<TProblem, IEnumerable<Estimate>> path,
        IEnumerable<Estimate>? outline
    )
        where TProblem : Problem
    {
        using var refitter = new Refitter(solver, problem, context);
        var rule = new Lazy<(Selection? Rule, double? Variance)>(() =>
            (Rule(problem, context, out double? variance), variance)
        );
        bool mayEndEarly =
            outline is not null
            && problem is VectorProblem { Loss: SquaredLoss or PointwiseLoss, Limits.IsConvex: true, Validation: null }
            && context.Selection is null
            && context.Settings.Get(PathParameters.Refit)
            && context.ObserverOf(problem) is not { WantsPath: true };
        var end =
            mayEndEarly && rule.Value is (Selection.Ric, { } known) ? new PathEnd(problem, known, refitter) : null;
        var points = Follow(problem, context, end is null ? path(problem) : outline!, end);
        int[] positions = Eligible(points, problem.Limits, context.Settings.Get(PathParameters.Refit));
        var candidates = Array.ConvertAll(positions, i => points[i]);
        if (!context.Cancellation.IsCancellationRequested)
        {
            var scores = Score(problem, context, candidates, refitter, rule, holdout =>
                HeldOutRisks(problem, context, path, holdout, positions)
            );

            // Scores from fits that were cut short mean nothing, and neither does a refit that was.
            if (!context.Cancellation.IsCancellationRequested)
            {
                int place = Best(problem, candidates, scores, refitter);
                var chosen = Finish(candidates[place], scores, refitter);
                if (chosen.Status != FitStatus.Limit || !context.Cancellation.IsCancellationRequested)
                {
                    if (context.ObserverOf(problem) is { WantsPath: true } observer)
                    {
                        var review = new PathReview(solver, problem, context.Settings, points);
                        observer.Selected(chosen, () => review.Describe(positions, scores, place, chosen));
                    }

                    return chosen;
                }
            }
        }

        return (refitter.BestSeen(candidates) ?? refitter.Finish(candidates[0])).WithStatus(FitStatus.Limit);
    }

    public Estimate Refit(Problem problem, FitContext context, Estimate estimate) =>
        Choose(problem, context, _ => [estimate]);

    public Estimate MeetLimits(Problem problem, Estimate estimate) => NearestFeasible.Find(solver, problem, estimate);

    public double Sigma(Problem problem, FitContext context)
    {
        if (Noise.Sigma(problem, context, algebra) is { } sigma)
        {
            return sigma;
        }

        // Held-out residuals hold the estimate's error too, so this errs on the high side.
        return Math.Sqrt(
            Splits(problem, context, holdout: false)
                .Average(split =>
                {
                    using var session = solver.Open(split.TrainingPart(problem), context);
                    return split.ScoringPart(problem).Risk(session.Minimize());
                })
        );
    }

    public double NoiseLevel(Problem problem, FitContext context) =>
        Noise.Level(problem, () => Sigma(problem, context));

    private static List<Candidate> Follow(
        Problem problem,
        FitContext context,
        IEnumerable<Estimate> path,
        PathEnd? end = null
    )
    {
        var candidates = new List<Candidate>();
        bool isLastTurn = false;
        foreach (var estimate in path)
        {
            Vectors.Check(estimate.Weights.Span, "A point of the path", problem.Components, "components");
            candidates.Add(new Candidate(estimate));
            if (
                (isLastTurn && estimate.Nonzero >= problem.Limits.FewestNonzero)
                || (!context.Cancellation.IsCancellationRequested && end?.IsReachedAt(candidates[^1]) == true)
            )
            {
                break;
            }

            // A cancelled path gets one more turn, in which it can hand over the best point that it holds.
            isLastTurn = context.Cancellation.IsCancellationRequested;
        }

        if (candidates.Count <= 0)
        {
            throw new InvalidOperationException("The path has no points.");
        }

        return candidates;
    }

    // A path may jump over the allowed size, so its smallest point above that size counts too: the refit cuts it down.
    private static int[] Eligible(List<Candidate> candidates, WeightLimits limits, bool refits)
    {
        int Size(int i) => candidates[i].Support.Length;
        var positions = Enumerable.Range(0, candidates.Count).Where(i => Size(i) >= limits.FewestNonzero).ToList();
        if (positions.Count == 0)
        {
            throw new DeclinedException(
                $"the maximum weight needs {limits.FewestNonzero} non-zero weights, and it found fewer"
            );
        }

        int[] allowed = [.. positions.Where(i => Size(i) <= limits.MostNonzero)];
        var nextLarger = positions.Where(i => Size(i) > limits.MostNonzero).OrderBy(Size).Take(1);
        return refits || allowed.Length == 0 ? [.. allowed, .. nextLarger] : allowed;
    }

    private static int Best(Problem problem, Candidate[] candidates, Scores scores, Refitter refitter)
    {
        bool IsAdmitted(int i) =>
            problem is not VectorProblem or VectorProblem { Floor: null, Limits.IsUniform: true }
            || problem.Admits(refitter.Finish(candidates[i]));
        int[] admitted = [.. Enumerable.Range(0, candidates.Length).Where(IsAdmitted)];
        if (admitted.Length == 0)
        {
            throw new DeclinedException(
                $"none of its supports can {(problem.Limits.IsUniform ? "reach the minimum return" : "meet all the limits")}. Try best-subset, which searches for one that does"
            );
        }

        double best = admitted.Min(i => scores.Values[i]);
        return admitted
            .Where(i => !(scores.Values[i] > best + (Tie * Math.Abs(best))))
            .MinBy(i => Math.Min(candidates[i].Support.Length, problem.Limits.MostNonzero));
    }

    private static Estimate Finish(Candidate chosen, Scores scores, Refitter refitter)
    {
        var estimate = refitter.Finish(chosen);
        estimate = chosen.Status == FitStatus.Limit ? estimate.WithStatus(FitStatus.Limit) : estimate;
        return scores.Sigma is { } sigma ? estimate.WithTuning("sigma", sigma) : estimate;
    }

    private static Split[] Splits(Problem problem, FitContext context, bool holdout)
    {
        if (Splitter.Obstacle(problem) is { } obstacle)
        {
            throw new DeclinedException($"it has nothing to select a model by. {obstacle}. {Splitter.Remedy(problem)}");
        }

        return holdout ? [Splitter.Holdout(problem, context.Seed)] : Splitter.Folds(problem, context.Seed);
    }

    private static Scores Score(
        Problem problem,
        FitContext context,
        Candidate[] candidates,
        Refitter refitter,
        Lazy<(Selection? Rule, double? Variance)> choice,
        Func<bool, double[]> heldOutRisks
    )
    {
        if (candidates.All(candidate => candidate.SpansTheSameAs(candidates[0])))
        {
            return new Scores(new double[candidates.Length]) { AreTrivial = true };
        }

        var (rule, variance) = choice.Value;
        double price = rule == Selection.Ric ? RiskInflation.Price(problem, variance!.Value, candidates) : 0;
        double[] values = rule switch
        {
            null => refitter.Risks(candidates, problem),
            Selection.Ric => RiskInflation.Score(problem, price, candidates, refitter),
            Selection.Holdout when problem.Validation is { } validation => refitter.Risks(candidates, validation),
            _ => heldOutRisks(rule == Selection.Holdout),
        };
        if (rule is null or Selection.Ric || values.Any(double.IsFinite))
        {
            return new Scores(values)
            {
                Rule = rule,
                Price = price,
                Sigma = Noise.IsSquared(problem) && variance is { } known ? Math.Sqrt(known) : null,
            };
        }

        context.Note(
            "No candidate has a finite risk on the held-out rows, so none was selected. This is the one of lowest risk."
        );
        return new Scores(refitter.Risks(candidates, problem));
    }

    /// <summary>The rule to select by, or null for the lowest risk within the limits.</summary>
    private Selection? Rule(Problem problem, FitContext context, out double? variance)
    {
        variance = context.Selection == Selection.Ric ? RequiredVariance(problem, context) : null;
        if (
            context.Selection is not null
            || problem.Limits.MaxNonzero is not null
            || (problem.Rows == 0 && !problem.Limits.IsConvex)
        )
        {
            return context.Selection;
        }

        if (problem.Validation is not null)
        {
            return Selection.Holdout;
        }

        if (problem is VectorProblem { Loss: PointwiseLoss } pointwise)
        {
            variance = Noise.Dispersion(pointwise, context, algebra);
            return variance is null ? Selection.CrossValidation : Selection.Ric;
        }

        if (Noise.IsSquared(problem))
        {
            var sigma = Noise.Sigma(problem, context, algebra);
            if ((variance = sigma * sigma) is not null)
            {
                return Selection.Ric;
            }

            context.Note(
                "The data can be fitted almost exactly, which hides the noise level, so the model was selected by cross-validation. Give --sigma to use RIC."
            );
        }

        return Selection.CrossValidation;
    }

    private double RequiredVariance(Problem problem, FitContext context)
    {
        if (problem is not VectorProblem { Loss: PointwiseLoss } pointwise)
        {
            return Math.Pow(Sigma(problem, context), 2);
        }

        return Noise.Dispersion(pointwise, context, algebra)
            ?? throw new DeclinedException(
                "the closest fit hides the noise level, which RIC needs. Use --select cv or holdout"
            );
    }

    private double[] HeldOutRisks<TProblem>(
        TProblem problem,
        FitContext context,
        Func<TProblem, IEnumerable<Estimate>> path,
        bool holdout,
        int[] positions
    )
        where TProblem : Problem
    {
        var splits = Splits(problem, context, holdout);
        var risks = new double[splits.Length][];
        void ScoreFold(int fold)
        {
            var training = (TProblem)splits[fold].TrainingPart(problem);
            var points = Follow(training, context, path(training));
            var candidates = Array.ConvertAll(positions, i => points[Math.Min(i, points.Count - 1)]);
            using var refitter = new Refitter(solver, training, context);
            risks[fold] = refitter.Risks(candidates, splits[fold].ScoringPart(problem));
        }

        void ScoreFolds() => team.For(splits.Length, ScoreFold);
        if (context.Observer is { } observer)
        {
            observer.Aside(ScoreFolds);
        }
        else
        {
            ScoreFolds();
        }

        return
        [
            .. positions.Select(
                (_, i) =>
                    splits.Select((split, fold) => split.Size * risks[fold][i]).Sum() / splits.Sum(split => split.Size)
            ),
        ];
    }
}
