using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs.Control;

/// <summary>How a control is built and tested.</summary>
/// <param name="Method">The kind of control.</param>
/// <param name="Intercept">Whether it may differ from the treated unit by a constant.</param>
/// <param name="Placebo">Whether to run the placebo test. Null leaves that to the number of donors.</param>
/// <param name="Confidence">That of the conformal intervals, or null for none.</param>
internal sealed record Study(ControlMethod Method, bool Intercept, bool? Placebo, double? Confidence);

/// <summary>
/// <c>simplex control</c>: the mixture of untreated units that tracks the treated one before its treatment.
/// </summary>
internal sealed class ControlJob : Job
{
    /// <summary>The placebo test takes a fit per donor, so for more than this it must be asked for.</summary>
    private const int MostUnaskedPlacebos = 200;

    private readonly Panel panel;
    private readonly Study study;
    private readonly Method method;

    public ControlJob(Panel panel, Study study, JobOptions options, ILinearAlgebra algebra)
    {
        this.panel = panel;
        this.study = study;
        var split = RowSplit.At(options.TrainingRows(panel.Before, "periods before the treatment"), panel.Before);
        int checkedRows = study.Confidence is null ? panel.Before : panel.Times.Length;
        options.RequireRange(panel.Outcomes.SelectRows(Enumerable.Range(0, checkedRows)), areResponses: false);
        method = (study.Method, panel.Predictors.Count) switch
        {
            (ControlMethod.Sdid, _) => new DifferenceInDifferences(panel, options, algebra),
            (_, > 0) => new PredictorMatch(panel, options, algebra),
            _ => new OutcomeMatch(panel, split.Training, study.Intercept, options),
        };
        HeldOut = split.Scoring.Length > 0 ? Split(split).Scoring : null;
    }

    public override IReadOnlyList<string> Names => method.Names;

    public override string RiskName => method.RiskName;

    public override string ScoreName => method is DifferenceInDifferences ? "variance of the gap" : RiskName;

    public override bool SeeksLowestRisk => method is not PredictorMatch;

    public override string? ScoringObstacle =>
        method is PredictorMatch ? "The predictors take in the periods that would score the fits" : null;

    public override Problem Pose() => method.Pose(panel.Cast);

    public override (Problem Training, Problem Scoring) Split(RowSplit split) =>
        method is OutcomeMatch outcomes ? outcomes.Split(split) : base.Split(split);

    public override Solution Solve(Fitter fitter, Func<Problem> pose, int repeats = 1) =>
        method.Solve(fitter, panel.Cast, pose, repeats);

    public override void Review(Fitter fitter, FitResult fit, Problem problem)
    {
        if (SeeksLowestRisk)
        {
            base.Review(fitter, fit, problem);
        }
    }

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        var (gaps, intercept, timeWeights) = method.Describe(panel.Cast, fit.Weights.Span);
        var placebos = Placebos(followUp);
        var conformal = study.Confidence is { } level
            ? new ConformalTest(panel, (OutcomeMatch)method, level, followUp)
            : null;
        var tests = conformal?.Periods(gaps);
        double[] actual = panel.MeanOf(panel.Cast.Treated);
        var path = gaps.Select(
            (gap, row) =>
                new ControlPeriod(panel.Times[row], actual[row], gap)
                {
                    Label = panel.Outcomes.Labels!.Text(row),
                    TimeWeight = row < panel.Before ? timeWeights?[row] : null,
                    Test = row < panel.Before ? null : tests?[row - panel.Before],
                }
        );
        var sdid = method as DifferenceInDifferences;
        return new ControlResult(outcome, panel.NamesOf(panel.Cast.Treated), [.. path], panel.Before)
        {
            Axes = (panel.Outcomes.Labels!.Heading, panel.OutcomeName),
            Intercept = intercept,
            PValue = sdid is null ? placebos?.PValueOfGrowth(gaps, followUp.Note) : placebos?.PValueOfEffect(gaps),
            StandardError = sdid is null ? null : placebos?.StandardError,
            Zeta = sdid?.Zeta(panel.Cast),
            Balance = (method as PredictorMatch)?.Balance(fit),
            ConformalPValue = conformal?.Joint(),
            Confidence = study.Confidence,
            Placebos = placebos?.Gaps ?? [],
        };
    }

    private PlaceboTest? Placebos(FollowUp followUp)
    {
        if (panel.Cast.Donors.Length > MostUnaskedPlacebos && study.Placebo is null)
        {
            followUp.Note($"With over {MostUnaskedPlacebos} donors, the placebo test runs only with --placebo.");
            return null;
        }

        return study.Placebo == false ? null : PlaceboTest.Run(panel, method, followUp);
    }
}
