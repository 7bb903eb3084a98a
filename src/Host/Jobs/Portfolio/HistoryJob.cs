using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>How a history is used.</summary>
/// <param name="Kind">What the file holds.</param>
/// <param name="Track">A column to follow, in place of minimising the variance.</param>
/// <param name="Shrinks">Whether to shrink the covariance, as Ledoit and Wolf do.</param>
/// <param name="Step">The periods between two fits of a walk-forward test.</param>
internal sealed record History(SeriesKind Kind = default, string? Track = null, bool Shrinks = false, int? Step = null);

/// <summary><c>simplex portfolio</c> on a history of prices or returns.</summary>
internal sealed class HistoryJob : PortfolioJob
{
    private readonly History history;
    private readonly Observations all;
    private readonly Observations fitted;

    // The returns of the tracked column, if there is one.
    private readonly ReadOnlyMemory<double> index;

    public HistoryJob(DataSource source, History history, Goals goals, JobOptions options)
        : base(goals, options)
    {
        var frame = ReturnSeries.Read(source, history.Kind, history.Track, options);
        if (history.Track is { } name)
        {
            int column = frame.Find(name, "--track");
            index = ReturnSeries.Returns(frame.SelectColumns([column]), history.Kind).Values;
            frame = frame.Without(column);
        }

        this.history = history;
        all = ReturnSeries.Returns(frame, history.Kind);
        Names = frame.Names;
        fitted = all.Slice(0, options.TrainingRows(all.Rows, $"returns of {source}", fewest: 2));
        HeldOut = fitted.Rows < all.Rows ? PoseHeldOut(all.Slice(fitted.Rows, all.Rows).ToMatrix()) : null;
    }

    public override IReadOnlyList<string> Names { get; }

    public override string RiskName =>
        history.Track is null ? base.RiskName : Options.Loss.RiskName("mean squared tracking error");

    protected override ReadOnlyMemory<double> Means => fitted.ToMatrix().Means();

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        double[] returns = all.ToMatrix().Combine(fit.Weights.Span);
        var inSample = new PortfolioPerformance(returns.AsSpan(0, fitted.Rows));
        var walk = history.Step is { } step ? WalkForward(step, followUp) : null;
        return new PortfolioResult(outcome)
        {
            Return = inSample.Return,
            Volatility = inSample.Volatility,
            Shrinkage = history.Shrinks ? MeanVarianceLoss.Shrunk(fitted.ToMatrix(), 0).Shrinkage : null,
            Test = HeldOut is null ? null : OutOfSample(returns[fitted.Rows..]),
            Walk = walk?.Performance,
            Turnover = walk?.Turnover,
            Frontier = TraceFrontier(fit, followUp),
        };
    }

    protected override Problem PoseFor(double? minReturn) => Pose(fitted, 0, minReturn);

    private VectorProblem Pose(Observations returns, int start, double? minReturn)
    {
        var matrix = returns.ToMatrix();
        Loss loss = (history.Track, history.Shrinks) switch
        {
            (not null, _) => Options.Loss.Fitted(matrix, index.Slice(start, returns.Rows)),
            (_, true) => MeanVarianceLoss.Shrunk(matrix, Goals.Tau),
            _ => new MeanVarianceLoss(matrix, Goals.Tau),
        };
        return Options.Pose(
            loss,
            Names,
            inTimeOrder: true,
            minReturn is { } minimum ? LinearFloor.OnMeans(matrix, minimum) : null
        );
    }

    private VectorProblem PoseHeldOut(ColumnMatrix later)
    {
        var loss = history.Track is null
            ? new MeanVarianceLoss(later, Goals.Tau)
            : Options.Loss.HeldOut(later, index[fitted.Rows..], Pose);
        return Options.Pose(loss, Names, inTimeOrder: true);
    }

    private PortfolioPerformance OutOfSample(double[] returns) =>
        new(returns, index.IsEmpty ? [] : index.Span[fitted.Rows..]);

    // Each fit sees only the window of returns before it, and its weights are held until the next.
    private Walk WalkForward(int step, FollowUp followUp)
    {
        int window = fitted.Rows;
        int count = (int)(((long)all.Rows - window + step - 1) / step);
        var weights = new double[count][];
        var returns = new double[count][];
        int lowered = 0;
        followUp.RepeatInSeries("walk-forward fit", count, (i, memory) =>
        {
            var past = all.Slice(i * step, (i * step) + window);
            double? minimum = Goals.MinReturn is { } wanted
                ? Reach.Attainable(LinearFloor.OnMeans(past.ToMatrix(), wanted), Options.LimitsOn(Names)).Minimum
                : null;
            if (minimum < Goals.MinReturn)
            {
                Interlocked.Increment(ref lowered);
            }

            weights[i] = followUp.Refit(Pose(past, i * step, minimum), memory).Weights.ToArray();
            returns[i] = all.Slice(window + (i * step), (int)Math.Min(all.Rows, window + ((i + 1L) * step)))
                .ToMatrix()
                .Combine(weights[i]);
        });
        if (lowered > 0)
        {
            followUp.Note(
                $"In {lowered} of the {count} walk-forward windows no weights reach --min-return, so those fits aim at the highest return possible."
            );
        }

        static double Change(double[] old, double[] next) => old.Zip(next, (a, b) => Math.Abs(a - b)).Sum() / 2;
        double turnover = weights.Zip(weights.Skip(1), Change).Sum() / (count - 1);
        return new Walk(OutOfSample([.. returns.SelectMany(part => part)]), turnover);
    }

    private sealed record Walk(PortfolioPerformance Performance, double Turnover);
}
