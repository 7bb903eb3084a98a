using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs.Control;

/// <summary>The classic control, on the outcomes of the fitted periods.</summary>
/// <param name="panel">The panel.</param>
/// <param name="training">The fitted periods.</param>
/// <param name="intercept">Whether the control may differ by a constant.</param>
/// <param name="options">The loss and the limits.</param>
internal class OutcomeMatch(Panel panel, int[] training, bool intercept, JobOptions options) : Method(panel, options)
{
    public override string RiskName => Options.Loss.RiskName("mean squared gap") + " before the treatment";

    public override VectorProblem Pose(Cast cast)
    {
        var (design, response) = Outcomes(cast, Panel.MeanOf(cast.Treated), training, training);
        return Pose(cast, Options.Loss.Fitted(design, response));
    }

    // A plugin's function is that of all fitted periods, so that every fold is scored alike.
    public (Problem Training, Problem Scoring) Split(RowSplit split)
    {
        var cast = Panel.Cast;
        var function = Options.Loss.Source is null ? null : LossChoice.FunctionOf(Pose(cast));
        VectorProblem Part(int[] rows)
        {
            var (design, response) = Outcomes(cast, Panel.MeanOf(cast.Treated), rows, split.Training);
            return Pose(cast, Options.Loss.HeldOut(design, response, function));
        }

        return (Part(split.Training), Part(split.Scoring));
    }

    public override Counterfactual Describe(Cast cast, ReadOnlySpan<double> weights)
    {
        double[] gaps = Gaps(cast, weights);
        double level = Level(gaps, training);
        Vectors.Shift(-level, gaps);
        return new Counterfactual(gaps, intercept ? level : null);
    }

    /// <summary>The gaps in some periods, when those are fitted with an effect taken off the last of them.</summary>
    public double[] Residuals(int[] rows, double effect, FollowUp followUp)
    {
        double[] treated = Panel.MeanOf(Panel.Cast.Treated);
        treated[rows[^1]] -= effect;
        var (design, response) = Outcomes(Panel.Cast, treated, rows, rows);
        var fit = followUp.Refit(Pose(Panel.Cast, Options.Loss.Fitted(design, response)));
        return [.. response.Zip(design.Combine(fit.Weights.Span), (actual, synthetic) => actual - synthetic)];
    }

    /// <summary>With an intercept, a series' mean over the fitted periods; else zero.</summary>
    private double Level(ReadOnlyMemory<double> series, int[] fitted) =>
        intercept ? fitted.Average(row => series.Span[row]) : 0;

    private (ColumnMatrix Design, double[] Response) Outcomes(Cast cast, double[] treated, int[] rows, int[] fitted)
    {
        double[] Of(ReadOnlyMemory<double> series)
        {
            double[] values = Vectors.Gather(series.Span, rows);
            Vectors.Shift(-Level(series, fitted), values);
            return values;
        }

        double[] donors = [.. cast.Donors.SelectMany(unit => Of(Panel.Outcomes.Column(unit)))];
        return (new ColumnMatrix(rows.Length, cast.Donors.Length, donors), Of(treated));
    }
}
