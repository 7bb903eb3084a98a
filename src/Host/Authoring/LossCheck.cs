using SparseSimplex.Fitting;
using SparseSimplex.Plugins;
using static System.FormattableString;

namespace SparseSimplex.Authoring;

/// <summary>
/// Tests that a loss is convex, that its derivatives belong to it, and that fits under it end in a proof.
/// </summary>
internal sealed class LossCheck(SimplexHost host, Loaded<ILoss> loss, Examiner examiner)
{
    /// <summary>
    /// A curvature is compared with the slope's rise over this share of the residual, and may be so far off.
    /// </summary>
    private const double Step = 1e-4;
    private const double Agreement = 0.01;

    /// <summary>Residuals from well inside the usual one to a gross outlier.</summary>
    private static readonly double[] Reaches = [0.7, 1, 5, 30];

    private LossChoice Choice => new(loss, examiner.Parameters, host.Algebra, examiner.Cancellation);

    public IEnumerable<PluginFinding> Findings()
    {
        var problems = new CheckProblems(host);
        static bool IsVector(CheckProblem sample) => sample.Problem is VectorProblem;
        CheckProblem[] ordinary = [.. problems.Ordinary().Where(IsVector)];
        var shape = examiner.Examine("slope", ordinary, Shape);
        yield return shape;
        if (shape.Status == "fail")
        {
            yield break;
        }

        yield return examiner.Examine("curvature", ordinary, Curvature);
        yield return examiner.Examine("certified fits", ordinary, Proof);
        yield return examiner.Examine("determinism", ordinary, Determinism);
        yield return examiner.Examine("selection", ordinary, sample =>
            Fit(sample, "neg-l2").Status == FitStatus.Limit ? "a path did not converge" : null
        );
        yield return examiner.Examine("degenerate problems", problems.Degenerate().Where(IsVector), Proof);
    }

    /// <summary>A number of the real line, moved into the function's range.</summary>
    private static double IntoRange(double number, LossFunction function) =>
        (double.IsFinite(function.Minimum), double.IsFinite(function.Maximum)) switch
        {
            (true, true) => double.Lerp(function.Minimum, function.Maximum, 1 / (1 + Math.Exp(-number))),
            (true, false) => function.Minimum + Math.Exp(number),
            (false, true) => function.Maximum - Math.Exp(-number),
            _ => number,
        };

    private PointwiseLoss Pose(CheckProblem sample)
    {
        var choice = Choice;
        var data = (SquaredLoss)((VectorProblem)sample.Problem).Loss;
        var design = CheckProblems.Matrix(data.Rows, data.Components, (i, j) =>
            IntoRange(data.Design[i, j], choice.Specimen)
        );
        double[] response = [.. data.Response.ToArray().Select(value => IntoRange(value, choice.Specimen))];
        return (PointwiseLoss)choice.Fitted(design, response);
    }

    private FitResult Fit(CheckProblem sample, string estimator)
    {
        var problem = new VectorProblem(Pose(sample));
        return host.FitterFor(
                host.Catalog.Find(estimator, problem),
                new FitOptions { Cancellation = examiner.Cancellation }
            )
            .Fit(() => problem);
    }

    private string? Shape(CheckProblem sample)
    {
        var posed = Pose(sample);
        var faults = posed
            .Response.ToArray()
            .SelectMany(response => Reaches.Select(reach => LossShape.Fault(posed.Function, response, reach)));
        return faults.FirstOrDefault(fault => fault is not null);
    }

    private string? Curvature(CheckProblem sample)
    {
        var posed = Pose(sample);
        var function = posed.Function;
        if (function.Curvature is null)
        {
            return null;
        }

        for (int row = 0; row < posed.Rows; row++)
        {
            double response = posed.Response.Span[row];
            double prediction = double.Lerp(response, posed.Design[row, 0], Math.Pow(0.1, row % 3));
            double step = Step * Math.Abs(prediction - response);
            double below = function.MeanCurvature(prediction - step, response, step);
            double above = function.MeanCurvature(prediction + step, response, step);
            double given = function.Curvature(prediction, response);
            double slack = (Agreement * Math.Max(below, above)) + Step;
            if (!(given >= Math.Min(below, above) - slack && given <= Math.Max(below, above) + slack))
            {
                return Invariant(
                    $"Curvature is {given:G6} at the prediction {prediction:G6} and the response {response:G6}, where the slope rises at the rate {above:G6}. Correct it, or leave it out"
                );
            }
        }

        return null;
    }

    private string? Proof(CheckProblem sample) =>
        Fit(sample, "erm") is { Status: not FitStatus.Optimal } fit
            ? Invariant($"the fit ended without a proof, at a gap of {fit.Gap:G3}")
            : null;

    private string? Determinism(CheckProblem sample) =>
        Fit(sample, "erm").Weights.Span.SequenceEqual(Fit(sample, "erm").Weights.Span)
            ? null
            : "two fits differ. Keep no state, and draw nothing at random";
}
