using SparseSimplex.Files;
using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Regression;

/// <summary>The components and the targets of <c>simplex fit</c>, with their rows in one order.</summary>
internal sealed class RegressionData
{
    private RegressionData(Frame components, Frame targets, JobOptions options)
    {
        options.RequireRange(components, areResponses: false);
        options.RequireRange(targets, areResponses: true);
        Components = components;
        Targets = targets;
    }

    public Frame Components { get; }

    public Frame Targets { get; }

    public static RegressionData FromTable(DataSource source, string target, JobOptions options)
    {
        var frame = TableReader.ReadNumbers(
            source,
            options.Read,
            new Request { Ignored = options.Ignored, Required = new(target, "--target") }
        );
        int column = frame.Find(target, "--target");
        return new RegressionData(frame.Without(column), frame.SelectColumns([column]), options);
    }

    public static RegressionData FromPair(DataSource designSource, DataSource responseSource, JobOptions options)
    {
        Table design = TableReader.Read(designSource, options.Read);
        Table response = TableReader.Read(responseSource, options.Read);
        var pair = FramePair.Align(design, new Request { Ignored = options.Ignored }, response, options.Read);
        return new RegressionData(pair.First, pair.Second, options);
    }

    /// <summary>Reads the true weights, for the oracles.</summary>
    public Estimate ReadTruth(DataSource source, ReadOptions options)
    {
        var components = new Side(
            Components.Source,
            Components.Columns,
            Components.HasHeader ? RowLabels.OfNames("component", Components.Names) : null
        )
        {
            Unpaired = "The true weight is 0 for",
        };
        var (named, listed) = NamedVector.Read(TableReader.Read(source, options), components, options);

        // A component that the file does not name has no weight.
        var weights = new double[Components.Columns];
        for (int i = 0; i < named.Length; i++)
        {
            weights[named[i]] = listed[i];
        }

        if (Vectors.IndexOfNegative(weights) < 0 && Math.Abs(weights.Sum() - 1) < 1e-3)
        {
            return new Estimate(weights, FitStatus.Stationary);
        }

        throw new InvalidInputException($"{source}: the true weights must be non-negative and sum to 1.");
    }
}
