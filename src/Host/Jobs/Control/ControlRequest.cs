using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Control;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>Builds a synthetic control, and estimates a treatment's effect. It is <c>simplex control</c>.</summary>
public sealed record ControlRequest : JobRequest<ControlResult>
{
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

    /// <summary>The first treated period, written as the panel writes its periods.</summary>
    public required string Start { get; init; }

    /// <summary>Whether the control may differ from the treated unit by a constant.</summary>
    public bool Intercept { get; init; }

    /// <summary>Whether to run the placebo test even with more than 200 donors.</summary>
    public bool Placebo { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Panel];

    internal override bool TakesLoss => true;

    internal override void Check()
    {
        base.Check();
        ArgumentNullException.ThrowIfNull(Panel);
        ArgumentNullException.ThrowIfNull(Treated);
        ArgumentNullException.ThrowIfNull(Start);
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
        var names = new PanelNames(Unit, Time, Outcome, Treated, Start);
        var panel = Jobs.Control.Panel.Read(Panel.Called(nameof(Panel)), names, Ignore, session.Options.Read);
        return new OneTarget(session, new ControlJob(panel, Intercept, Placebo, session.Options));
    }
}
