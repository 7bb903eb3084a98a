using SparseSimplex.Jobs.Regression;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Batches;

/// <summary>Many targets to fit with one design.</summary>
internal sealed record BatchJob(Observations Design, string[] Names, Targets Targets, JobOptions Options)
{
    /// <summary>Makes the job's own kind of result.</summary>
    public required Func<Outcome, JobResult> Interpret { get; init; }

    public RowLayout Rows => new(Targets.Count, Targets.Names, Names);

    public bool InTimeOrder { get; init; }

    /// <summary>Whether targets far outside the design's range suggest a missing <c>--scale</c>.</summary>
    public bool ExpectsLikeScales { get; init; }

    public string RiskName => Options.Loss.RiskName();

    public static BatchJob From(RegressionData data, JobOptions options)
    {
        var design = data.Components;
        var columns = data.Targets;
        var targets = new Targets(columns.Columns, 1, columns.Rows, (columns.Rows, 0, 1), Targets.From(columns.Values))
        {
            Names = columns.HasHeader ? columns.Names : null,
        };
        return new BatchJob(new Observations(design.Rows, design.Values), design.Names, targets, options)
        {
            InTimeOrder = design.IsDated,
            Interpret = outcome => new RegressionResult(outcome, columns.Names),
        };
    }

    /// <summary>A problem with the job's kind, limits and names. No target is needed for those.</summary>
    public VectorProblem Specimen() =>
        Options.Pose(new SquaredLoss(Design.ToMatrix(), new double[Design.Rows]), Names, InTimeOrder);

    /// <exception cref="DeclinedException">The loss cannot take this target.</exception>
    public VectorProblem Pose(ColumnMatrix design, ReadOnlyMemory<double> target) => Pose(LossOn(design, target));

    public VectorProblem Pose(Loss loss) => Options.Pose(loss, Names, InTimeOrder);

    // One target that the loss cannot take, such as a pixel with a negative count, must not cost the others.
    private Loss LossOn(ColumnMatrix design, ReadOnlyMemory<double> target)
    {
        try
        {
            return Options.Loss.Fitted(design, target);
        }
        catch (InvalidInputException fault)
        {
            throw new DeclinedException(fault.Message);
        }
    }
}
