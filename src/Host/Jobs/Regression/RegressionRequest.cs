using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Batches;
using SparseSimplex.Jobs.Regression;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>
/// Finds the mixture of some columns that is closest to a target, or to each of many. It is <c>simplex fit</c>.
/// </summary>
public sealed record RegressionRequest : JobRequest<RegressionResult>
{
    /// <summary>A table whose columns are the components and the <see cref="Target"/>.</summary>
    public DataSource? Table { get; init; }

    /// <summary>The column of the table to approximate.</summary>
    public string? Target { get; init; }

    /// <summary>In place of the table: a matrix with a column for each component.</summary>
    public DataSource? Design { get; init; }

    /// <summary>With a design: a column for each target, with the same rows.</summary>
    public DataSource? Response { get; init; }

    /// <summary>The true weights, for the oracle and for the sparsity of <c>iht</c>.</summary>
    public DataSource? Truth { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Table, Design, Response, Truth];

    internal override bool TakesLoss => true;

    internal override IWorkload Open(JobSession session)
    {
        var options = session.Options;
        var data = ReadData(options);
        if (data.Targets.Columns > 1)
        {
            Rules.Refuse("to many targets", new Setting("--truth", Truth));
            return new ManyTargets(session, BatchJob.From(data, options));
        }

        var truth = Truth is null ? null : data.ReadTruth(Truth.Called(nameof(Truth)), options.Read);
        return new OneTarget(session, new RegressionJob(data, options))
        {
            FitOptions = session.FitOptions with { Truth = truth },
        };
    }

    private RegressionData ReadData(JobOptions options)
    {
        if (Table is not null && Target is not null && Design is null && Response is null)
        {
            return RegressionData.FromTable(Table.Called(nameof(Table)), Target, options);
        }

        if (Table is null && Target is null && Design is not null && Response is not null)
        {
            return RegressionData.FromPair(Design.Called(nameof(Design)), Response.Called(nameof(Response)), options);
        }

        throw new InvalidInputException("Give either TABLE and --target COL, or --design X and --response Y.");
    }
}
