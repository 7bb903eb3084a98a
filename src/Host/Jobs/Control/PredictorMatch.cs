using System.Collections.Concurrent;
using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Matching;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// The control of Abadie, Diamond and Hainmueller (2010). Its weights match the predictors, whose importance is chosen
/// for the least outcome error. A sparse estimator chooses the donors that take part, by their outcomes.
/// </summary>
internal sealed class PredictorMatch(Panel panel, JobOptions options, ILinearAlgebra algebra)
    : OutcomeMatch(panel, [.. Enumerable.Range(0, panel.Before)], intercept: false, options)
{
    private readonly ConcurrentDictionary<FitResult, Match> matches = [];

    public override Solution Solve(Fitter fitter, Cast cast, Func<Problem> pose, int repeats = 1) =>
        Solution.Repeated(repeats, () => new Solution(Solve(fitter, cast, (VectorProblem)pose())));

    /// <summary>How the real treated unit compares with the control of a fit.</summary>
    public PredictorBalance[] Balance(FitResult fit)
    {
        var (treated, donors) = Panel.Cast;
        return
        [
            .. Panel.Predictors.Select(
                (own, k) =>
                    new PredictorBalance(own.Name, matches[fit].Importance[k])
                    {
                        Treated = own.MeanOf(treated),
                        Synthetic = Vectors.Dot(Vectors.Gather(own.Values, donors), fit.Weights.Span),
                        DonorMean = own.MeanOf(donors),
                    }
            ),
        ];
    }

    private FitResult Solve(Fitter fitter, Cast cast, VectorProblem problem)
    {
        var timer = fitter.StartTimer();
        var choice = fitter.Fit(() => problem);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(fitter.Options.Cancellation);
        if (fitter.Options.TimeLimit is { TotalDays: < Fitter.LongestTimerDays } limit)
        {
            stop.CancelAfter(limit);
        }

        Match Among(int[] places) => Search(cast, (SquaredLoss)problem.Loss, places, fitter.Options.Seed, stop.Token);
        // An estimator that keeps all the donors of the closest fit has chosen nothing.
        bool isPlain =
            problem.Limits.IsConvex
            && fitter.Review.Minimiser(choice, problem)?.Support().Except(choice.Estimate.Support()).Any() != true;
        var match = isPlain || !problem.Limits.IsConvex ? Among([.. Enumerable.Range(0, problem.Components)]) : null;
        List<string> notes = [];
        if (match is null || !problem.Limits.AreMetBy(match.Weights))
        {
            match = Among(choice.Estimate.Support());
            notes.AddRange(choice.Notes);
            notes.Add(
                $"{choice.Estimator} chose {choice.Estimate.Nonzero} donors by their outcomes, and the predictors were matched among those."
            );
        }

        if (match.IsExact)
        {
            notes.Add(
                "Blends of the donors match all predictors exactly, so their importance has no effect. Of those blends, this one fits the outcomes best."
            );
        }

        bool isCutShort = stop.IsCancellationRequested || choice.Status == FitStatus.Limit || !match.IsSolved;
        var fit = fitter.Judged(
            problem,
            new Estimate(match.Weights, isCutShort ? FitStatus.Limit : FitStatus.Stationary),
            notes
        );
        fit.Elapsed = timer.Elapsed;
        fit.Path = choice.Path;
        matches[fit] = match;
        return fit;
    }

    /// <summary>The match among some of a cast's donors, with weights for them all.</summary>
    private Match Search(Cast cast, SquaredLoss outcomes, int[] places, int seed, CancellationToken cancellation)
    {
        double[] levels = [.. Panel.Predictors.Select(own => own.MeanOf(cast.Treated))];
        var distances = places.SelectMany(place =>
            Panel.Predictors.Select((own, k) => (own.Values[cast.Donors[place]] - levels[k]) / own.Deviation)
        );
        var gaps = places.SelectMany(place =>
            outcomes.Response.ToArray().Select((actual, row) => outcomes.Design[row, place] - actual)
        );
        var match = PredictorMatcher.Find(
            new ColumnMatrix(levels.Length, places.Length, distances.ToArray()),
            new ColumnMatrix(outcomes.Rows, places.Length, gaps.ToArray()),
            new FitContext { Seed = seed, Cancellation = cancellation },
            algebra
        );
        var weights = new double[cast.Donors.Length];
        foreach (var (j, place) in places.Index())
        {
            weights[place] = match.Weights[j];
        }

        return match with
        {
            Weights = weights,
        };
    }
}
