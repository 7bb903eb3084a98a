using SparseSimplex.Files;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;
using static System.FormattableString;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>What a portfolio's file holds, and which returns to take from it.</summary>
/// <param name="HoldsReturns">The file has returns, to use as they are.</param>
/// <param name="Logarithmic">The returns are logarithms of price ratios.</param>
internal readonly record struct SeriesKind(bool HoldsReturns, bool Logarithmic);

/// <summary>The returns of some assets, oldest first. Where each keeps its own history, NaN marks a gap.</summary>
internal sealed class ReturnHistory
{
    /// <summary>A price of fewer days ago still shows that an asset trades, as over a holiday.</summary>
    private const double FreshDays = 7;

    /// <summary>
    /// Gaps within an asset's history that cost more than this share of its returns are no accidents.
    /// </summary>
    private const double RecurringShare = 0.1;

    private readonly Frame frame;

    public ReturnHistory(DataSource source, SeriesKind kind, string? track, JobOptions options)
    {
        var request = new Request(kind.HoldsReturns ? Subject.Returns : Subject.Prices)
        {
            Ignored = options.Ignored,
            Required = track is null ? null : new(track, "--track"),
            KeepsGaps = options.Read.Missing == MissingPolicy.Pairwise,
        };
        frame = TableReader.ReadNumbers(source, options.Read, request);
        frame = request.KeepsGaps ? WithoutClosedDays(frame) : frame;
        HistoryCheck.Run(frame, kind, options.Read);
        Kind = kind;
        if (track is not null)
        {
            int column = frame.Find(track, "--track");
            Index = ReturnsOf(frame.SelectColumns([column]), bridgesGaps: false).Values;
            RealisedIndex = ReturnsOf(frame.SelectColumns([column]), bridgesGaps: true).Values;
            frame = frame.Without(column);
        }

        Returns = ReturnsOf(frame, bridgesGaps: false);
        HasGaps = request.KeepsGaps && double.IsNaN(Vectors.Sum(Returns.Values.Span) + Vectors.Sum(Index.Span));
        Realised = HasGaps ? ReturnsOf(frame, bridgesGaps: true) : Returns;
        if (
            HasGaps
            && !kind.HoldsReturns
            && Enumerable.Range(0, Names.Length).Where(HasRecurringGaps).ToList() is [_, ..] holed
        )
        {
            options.Read.Warn(
                $"{Source}: the prices of {Naming.List(holed.Select(asset => Names[asset]))} have recurring gaps, as under another trading calendar. The returns across those are lost, which distorts the means and the yearly figures. --missing drop-rows or previous keeps them."
            );
        }
    }

    public SeriesKind Kind { get; }

    public string Source => frame.Source;

    public string[] Names => frame.Names;

    public int Periods => Returns.Rows;

    public bool HasGaps { get; }

    public Observations Returns { get; }

    /// <summary>
    /// What a holder earns: nothing while an asset has no price, and the whole move once it has one again.
    /// </summary>
    public Observations Realised { get; }

    /// <summary>The returns of the tracked column, if there is one.</summary>
    public ReadOnlyMemory<double> Index { get; }

    /// <inheritdoc cref="Realised"/>
    public ReadOnlyMemory<double> RealisedIndex { get; }

    public RowLabels? Labels => frame.Labels;

    /// <summary>The row of the file with which so many periods have ended.</summary>
    public int RowAfter(int periods) => Kind.HoldsReturns ? periods - 1 : periods;

    public ReadOnlySpan<double> Of(int asset) => Returns.Values.Span.Slice(asset * Periods, Periods);

    /// <summary>The number of returns that an asset has from one period up to another.</summary>
    public int Count(int asset, int start, int end) => end - start - Of(asset)[start..end].Count(double.NaN);

    /// <summary>Whether an asset has a value once so many periods have ended, or had one in the days before.</summary>
    public bool IsQuoted(int asset, int periods)
    {
        int row = RowAfter(periods);
        int last = frame.Column(asset).Span[..(row + 1)].LastIndexOfAnyExcept(double.NaN);
        return last == row
            || (
                last >= 0
                && Labels is { Kind: LabelKind.Date } dates
                && dates.Positions[row] - dates.Positions[last] < FreshDays
            );
    }

    /// <summary>
    /// Whether an asset was listed when a window began, and can be bought at its end. No later row matters.
    /// </summary>
    public bool Spans(int asset, int start, int end)
    {
        bool wasListed = frame.Column(asset).Span[..(start + 1)].ContainsAnyExcept(double.NaN);
        return wasListed && IsQuoted(asset, end) && Count(asset, start, end) >= 2;
    }

    // A row without any value is a holiday. As a gap it would cost every asset the next return too.
    private static Frame WithoutClosedDays(Frame frame)
    {
        var assets = Enumerable.Range(0, frame.Columns);
        int[] open =
        [
            .. Enumerable.Range(0, frame.Rows).Where(row => assets.Any(asset => !double.IsNaN(frame[row, asset]))),
        ];
        if (open.Length == 0)
        {
            throw new InvalidInputException($"{frame.Source} has only gaps.");
        }

        return open.Length == frame.Rows ? frame : frame.SelectRows(open);
    }

    private bool HasRecurringGaps(int asset)
    {
        var listed = Of(asset).Trim(double.NaN);
        return listed.Count(double.NaN) > RecurringShare * listed.Length;
    }

    private Observations ReturnsOf(Frame values, bool bridgesGaps)
    {
        if (Kind.HoldsReturns)
        {
            return new Observations(
                values.Rows,
                bridgesGaps
                    ? Array.ConvertAll(values.Values.ToArray(), value => double.IsNaN(value) ? 0 : value)
                    : values.Values
            );
        }

        if (values.Rows <= 1)
        {
            throw new InvalidInputException($"{values.Source} has one row of prices, and a return needs two.");
        }

        int periods = values.Rows - 1;
        var returns = GC.AllocateUninitializedArray<double>(periods * values.Columns);
        for (int asset = 0; asset < values.Columns; asset++)
        {
            var prices = values.Column(asset).Span;
            if (Vectors.IndexOfNegative(prices) is >= 0 and var negative)
            {
                throw new InvalidInputException(
                    Invariant(
                        $"{values.Place(negative, asset)}: a price cannot be {prices[negative]}. If the file holds returns, give --returns. If the sign only marks a quote, as CRSP's does, remove it."
                    )
                );
            }

            double last = prices[0];
            for (int row = 1; row <= periods; row++)
            {
                double change = Kind.Logarithmic ? Math.Log(prices[row] / last) : (prices[row] - last) / last;
                returns[(asset * periods) + row - 1] = bridgesGaps && double.IsNaN(change) ? 0 : change;
                last = bridgesGaps && double.IsNaN(prices[row]) ? last : prices[row];
            }
        }

        return new Observations(periods, returns);
    }
}
