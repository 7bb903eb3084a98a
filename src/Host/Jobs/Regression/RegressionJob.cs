using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Regression;

/// <summary><c>simplex fit</c>: the mixture of some columns that is closest to another.</summary>
internal sealed class RegressionJob : Job
{
    private readonly RegressionData data;
    private readonly JobOptions options;
    private readonly Observations design;

    public RegressionJob(RegressionData data, JobOptions options)
    {
        var all = new Observations(data.Components.Rows, data.Components.Values);
        this.data = data;
        this.options = options;
        design = all.Slice(0, options.TrainingRows(all.Rows, $"rows of {data.Components.Source}"));
        if (design.Rows < all.Rows)
        {
            var later = all.Slice(design.Rows, all.Rows).ToMatrix();
            HeldOut = Pose(options.Loss.HeldOut(later, data.Targets.Values[design.Rows..], Pose));
        }
    }

    public override IReadOnlyList<string> Names => data.Components.Names;

    public override string RiskName => options.Loss.RiskName();

    public override Problem Pose() => Pose(options.Loss.Fitted(design.ToMatrix(), data.Targets.Values[..design.Rows]));

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp) =>
        new RegressionResult(outcome, data.Targets.Names);

    private VectorProblem Pose(Loss loss) => options.Pose(loss, Names, data.Components.IsDated);
}
