using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>Warns of histories that can be fitted, but are probably not what the user takes them for.</summary>
internal static class HistoryCheck
{
    /// <summary>No asset's returns are usually this large, and those in percent are.</summary>
    private const double LargestUsualReturn = 0.25;
    private const double UsualShare = 0.4;

    /// <summary>A price that stands still for so many last rows, and for this share of them all, has ended.</summary>
    private const int ShortestStandstill = 5;

    private const double StandstillShare = 0.05;

    private const int MostQuoteColumns = 10;
    private const int FewestQuoteRows = 8;

    private static readonly string[] QuoteNames = ["open", "high", "low"];

    public static void Run(Frame frame, SeriesKind kind, ReadOptions options)
    {
        if (frame.Labels is { Kind: LabelKind.Name } labels && labels.Text(0).Any(char.IsAsciiDigit))
        {
            options.Note(
                $"{frame.Source}: labels like '{labels.Text(0)}' were not read as dates, so the rows must be oldest first."
            );
        }

        if (frame.Labels is { IsTime: false, Positions: [var first, .., var last] } && first > last)
        {
            options.Note(
                $"{frame.Source}: column {frame.Labels.Heading} falls, but holds no dates, so the rows were still taken as oldest first."
            );
        }

        if (kind.HoldsReturns)
        {
            WarnOfPercent(frame, options);
            return;
        }

        if (IsOneStock(frame))
        {
            options.Warn(
                $"{frame.Source} looks like the open, high, low and close of one stock, and each was taken for an asset. A portfolio needs a column for each stock."
            );
        }

        // The reader has warned of those that it filled itself.
        var ended = Enumerable
            .Range(0, frame.Columns)
            .Where(asset => options.Missing != MissingPolicy.Previous && HasEnded(frame.Column(asset).Span))
            .ToList();
        if (ended.Count > 0)
        {
            options.Warn(
                $"{frame.Source}: the price of {Naming.List(ended.Select(asset => frame.Names[asset]))} stands still at the end, which makes a delisted asset look riskless. If so, use --ignore."
            );
        }
    }

    private static void WarnOfPercent(Frame frame, ReadOptions options)
    {
        var returns = frame.Values.Span;
        double large = 0;
        double nonzero = 0;
        double lowest = 0;
        foreach (double value in returns)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            large += Math.Abs(value) > LargestUsualReturn ? 1 : 0;
            nonzero += value == 0 ? 0 : 1;
            lowest = Math.Min(lowest, value);
        }

        if (large > UsualShare * nonzero)
        {
            double size = Series.Median(returns.ToArray().Where(value => value != 0).Select(Math.Abs));
            string ifPrices = lowest < 0 ? "" : " If they are prices, leave out --returns.";
            options.Warn(
                FormattableString.Invariant(
                    $"{frame.Source}: its typical return is {size:G2}, so they look like percentages. They were taken as they are, so the figures, --tau and --min-return are in percent too.{ifPrices}"
                )
            );
        }
    }

    private static bool HasEnded(ReadOnlySpan<double> prices)
    {
        int moving = prices.LastIndexOfAnyExcept(prices[^1]) + 1;
        int still = prices.Length - moving - 1;
        if (
            moving == 0
            || double.IsNaN(prices[^1])
            || still < Math.Max(ShortestStandstill, StandstillShare * prices.Length)
        )
        {
            return false;
        }

        // A price that seldom moved before may well rest again.
        int moves = 0;
        for (int row = 1; row <= moving; row++)
        {
            moves += prices[row] == prices[row - 1] ? 0 : 1;
        }

        return 4 * moves > 3 * moving;
    }

    private static bool IsOneStock(Frame frame)
    {
        if (frame.Columns is < 4 or > MostQuoteColumns)
        {
            return false;
        }

        return QuoteNames.All(name => Naming.IndexOf(frame.Names, name) >= 0)
            || (frame.Rows >= FewestQuoteRows && HasDailyRange(frame));
    }

    /// <summary>
    /// Whether two columns keep crossing each other, yet never leave the narrow range between two others.
    /// </summary>
    private static bool HasDailyRange(Frame frame)
    {
        const double WidestRangeInMoves = 10;
        int[] all = [.. Enumerable.Range(0, frame.Columns)];
        int[] rows = [.. Enumerable.Range(0, frame.Rows)];
        bool IsNeverBelow(int upper, int lower) =>
            upper != lower && rows.All(row => frame[row, upper] >= frame[row, lower]);
        bool Cross(int first, int second) =>
            rows.Skip(1)
                .Count(row => frame[row, first] > frame[row, second] != frame[row - 1, first] > frame[row - 1, second])
            > rows.Length / 5;
        bool IsRange(int high, int low)
        {
            int[] within = Array.FindAll(all, column => IsNeverBelow(high, column) && IsNeverBelow(column, low));
            if (!within.Any(first => within.Any(second => Cross(first, second))))
            {
                return false;
            }

            double meanRange = rows.Average(row => frame[row, high] - frame[row, low]);
            double meanMove = rows.Skip(1).Average(row => Math.Abs(frame[row, within[0]] - frame[row - 1, within[0]]));
            return meanRange < WidestRangeInMoves * meanMove;
        }

        return all.Any(high => all.Any(low => IsNeverBelow(high, low) && IsRange(high, low)));
    }
}
