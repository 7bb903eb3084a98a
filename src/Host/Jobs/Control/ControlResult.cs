using SparseSimplex.Jobs.Control;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex;

/// <summary>A synthetic control. Its weights are those of the donors.</summary>
public sealed class ControlResult : JobResult
{
    internal ControlResult(Outcome outcome, string[] treated, IReadOnlyList<ControlPeriod> path, int before)
        : base(outcome)
    {
        Treated = treated.Length == 1 ? treated[0] : $"The mean of {treated.Length} units";
        Path = path;
        Start = path[before].Time;
        Effect = path.Skip(before).Average(period => period.Gap);
    }

    /// <summary>The mean gap from the first treated period on.</summary>
    public double Effect { get; }

    /// <summary>
    /// With <see cref="ControlRequest.Intercept"/> or <see cref="ControlMethod.Sdid"/>: the constant that is added to
    /// the donors' mixture.
    /// </summary>
    public double? Intercept { get; internal init; }

    /// <summary>
    /// The share of all units whose gap grows at least as much as the treated one's; or, for
    /// <see cref="ControlMethod.Sdid"/>, whose effect is as large. It is null without a placebo test.
    /// </summary>
    public double? PValue { get; internal init; }

    /// <summary>For <see cref="ControlMethod.Sdid"/>: the deviation of the placebos' effects.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>For <see cref="ControlMethod.Sdid"/>: ζ, whose square weighs the ridge on the weights.</summary>
    public double? Zeta { get; internal init; }

    /// <summary>With <see cref="ControlRequest.Predictors"/>: how each is matched.</summary>
    public IReadOnlyList<PredictorBalance>? Balance { get; internal init; }

    /// <summary>With <see cref="ControlRequest.Conformal"/>: the p-value for no effect in any later period.</summary>
    public double? ConformalPValue { get; internal init; }

    /// <summary>Every period, oldest first.</summary>
    public IReadOnlyList<ControlPeriod> Path { get; }

    internal string Treated { get; }

    internal double Start { get; }

    internal double? Confidence { get; init; }

    /// <summary>What the panel calls its periods and its outcome.</summary>
    internal (string Time, string Outcome) Axes { get; init; }

    /// <summary>For each placebo, its gaps when it is fitted from the others.</summary>
    internal double[][] Placebos { get; init; } = [];

    internal override ResultView View => new ControlView(this);
}

/// <summary>The treated unit and its control in one period.</summary>
public sealed class ControlPeriod
{
    internal ControlPeriod(double time, double actual, double gap)
    {
        Time = time;
        Actual = actual;
        Gap = gap;
    }

    /// <summary>The period as the panel gives it, or in years if it is a date.</summary>
    public double Time { get; }

    /// <summary>The treated unit's outcome.</summary>
    public double Actual { get; }

    /// <summary>The control's outcome.</summary>
    public double Synthetic => Actual - Gap;

    /// <summary>The actual outcome minus the synthetic one.</summary>
    public double Gap { get; }

    /// <summary>For <see cref="ControlMethod.Sdid"/>: the weight of an earlier period.</summary>
    public double? TimeWeight { get; internal init; }

    /// <summary>With <see cref="ControlRequest.Conformal"/>: the p-value for no effect in a later period.</summary>
    public double? PValue => Test?.PValue;

    /// <summary>The least effect that this test does not reject. It may be infinite.</summary>
    public double? Lower => Test?.Lower;

    /// <summary>The greatest such effect.</summary>
    public double? Upper => Test?.Upper;

    /// <summary>The period as the panel writes it.</summary>
    internal string Label { get; init; } = "";

    internal ConformalPeriod? Test { get; init; }
}
