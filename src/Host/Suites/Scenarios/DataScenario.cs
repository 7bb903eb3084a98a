using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Tables;
using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Portfolio;
using SparseSimplex.Jobs.Regression;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Suites.Scenarios;

/// <summary>A study's data file, the column to fit in a table, and the file of groups.</summary>
internal readonly record struct StudyFiles(string? Data, string? Target, string? Groups);

/// <summary>
/// A user's own file, with some rows held out: a portfolio's prices, or a table with a target column.
/// </summary>
internal sealed class DataScenario(string id, StudyFiles files, Action<string>? note) : IScenario
{
    public const string PortfolioId = "portfolio";
    public const string TableId = "table";

    private static readonly Parameter<int?> Train = Parameter.OptionalCount(
        "train",
        2,
        int.MaxValue,
        "Fit on so many leading rows. Unset, a quarter is held out: the latest of a series, or else random ones."
    );

    private static readonly Parameter<int?> MaxNonzero = Parameter.OptionalCount(
        "max-nonzero",
        1,
        int.MaxValue,
        "At most this many weights."
    );

    private static readonly Parameter<double> MaxWeight = Parameter.Number(
        "max-weight",
        1,
        0,
        1,
        "A cap on each weight."
    );

    private static readonly Parameter<double> Tau = Parameter.Number(
        "tau",
        0,
        0,
        double.MaxValue,
        "The weight of the mean return against the variance."
    );

    private readonly Lazy<Job> job = new(() => Read(id, files, note));

    public string Id => id;

    public string Description =>
        id == PortfolioId ? "Your prices, with the latest returns held out" : "Your table, with some rows held out";

    public IReadOnlyList<Parameter> Parameters =>
        [Train, MaxNonzero, MaxWeight, .. id == PortfolioId ? [Tau] : Array.Empty<Parameter>()];

    /// <summary>Whether every trial of the cell gets the same rows.</summary>
    public bool RepeatsItself(Settings cell) => cell.Get(Train) is not null || job.Value.Pose().InTimeOrder;

    public Instance Generate(Settings cell, Random random)
    {
        var read = (VectorProblem)job.Value.Pose();
        var whole = new VectorProblem(
            read.Loss is MeanVarianceLoss prices ? new MeanVarianceLoss(prices.Returns, cell.Get(Tau)) : read.Loss
        )
        {
            InTimeOrder = read.InTimeOrder,
            Names = read.Names,
            Groups = read.Groups,
            Limits = new WeightLimits { MaxNonzero = cell.Get(MaxNonzero), MaxWeight = cell.Get(MaxWeight) },
        };
        int training = new JobOptions { Train = cell.Get(Train) }.TrainingRows(
            whole.Rows,
            $"rows of {files.Data}",
            cell.Get(Train) is null ? RowSplit.FewestRows : 2
        );
        var split = training < whole.Rows ? RowSplit.At(training, whole.Rows) : RowSplit.Holdout(whole, random.Next());
        var test = (VectorProblem)whole.SelectRows(split.Scoring);
        return new Instance(whole.SelectRows(split.Training))
        {
            Test = test,
            Metrics = test.Loss is MeanVarianceLoss later
                ? estimate => new Dictionary<string, double>
                {
                    ["sharpe"] = new PortfolioPerformance(later.Returns.Combine(estimate.Weights.Span)).Sharpe,
                }
                : null,
        };
    }

    private static Job Read(string id, StudyFiles files, Action<string>? note)
    {
        var (path, target, groups) = files;
        if (path is null)
        {
            throw new InvalidInputException("It needs a file. Give --data FILE, or the key data in the suite.");
        }

        if (id == TableId && target is null)
        {
            throw new InvalidInputException(
                "It needs a column to fit. Give --target COL, or the key target in the suite."
            );
        }

        // The reader advises options that only the commands for single fits have.
        static string ForSuites(string text) =>
            text.Contains(" --", StringComparison.Ordinal)
                ? $"{text} (A suite takes no options for reading, so change the file instead.)"
                : text;
        var options = new JobOptions
        {
            Read = new ReadOptions
            {
                Note = text => note?.Invoke(ForSuites(text)),
                Warn = text => note?.Invoke(ForSuites(text)),
            },
        };
        try
        {
            options = options with { Groups = groups is null ? null : new GroupTable(groups, options.Read) };
            Job job =
                id == PortfolioId
                    ? new HistoryJob(path, new History(), new Goals(), options)
                    : new RegressionJob(RegressionData.FromTable(path, target!, options), options);
            options.Groups?.Compare(job.Names, options.Read.Note);
            return job;
        }
        catch (InvalidInputException fault) when (!fault.Message.Contains("--target", StringComparison.Ordinal))
        {
            throw new InvalidInputException(ForSuites(fault.Message), fault);
        }
    }
}
