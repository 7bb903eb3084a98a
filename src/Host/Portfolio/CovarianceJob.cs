using SparseSimplex.Fitting;
using SparseSimplex.Formats;
using SparseSimplex.Jobs;
using SparseSimplex.Tables;

namespace SparseSimplex.Portfolio;

/// <summary><c>simplex portfolio</c> on a given covariance matrix and mean returns.</summary>
internal sealed class CovarianceJob : PortfolioJob
{
    private readonly ColumnMatrix covariance;
    private readonly double[]? means;

    public CovarianceJob(string path, string? meanPath, Goals goals, JobOptions options, ILinearAlgebra algebra)
        : base(goals, options)
    {
        var frame = TableReader.ReadNumbers(path, options.Read);
        if (frame.Rows != frame.Columns)
        {
            throw new InvalidInputException($"{path} has {frame.Rows} rows and {frame.Columns} columns of numbers, and a covariance is square.");
        }

        string[] names = frame.HasHeader ? frame.Names : frame.RowLabels ?? frame.Names;
        bool areNamed = frame.HasHeader || frame.RowLabels is not null;
        if (frame is { HasHeader: true, RowLabels: { } labels } && !labels.All(CellNumbers.IsNumber))
        {
            frame = frame.SelectRows(Naming.Match(names, $"the header of {path}", labels, $"the first column of {path}"));
        }

        int[] kept = Naming.Without(names, options.Ignored, path);
        means = meanPath is null ? null : Vectors.Gather(TableReader.ReadVector(meanPath, options.Read, names, areNamed, path), kept);
        Names = [.. kept.Select(asset => names[asset])];
        try
        {
            covariance = new QuadraticLoss(new(kept.Length, kept.Length, frame.SelectRows(kept).SelectColumns(kept).Values), new double[kept.Length]).Quadratic;
            Convexity.Require(covariance, algebra);
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException($"{path}: {fault.Message}", fault);
        }
    }

    public override IReadOnlyList<string> Names { get; }

    protected override ReadOnlyMemory<double> Means => means;

    public override IEnumerable<Statistic> Describe(FitResult result, FollowUp followUp)
    {
        var weights = result.Weights.Span;
        double variance = Math.Max(0, Vectors.Dot(weights, covariance.Combine(weights)));
        return new Performance(Vectors.Dot(means, weights), Math.Sqrt(variance)).InSample().Skip(means is null ? 1 : 0).Concat(base.Describe(result, followUp));
    }

    protected override Problem PoseFor(double? minReturn) => Options.Pose(
        new QuadraticLoss(covariance, means?.Select(mean => Goals.Tau * mean / 2).ToArray() ?? new double[Names.Count]),
        inTimeOrder: false,
        minReturn is { } minimum ? new LinearFloor(means, minimum) : null);
}
