using SparseSimplex.Files;
using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Mixture;

/// <summary>
/// <c>simplex mixture</c>: the proportions under which the observations are most likely. With models' held-out
/// likelihoods, that is stacking.
/// </summary>
internal sealed class MixtureJob : Job
{
    private readonly JobOptions options;
    private readonly Observations likelihoods;
    private readonly ReadOnlyMemory<double> rowWeights;
    private readonly bool areLogarithms;
    private readonly bool inTimeOrder;

    public MixtureJob(DataSource source, bool areLogarithms, DataSource? rowCounts, JobOptions options)
    {
        var request = new Request(areLogarithms ? Subject.LogLikelihoods : Subject.Values)
        {
            Ignored = options.Ignored,
        };
        var table = TableReader.Read(source, options.Read);
        var pair = rowCounts is null
            ? null
            : FramePair.Align(table, request, ReadCounts(rowCounts, options.Read), options.Read);
        var frame = pair?.First ?? new FrameBuilder(request, options.Read).Build(table);
        ReadOnlyMemory<double> weights = default;
        if (pair?.Second is { } counts)
        {
            if (counts.Columns != 1)
            {
                throw new InvalidInputException(
                    $"{rowCounts} has {counts.Columns} columns of numbers, and the row weights are one."
                );
            }

            weights = counts.Values;
            RefuseNegative(counts, "a row's weight", "");
        }

        if (!areLogarithms)
        {
            RefuseNegative(frame, "a likelihood", " If the file holds log-likelihoods, give --log.");
        }

        RefuseImpossibleRows(frame, weights.Span, areLogarithms ? -1e100 : 1e-290);
        var all = new Observations(frame.Rows, frame.Values);
        int training = options.TrainingRows(all.Rows, $"rows of {source}");
        int cut = weights.IsEmpty ? 0 : training;
        this.options = options;
        this.areLogarithms = areLogarithms;
        inTimeOrder = frame.IsDated;
        Names = frame.Names;
        likelihoods = all.Slice(0, training);
        rowWeights = weights[..cut];
        HeldOut = training < all.Rows ? Pose(all.Slice(training, all.Rows), weights[cut..]) : null;
    }

    public override IReadOnlyList<string> Names { get; }

    public override string RiskName => "negative mean log-likelihood";

    public override Problem Pose() => Pose(likelihoods, rowWeights);

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp) =>
        new MixtureResult(outcome);

    private static Table ReadCounts(DataSource source, ReadOptions options) =>
        TableReader.Read(source, options, search => search with { HoldsCounts = true });

    private static void RefuseNegative(Frame frame, string what, string advice)
    {
        if (Vectors.IndexOfNegative(frame.Values.Span) is >= 0 and var at)
        {
            throw new InvalidInputException(
                FormattableString.Invariant(
                    $"{frame.Place(at % frame.Rows, at / frame.Rows)}: {what} cannot be {frame.Values.Span[at]}.{advice}"
                )
            );
        }
    }

    private static void RefuseImpossibleRows(Frame frame, ReadOnlySpan<double> weights, double least)
    {
        for (int row = 0; row < frame.Rows; row++)
        {
            int column = 0;
            while (column < frame.Columns && frame[row, column] < least)
            {
                column++;
            }

            if (column == frame.Columns && (weights.IsEmpty || weights[row] > 0))
            {
                throw new InvalidInputException(
                    $"{frame.Place(row, 0)}: this row has no likelihood under any component. If its values underflowed, give their logarithms with --log."
                );
            }
        }
    }

    private VectorProblem Pose(Observations rows, ReadOnlyMemory<double> weights) =>
        options.Pose(
            areLogarithms
                ? MixtureLoss.FromLogarithms(new(rows.Values.Span, rows.Rows, rows.Columns), weights)
                : new MixtureLoss(rows.ToMatrix(), weights),
            Names,
            inTimeOrder
        );
}
