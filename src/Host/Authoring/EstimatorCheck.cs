using System.Diagnostics;
using SparseSimplex.Fitting;
using static System.FormattableString;

namespace SparseSimplex.Authoring;

/// <summary>Tests what the host and its users rely on in every estimator, on small seeded problems.</summary>
internal sealed class EstimatorCheck(SimplexHost host, EstimatorInfo estimator, Examiner examiner)
{
    /// <summary>Vector fits are exact. Local solutions for matrices come from first-order steps.</summary>
    private const double Agreement = 1e-6;
    private const double MatrixAgreement = 1e-4;

    /// <summary>The seconds that a cancelled fit may run on.</summary>
    private const double Lingering = 5;

    private string? doubt;

    public IEnumerable<PluginFinding> Findings()
    {
        var problems = new CheckProblems(host);
        var ordinary = problems.Ordinary();
        if (estimator.Regularizer is { } regularizer)
        {
            // Every fit rests on the supergradient, so a wrong one would only fail all the other checks too.
            var slope = Examine("supergradient", CheckProblems.OfManySizes(), sample =>
                SupergradientCheck.Fault(regularizer, sample.Problem, examiner.Settings)
            );
            yield return slope;
            if (slope.Status == "fail")
            {
                yield break;
            }
        }

        yield return Examine("feasibility", ordinary.Concat(problems.Varied()), Feasibility);
        if (doubt is not null)
        {
            yield return examiner.Finding("reports", "warning", doubt);
        }

        yield return Examine("determinism", ordinary, Determinism);
        yield return Examine("unchanged inputs", problems.Ordinary(), UnchangedInputs);
        yield return Examine("scale", ordinary, sample => Scale(sample, 1e-6) ?? Scale(sample, 1e6));
        yield return Examine("column order", ordinary, ColumnOrder);
        if (estimator.Estimator is IBatchEstimator)
        {
            yield return Examine(
                "many targets",
                ordinary.Where(sample => sample.Problem is VectorProblem),
                ManyTargets
            );
        }

        yield return Examine("cancellation", problems.Large(), Cancellation);
        yield return Examine("degenerate problems", problems.Degenerate(), Feasibility);
    }

    private static string? Difference(IEnumerable<double> expected, FitResult actual, string change)
    {
        double worst = expected.Zip(actual.Weights.ToArray(), (a, b) => Math.Abs(a - b)).Max();
        double allowed = actual.Estimate.Eigenvectors.IsEmpty ? Agreement : MatrixAgreement;
        return worst > allowed ? Invariant($"{change} moved a weight by {worst:G3}") : null;
    }

    private PluginFinding Examine(string check, IEnumerable<CheckProblem> samples, Func<CheckProblem, string?> fault) =>
        examiner.Examine(check, samples.Where(sample => estimator.Takes(sample.Problem)), fault);

    private Fitter FitterFor(Estimate? truth, CancellationToken cancellation) =>
        host.FitterFor(
            estimator,
            new FitOptions
            {
                Parameters = examiner.Parameters,
                Truth = truth,
                RecordsIterates = true,
                Cancellation = cancellation,
            }
        );

    private FitResult Fit(CheckProblem sample) =>
        FitterFor(sample.Truth, examiner.Cancellation).Fit(() => sample.Problem);

    private string? Feasibility(CheckProblem sample)
    {
        var fit = Fit(sample);
        doubt ??= fit.Doubts is [var first, ..] ? $"on {sample.Name}: {first}" : null;
        return fit.Status == FitStatus.Limit ? "it did not converge" : null;
    }

    private string? Determinism(CheckProblem sample) =>
        Fit(sample).Weights.Span.SequenceEqual(Fit(sample).Weights.Span)
            ? null
            : "two fits with one seed differ. Draw randomness from context.Seed, and keep no state";

    private string? Scale(CheckProblem sample, double factor) =>
        Difference(
            Fit(sample).Weights.ToArray(),
            Fit(sample.Scaled(factor)),
            Invariant($"multiplying all data by {factor:0e0}")
        );

    // The names and groups move with their columns. A penalty may still go by position, as with a list of costs.
    private string? ColumnOrder(CheckProblem sample)
    {
        if (sample.Reversed() is not { } reversed)
        {
            return null;
        }

        string? fault = Difference(
            Enumerable.Reverse(Fit(sample).Weights.ToArray()),
            Fit(reversed),
            "reversing the columns"
        );
        bool goesByPosition =
            estimator.Regularizer is { } regularizer
            && SupergradientCheck.DiffersByPosition(regularizer, sample.Problem, reversed.Problem, examiner.Settings);
        return goesByPosition ? null : fault;
    }

    private string? UnchangedInputs(CheckProblem sample)
    {
        double[] before = sample.Numbers();
        Fit(sample);
        return before.SequenceEqual(sample.Numbers()) ? null : "it wrote into the problem's data";
    }

    // The response and its negative: a comparison takes its scores from Fit and its weights from FitMany, so the two
    // must agree.
    private string? ManyTargets(CheckProblem sample)
    {
        var loss = (SquaredLoss)((VectorProblem)sample.Problem).Loss;
        var targets = CheckProblems.Matrix(loss.Rows, 2, (i, j) => (1 - (2 * j)) * loss.Response.Span[i]);
        var weights = new double[2 * loss.Components];
        FitterFor(null, examiner.Cancellation).FitMany(loss.Design, targets, weights, _ => { });
        foreach (var (target, own) in weights.Chunk(loss.Components).Index())
        {
            if (Judge.SimplexFault(own, mayBeNegative: false) is { } fault)
            {
                return $"FitMany returned {fault}";
            }

            var alone = sample with
            {
                Problem = new VectorProblem(new SquaredLoss(loss.Design, targets.Column(target).ToArray())),
            };
            if (Difference(own, Fit(alone), "FitMany in place of Fit") is { } difference)
            {
                return difference;
            }
        }

        return null;
    }

    private string? Cancellation(CheckProblem sample)
    {
        var watch = Stopwatch.StartNew();
        try
        {
            FitterFor(sample.Truth, new CancellationToken(canceled: true)).Fit(() => sample.Problem);
        }
        catch (OperationCanceledException)
        {
            // That is the answer of an estimator without a feasible point yet.
        }

        double seconds = watch.Elapsed.TotalSeconds;
        return seconds > Lingering
            ? Invariant($"it ran for {seconds:F0} s after being cancelled. Watch context.Cancellation")
            : null;
    }
}
