using SparseSimplex.Files.Tables;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>How a history is used.</summary>
/// <param name="Kind">What the file holds.</param>
/// <param name="Track">A column to follow, in place of minimising the risk.</param>
/// <param name="Step">The periods between two fits of a walk-forward test.</param>
internal sealed record History(SeriesKind Kind = default, string? Track = null, int? Step = null)
{
    public Trading Trading { get; init; } = new();
}

/// <summary><c>simplex portfolio</c> on a history of prices or returns.</summary>
internal sealed class HistoryJob : PortfolioJob
{
    /// <summary>
    /// An asset with fewer returns than this, and than half of the periods, has moments of little worth.
    /// </summary>
    private const int FewReturns = 30;

    private readonly History use;
    private readonly JobOptions options;
    private readonly ILinearAlgebra? algebra;
    private readonly ReturnHistory history;
    private readonly Holdings? holdings;
    private readonly Window window;
    private readonly int fitted;

    /// <param name="source">The prices or returns.</param>
    /// <param name="use">How they are used.</param>
    /// <param name="goals">The goals, as they were given.</param>
    /// <param name="options">What all jobs share.</param>
    /// <param name="algebra">The backend. Only returns with gaps need it.</param>
    public HistoryJob(DataSource source, History use, Goals goals, JobOptions options, ILinearAlgebra? algebra = null)
    {
        this.use = use;
        this.options = options;
        this.algebra = algebra;
        history = new ReturnHistory(source, use.Kind, use.Track, options);
        Goals = goals.PerPeriod(Calendar.PeriodsPerYear(history.Labels));
        fitted = options.TrainingRows(history.Periods, $"returns of {source}", fewest: 2);
        holdings = use.Trading.Holdings is { } held ? Holdings.Read(held, history.Names, options.Read) : null;
        window = Open(..fitted);
        CheckWindow();
        HeldOut = fitted < history.Periods ? PoseHeldOut() : null;
        if (use.Step is null)
        {
            RequireReachableGoal();
        }
    }

    public override IReadOnlyList<string> Names => window.Names;

    public override IReadOnlyList<string> AllNames => history.Names;

    public override string RiskName =>
        use.Track is null ? base.RiskName : options.Loss.RiskName("mean squared tracking error");

    protected override Goals Goals { get; }

    // A walk goes on past a window in which the goal is out of reach, and that may be the first.
    public override Solution Solve(Fitter fitter, Func<Problem> pose, int repeats = 1)
    {
        var solution = base.Solve(fitter, pose, repeats);
        if (use.Step is null || solution.Miss is null)
        {
            return solution;
        }

        solution.Fit.Notes =
        [
            .. solution.Fit.Notes,
            $"The weights of the first window aim at the least risk. {solution.Miss}",
        ];
        return new Solution(solution.Fit);
    }

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        var (mean, variance) = window.MomentsOf(fit.Weights.Span);
        double[] weights = window.Spread(fit.Weights.Span, history.Names.Length);
        NoteDoubtfulAssets(weights, followUp);
        return new PortfolioResult(outcome, Goals)
        {
            Return = mean,
            Volatility = Math.Sqrt(variance),
            Shrinkage = window.Shrinkage,
            Trades = holdings?.TradesTo(weights, history.Names),
            Backtest = HeldOut is null ? null : Test(weights, followUp),
            Assets = AssetsAlone(),
            Frontier = TraceFrontier(fit, followUp),
        };
    }

    protected override Market PoseMarket() => window.Pose(use.Trading, holdings?.Weights);

    protected override double VarianceOf(ReadOnlySpan<double> weights) => window.MomentsOf(weights).Variance;

    private Window Open(Range periods)
    {
        int start = periods.Start.Value;
        int end = periods.End.Value;
        bool Exists(int asset) =>
            !history.HasGaps
            || (use.Step is null ? history.Count(asset, start, end) >= 2 : history.Spans(asset, start, end));
        int[] assets = [.. Enumerable.Range(0, history.Names.Length).Where(Exists)];
        if (assets.Length == 0)
        {
            throw new InvalidInputException(
                $"{history.Source} has no asset with {(use.Step is null ? "two returns in" : "a history that spans")} the {end - start} fitted periods."
            );
        }

        return new Window(history, periods, assets, Goals, options, algebra);
    }

    private void CheckWindow()
    {
        var read = options.Read;
        if (window.Names.Length < history.Names.Length)
        {
            string where = use.Step is null
                ? "for having fewer than two fitted returns"
                : "of the first window, which their histories do not span";
            read.Note($"{history.Source}: left out {where}: {Naming.List(history.Names.Except(window.Names))}.");
        }

        window.Remarks.ToList().ForEach(read.Note);
        if (use.Step is not null && read.Missing == MissingPolicy.DropColumns)
        {
            read.Note(
                "--missing drop-columns keeps only the assets that last, which flatters a walk-forward test. --missing pairwise does not."
            );
        }

        if (
            use.Trading is { Drifts: true } or { Cost: > 0 }
            && !use.Kind.Logarithmic
            && history.Realised.Values.ToArray().Min() < -1
        )
        {
            throw new InvalidInputException(
                $"{history.Source} has a return below −1, so it cannot be compounded for --cost or --drift. If the returns are in percent, divide them by 100."
            );
        }

        if (use.Trading is { Drifts: false, Cost: > 0 })
        {
            read.Note("Without --drift, the trades that keep the weights constant between fits are not charged.");
        }
    }

    private void NoteDoubtfulAssets(double[] weights, FollowUp followUp)
    {
        void Note(string reason, Func<int, bool> applies)
        {
            if (history.HasGaps && Array.FindAll(Vectors.Support(weights), asset => applies(asset)) is [_, ..] assets)
            {
                followUp.Note(
                    $"Some weight is on {Naming.List(assets.Select(asset => history.Names[asset]))}, {reason}"
                );
            }
        }

        Note("with no price at the end of the fitted periods. If it cannot be bought, use --ignore.", asset =>
            !history.IsQuoted(asset, fitted)
        );
        Note($"with fewer than {FewReturns} returns to judge by.", asset =>
            history.Count(asset, 0, fitted) < Math.Min(FewReturns, fitted / 2)
        );
        Note("with no price at the end of the test. It kept its last one.", asset =>
            HeldOut is not null && !history.IsQuoted(asset, history.Periods)
        );
    }

    private VectorProblem PoseHeldOut()
    {
        var later = history.Realised.Slice(fitted, history.Periods).SelectColumns(window.Assets).ToMatrix();
        var loss = use.Track is null
            ? (Goals.Risk with { Shrinks = false }).Of(later, Goals.Tau)
            : options.Loss.HeldOut(later, history.RealisedIndex[fitted..], Pose);
        return options.Pose(loss, Names, inTimeOrder: true);
    }

    private Backtest Test(double[] weights, FollowUp followUp)
    {
        PortfolioPerformance Hold(double[] target)
        {
            var ledger = new Ledger(history, use.Trading, fitted, holdings?.Weights);
            ledger.TradeTo(target);
            ledger.HoldUntil(history.Periods);
            return ledger.Performance(Goals);
        }

        int[] rows = [.. Enumerable.Range(fitted, history.Periods - fitted + 1).Select(history.RowAfter)];
        double[] equal = window.Spread([.. Enumerable.Repeat(1.0 / Names.Count, Names.Count)], weights.Length);
        var test = new Backtest(Hold(weights), Hold(equal), fitted, history.Labels?.Select(rows));
        return use.Step is { } step
            ? new WalkForward(history, fitted, step, Goals, use.Trading, Open).Extend(test, holdings?.Weights, followUp)
            : test;
    }
}
