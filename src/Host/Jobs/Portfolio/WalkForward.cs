using System.Collections.Concurrent;
using SparseSimplex.Files.Tables;
using SparseSimplex.Jobs.Portfolio.Searches;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>
/// Refits on a sliding window. Each fit sees only the returns before it and the assets that exist then, and its weights
/// are held until the next.
/// </summary>
/// <param name="history">The history.</param>
/// <param name="length">The periods of a window.</param>
/// <param name="step">The periods between two fits.</param>
/// <param name="goals">What each fit aims at.</param>
/// <param name="trading">How the weights are traded.</param>
/// <param name="open">Makes the window of some periods.</param>
internal sealed class WalkForward(
    ReturnHistory history,
    int length,
    int step,
    Goals goals,
    Trading trading,
    Func<Range, Window> open
)
{
    /// <summary>The least turnover that meets the other limits is found to this share.</summary>
    private const double TurnoverResolution = 1e-6;

    private readonly int count = (int)(((long)history.Periods - length + step - 1) / step);
    private readonly ConcurrentBag<(int Fit, string Text)> remarks = [];

    /// <summary>
    /// Adds the walk to the backtest of the first fit. Equal weights are then traded at the same times.
    /// </summary>
    public Backtest Extend(Backtest first, double[]? held, FollowUp followUp)
    {
        var fits = new Allocation?[count];
        if (trading.MaxTurnover is null)
        {
            followUp.RepeatInSeries("walk-forward fit", count, (i, memory) => fits[i] = Fit(i, null, followUp, memory));
        }

        var ledger = new Ledger(history, trading, length, held);
        var equal = new Ledger(history, trading, length, held);
        var rebalances = new Rebalance[count];
        var memory = new SearchMemory();
        List<string> stranded = [];
        for (int i = 0; i < count; i++)
        {
            // Under a limit on turnover, each fit must wait for the one before.
            var (weights, even) = fits[i] ?? Fit(i, ledger.Weights, followUp, memory);
            var named = Vectors.Support(weights).ToDictionary(asset => history.Names[asset], asset => weights[asset]);
            rebalances[i] = new Rebalance(End(i), DateOf(i), named, ledger.TradeTo(weights));
            equal.TradeTo(even);
            ledger.HoldUntil(End(i + 1));
            equal.HoldUntil(End(i + 1));
            foreach (int asset in Vectors.Support(weights).Where(asset => !history.IsQuoted(asset, End(i + 1))))
            {
                stranded.Add($"{history.Names[asset]} ({DateOf(i + 1) ?? $"period {End(i + 1)}"})");
            }
        }

        if (stranded.Count > 0)
        {
            followUp.Note(
                $"In the walk, these holdings had lost their prices, and were sold at their last ones: {Naming.List(stranded)}. A price of 0 is a gap, so write a total loss as a tiny price."
            );
        }

        foreach (var alike in remarks.Distinct().OrderBy(remark => remark).GroupBy(remark => remark.Text))
        {
            followUp.Note($"In {alike.Count()} of the {count} walk-forward windows {alike.Key}.");
        }

        return first with
        {
            Refitted = ledger.Performance(goals),
            Equal = equal.Performance(goals),
            Rebalances = rebalances,
        };
    }

    private int End(int fit) => (int)Math.Min(history.Periods, length + ((long)fit * step));

    private string? DateOf(int fit) => history.Labels?.Text(history.RowAfter(End(fit)));

    private Allocation Fit(int fit, double[]? held, FollowUp followUp, SearchMemory memory)
    {
        try
        {
            var window = open((End(fit) - length)..End(fit));
            if (window.Remarks.Count > 0)
            {
                remarks.Add((fit, "gaps cost some periods, or made the covariance need a repair"));
            }

            // What a search remembers are places among the assets, which come and go.
            memory.Support = history.HasGaps ? null : memory.Support;
            var market = Feasible(fit, window, held);
            var solution = followUp.Solve(fitter => GoalSearch.Run(fitter, market, goals, memory));
            if (solution.Miss is not null)
            {
                remarks.Add(
                    (fit, "the goal is out of reach or has no best value, so those fits aim at the least risk")
                );
            }

            double[] even = [.. Enumerable.Repeat(1.0 / window.Assets.Length, window.Assets.Length)];
            int assets = history.Names.Length;
            return new Allocation(window.Spread(solution.Fit.Weights.Span, assets), window.Spread(even, assets));
        }
        catch (InvalidInputException fault)
        {
            throw new InvalidInputException(
                $"In the walk-forward window that ends with {DateOf(fit) ?? $"period {End(fit)}"}: {fault.Message}",
                fault
            );
        }
    }

    /// <summary>
    /// The window's problem, with the turnover and then the least return loosened as far as they must be.
    /// </summary>
    private Market Feasible(int fit, Window window, double[]? held)
    {
        var market = window.Pose(trading, held);
        var problem = market.Problem;
        bool IsPossible(WeightLimits limits) => Reach.Any(limits, null, problem.Components).Best is not null;
        if (problem.Limits.Rows is [.., { Holdings: not null } turnover] && !IsPossible(problem.Limits))
        {
            WeightLimits Under(double most) =>
                problem.Limits with
                {
                    Rows = [.. problem.Limits.Rows.SkipLast(1), turnover with { Max = most }],
                };
            var bracket = new Bracket(turnover.Max, double.NaN, 1);
            while (bracket.High - bracket.Low > TurnoverResolution)
            {
                double middle = (bracket.Low + bracket.High) / 2;
                bracket.Add(middle, IsPossible(Under(middle)) ? 1 : -1);
            }

            market = market with { Problem = problem.WithLimits(Under(bracket.High)) };
            remarks.Add(
                (
                    fit,
                    "forced sales or the other limits need more than --max-turnover, so those fits trade the least that they must"
                )
            );
        }

        if (problem.Floor is { } floor && market.HighestReturn() is { } highest && highest < floor.Minimum)
        {
            market = market with { Problem = market.WithFloor(highest) };
            remarks.Add((fit, "no weights reach --min-return, so those fits aim at the highest return possible"));
        }

        return market;
    }

    /// <summary>A fit's weights and equal ones, on all the history's assets.</summary>
    private sealed record Allocation(double[] Weights, double[] Even);
}
