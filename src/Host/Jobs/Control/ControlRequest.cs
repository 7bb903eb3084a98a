using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Control;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>A kind of synthetic control.</summary>
public enum ControlMethod
{
    /// <summary>The classic one, on past outcomes or on predictors.</summary>
    Sc,

    /// <summary>Synthetic difference in differences, which also weighs the earlier periods.</summary>
    Sdid,
}

/// <summary>Builds a synthetic control, and estimates a treatment's effect. It is <c>simplex control</c>.</summary>
public sealed record ControlRequest : JobRequest<ControlResult>
{
    /// <summary>That of the conformal intervals.</summary>
    private const double UsualConfidence = 0.9;

    /// <summary>A table with a row for each unit and period, or a wide one with a column for each unit.</summary>
    public required DataSource Panel { get; init; }

    /// <summary>In a long panel, the column that names the units.</summary>
    public string? Unit { get; init; }

    /// <summary>The column of periods: numbers or dates.</summary>
    public string? Time { get; init; }

    /// <summary>In a long panel, the column of outcomes.</summary>
    public string? Outcome { get; init; }

    /// <summary>The treated unit.</summary>
    public required string Treated { get; init; }

    /// <summary>Further treated units. The mean of all is then treated.</summary>
    public IReadOnlyList<string> AlsoTreated { get; init; } = [];

    /// <summary>The first treated period, written as the panel writes its periods.</summary>
    public required string Start { get; init; }

    /// <summary>Whether the control may differ from the treated unit by a constant.</summary>
    public bool Intercept { get; init; }

    /// <summary>Whether to run the placebo test even with more than 200 donors.</summary>
    public bool Placebo { get; init; }

    /// <summary>Whether to leave the placebo test out, which takes a fit for each donor.</summary>
    public bool NoPlacebo { get; init; }

    /// <summary>The kind of control.</summary>
    public ControlMethod Method { get; init; }

    /// <summary>
    /// Columns whose means are matched in place of the outcomes: <c>COL</c> for all earlier periods, <c>COL:FROM</c>
    /// for one, or <c>COL:FROM..TO</c>.
    /// </summary>
    public IReadOnlyList<string> Predictors { get; init; } = [];

    /// <summary>Whether to add conformal p-values and intervals.</summary>
    public bool Conformal { get; init; }

    /// <summary>The confidence of those intervals. Null is 0.9.</summary>
    public double? Confidence { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Panel];

    internal override bool TakesLoss => true;

    internal override void Check()
    {
        base.Check();
        ArgumentNullException.ThrowIfNull(Panel);
        ArgumentNullException.ThrowIfNull(Treated);
        ArgumentNullException.ThrowIfNull(Start);
        ArgumentNullException.ThrowIfNull(AlsoTreated);
        ArgumentNullException.ThrowIfNull(Predictors);
        Rules.RequireNamed<ControlMethod>("--method", Method);
        Rules.RequireConfidence(Confidence);
        CheckMethod();
        Rules.Refuse("with --placebo", new Setting("--no-placebo", Placebo && NoPlacebo));
        Rules.Refuse("to one table", new Setting("--pair-by", Read.PairBy != Pairing.ByLabelIfAny));
        if (!IsSquared)
        {
            Rules.Refuse(
                $"to the {Loss} loss, since it takes the means off, which is best only for squared errors",
                new Setting("--intercept", Intercept)
            );
        }
    }

    internal override IWorkload Open(JobSession session)
    {
        var names = new PanelNames(Unit, Time, Outcome, [Treated, .. AlsoTreated], Start) { Predictors = Predictors };
        var panel = Jobs.Control.Panel.Read(Panel.Called(nameof(Panel)), names, Ignore, session.Options.Read);
        var study = new Study(
            Method,
            Intercept,
            Placebo || NoPlacebo ? Placebo : null,
            Conformal ? Confidence ?? UsualConfidence : null
        );
        return new OneTarget(session, new ControlJob(panel, study, session.Options, session.Host.Algebra));
    }

    private void CheckMethod()
    {
        if (Method == ControlMethod.Sdid)
        {
            Rules.Refuse("to --method sdid, which always has an intercept", new Setting("--intercept", Intercept));
            Rules.Refuse(
                "to --method sdid, which is defined by squared gaps in the outcomes of all earlier periods",
                new("--predictor", Predictors.Count > 0),
                new("--loss", !IsSquared),
                new("--sigma", Sigma),
                new("--train", Train)
            );
            Rules.Refuse(
                "to --method sdid, whose test is its placebo standard error",
                new Setting("--conformal", Conformal)
            );
        }

        if (Predictors.Count > 0)
        {
            CheckPredictors();
        }

        if (!Conformal)
        {
            Rules.Refuse("without --conformal", new Setting("--confidence", Confidence));
            return;
        }

        Rules.Refuse("with --conformal, which refits on all earlier periods", new Setting("--train", Train));
    }

    private void CheckPredictors()
    {
        if (Predictors.CountBy(text => text).FirstOrDefault(text => text.Value > 1) is { Key: { } twice })
        {
            throw new InvalidInputException($"--predictor names {twice} twice.");
        }

        Rules.Refuse(
            "with --predictor, where the weights are those nearest in the predictors, and only the donors can be chosen",
            new("--loss", !IsSquared),
            new("--max-weight", Limits.MaxWeight < 1),
            new("--min-weight", Limits.MinWeight > 0),
            new("--bounds", Bounds is not null || !Limits.IsUniform)
        );
        Rules.Refuse("with --predictor, which matches levels", new Setting("--intercept", Intercept));
        Rules.Refuse("with --predictor, whose search has no proof", new Setting("--prove", Prove));
        Rules.Refuse(
            "with --predictor, whose means take in the periods that would score the fit",
            new Setting("--train", Train)
        );
        Rules.Refuse(
            "with --predictor, since it must fit the tested periods like the earlier ones",
            new Setting("--conformal", Conformal)
        );
    }
}
