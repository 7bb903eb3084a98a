using SparseSimplex.Formats;
using SparseSimplex.Tables;

namespace SparseSimplex.Jobs;

/// <summary>The components and the targets of <c>simplex fit</c>, with their rows in one order.</summary>
internal sealed class RegressionData
{
    private RegressionData(Frame components, Frame targets, bool isLogistic)
    {
        if (isLogistic && targets.Values.Span.IndexOfAnyExcept(0, 1, -1) is >= 0 and var at)
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"{targets.Place(at % targets.Rows, at / targets.Rows)}: the logistic loss takes the labels 1 and 0 (or −1), not {targets.Values.Span[at]}."));
        }

        (Components, Targets, IsLogistic) = (components, targets, isLogistic);
    }

    public Frame Components { get; }

    public Frame Targets { get; }

    public bool IsLogistic { get; }

    public static RegressionData FromTable(string path, string target, bool isLogistic, JobOptions options)
    {
        var frame = new FrameBuilder(TableReader.Read(path, options.Read), options.Read) { Ignored = options.Ignored, Required = (target, "--target") }.Build();
        int column = frame.Find(target, "--target");
        return new RegressionData(frame.Without(column), frame.SelectColumns([column]), isLogistic);
    }

    public static RegressionData FromPair(string designPath, string responsePath, bool isLogistic, JobOptions options)
    {
        var (design, response) = TableReader.ReadBeside(new FrameBuilder(TableReader.Read(designPath, options.Read), options.Read) { Ignored = options.Ignored }.Build(), responsePath, options.Read);
        return new RegressionData(design, response, isLogistic);
    }

    /// <summary>Reads the true weights, for the oracles.</summary>
    public Estimate ReadTruth(string path, ReadOptions options)
    {
        double[] weights = TableReader.ReadVector(path, options, Components.Names, Components.HasHeader, Components.Source);
        return Vectors.IndexOfNegative(weights) < 0 && Math.Abs(weights.Sum() - 1) < 1e-3
            ? new Estimate(weights, FitStatus.Stationary)
            : throw new InvalidInputException($"{path}: the true weights must be non-negative and sum to 1.");
    }
}
