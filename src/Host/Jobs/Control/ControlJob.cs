using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// <c>simplex control</c>: the mixture of untreated units that tracks the treated one before its treatment.
/// </summary>
internal sealed class ControlJob : Job
{
    /// <summary>The placebo test takes a fit per donor, so for more than this it must be asked for.</summary>
    private const int MostUnaskedPlacebos = 200;

    private readonly Panel panel;
    private readonly JobOptions options;
    private readonly bool intercept;
    private readonly bool placebo;
    private readonly int[] donors;
    private readonly int[] training;

    public ControlJob(Panel panel, bool intercept, bool placebo, JobOptions options)
    {
        this.panel = panel;
        this.options = options;
        this.intercept = intercept;
        Names = panel.Outcomes.Without(panel.Treated).Names;
        donors = [.. Enumerable.Range(0, panel.Outcomes.Columns).Where(unit => unit != panel.Treated)];
        this.placebo = donors.Length > 1 && (placebo || donors.Length <= MostUnaskedPlacebos);
        var split = RowSplit.At(options.TrainingRows(panel.Before, "periods before the treatment"), panel.Before);
        training = split.Training;
        options.RequireRange(panel.Outcomes.SelectRows([.. Enumerable.Range(0, panel.Before)]), areResponses: false);
        HeldOut = split.Scoring.Length > 0 ? Split(split).Scoring : null;
    }

    public override IReadOnlyList<string> Names { get; }

    public override string RiskName => options.Loss.RiskName("mean squared gap") + " before the treatment";

    public override Problem Pose() => Pose(panel.Treated, donors, training);

    // A plugin's function is that of all fitted periods, so that every fold is scored alike.
    public override (Problem Training, Problem Scoring) Split(RowSplit split)
    {
        var function = options.Loss.Source is null ? null : LossChoice.FunctionOf(Pose());
        VectorProblem Part(int[] rows)
        {
            var (design, response) = Outcomes(panel.Treated, donors, rows, split.Training);
            return options.Pose(options.Loss.HeldOut(design, response, function), Names, inTimeOrder: true);
        }

        return (Part(split.Training), Part(split.Scoring));
    }

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        double[] gaps = Gaps(panel.Treated, donors, fit.Estimate);
        double[][]? others = placebo ? Placebos(followUp) : null;
        var path = gaps.Select(
            (gap, row) => new ControlPeriod(panel.Times[row], panel.Outcomes[row, panel.Treated], gap)
        );
        double donorLevel = donors.Select((donor, j) => fit.Weights.Span[j] * Level(donor, training)).Sum();
        return new ControlResult(outcome, panel.Outcomes.Names[panel.Treated], [.. path], panel.Before)
        {
            Intercept = intercept ? Level(panel.Treated, training) - donorLevel : null,
            PValue = others is null ? null : new PlaceboTest(panel).PValue(gaps, others, followUp.Note),
            Placebos = others ?? [],
        };
    }

    /// <summary>With an intercept, a unit's mean over the fitted periods; else zero.</summary>
    private double Level(int unit, int[] fitted) => intercept ? fitted.Average(row => panel.Outcomes[row, unit]) : 0;

    private VectorProblem Pose(int treated, int[] others, int[] rows)
    {
        var (design, response) = Outcomes(treated, others, rows, rows);
        string[] names = Array.ConvertAll(others, unit => panel.Outcomes.Names[unit]);
        var own =
            options.Limits.IsUniform || others == donors
                ? options
                : options with
                {
                    Limits = options.Limits.Among([.. others.Select(unit => Array.IndexOf(donors, unit))]),
                };
        return own.Pose(options.Loss.Fitted(design, response), names, inTimeOrder: true);
    }

    private (ColumnMatrix Design, double[] Response) Outcomes(int treated, int[] others, int[] rows, int[] fitted)
    {
        double[] Of(int unit)
        {
            double level = Level(unit, fitted);
            return Array.ConvertAll(rows, row => panel.Outcomes[row, unit] - level);
        }

        return (new ColumnMatrix(rows.Length, others.Length, others.SelectMany(Of).ToArray()), Of(treated));
    }

    private double[] Gaps(int treated, int[] others, Estimate estimate)
    {
        var (design, response) = Outcomes(treated, others, [.. Enumerable.Range(0, panel.Times.Length)], training);
        return [.. response.Zip(design.Combine(estimate.Weights.Span), (actual, synthetic) => actual - synthetic)];
    }

    /// <summary>
    /// The gaps of each donor, when it is fitted from the other donors; or null if the estimator cannot do that for
    /// all.
    /// </summary>
    private double[][]? Placebos(FollowUp followUp)
    {
        var paths = new double[donors.Length][];
        try
        {
            followUp.Repeat("placebo", donors.Length, i =>
            {
                int[] others = [.. donors.Where(donor => donor != donors[i])];
                paths[i] = Gaps(donors[i], others, followUp.Refit(Pose(donors[i], others, training)).Estimate);
            });
            return paths;
        }
        catch (Exception refusal) when (refusal is DeclinedException or InvalidInputException)
        {
            followUp.Note($"There is no placebo test, since a donor could not be fitted: {refusal.Message}");
            return null;
        }
    }
}
