namespace SparseSimplex.Jobs.Portfolio;

/// <summary>All that one fit may see of a history: some periods of some assets.</summary>
internal sealed class Window
{
    private readonly Goals goals;
    private readonly JobOptions options;
    private readonly Observations returns;
    private readonly ReadOnlyMemory<double> index;

    // Where a variance must do without whole rows.
    private readonly PairwiseMoments? moments;

    /// <param name="history">The history.</param>
    /// <param name="periods">The periods.</param>
    /// <param name="assets">The assets. Each has at least two returns in those periods.</param>
    /// <param name="goals">The risk, and the least return.</param>
    /// <param name="options">The limits, and the loss for tracking.</param>
    /// <param name="algebra">The backend. Only returns with gaps need it.</param>
    public Window(
        ReturnHistory history,
        Range periods,
        int[] assets,
        Goals goals,
        JobOptions options,
        ILinearAlgebra? algebra
    )
    {
        this.goals = goals;
        this.options = options;
        Assets = assets;
        bool hasAll = assets.Length == history.Names.Length;
        Names = hasAll ? history.Names : Array.ConvertAll(assets, asset => history.Names[asset]);
        returns = history.Returns.Slice(periods.Start.Value, periods.End.Value);
        returns = hasAll ? returns : returns.SelectColumns(assets);
        index = history.Index.IsEmpty ? default : history.Index[periods];
        int[]? whole = history.HasGaps ? WholeRows() : null;
        if (whole is null || whole.Length == returns.Rows)
        {
            return;
        }

        if (goals.Risk is { IsVariance: true, Shrinks: false } && index.IsEmpty)
        {
            moments = PairwiseMoments.Of(returns, Names, algebra!);
            Remarks = moments.Remarks;
            return;
        }

        string need =
            !index.IsEmpty ? "--track"
            : goals.Risk.Shrinks ? "--shrink"
            : $"The {goals.Risk.Name}";
        if (whole.Length < 2)
        {
            throw new InvalidInputException(
                $"{need} needs periods in which all assets have a return, and {history.Source} has {whole.Length}. Leave the short histories out with --ignore."
            );
        }

        Remarks =
        [
            $"{need} needs periods in which all assets have a return, so only {whole.Length} of {returns.Rows} were used.",
        ];
        returns = returns.SelectRows(whole);
        index = index.IsEmpty ? index : Vectors.Gather(index.Span, whole);
    }

    /// <summary>Their places in the history.</summary>
    public int[] Assets { get; }

    public string[] Names { get; }

    /// <summary>Sentences on what was done about gaps.</summary>
    public IReadOnlyList<string> Remarks { get; } = [];

    public double? Shrinkage => goals.Risk.Shrinks ? MeanVarianceLoss.Shrunk(returns.ToMatrix(), 0).Shrinkage : null;

    /// <param name="trading">The limit on turnover.</param>
    /// <param name="held">The weights before, on all the history's assets; or null.</param>
    public Market Pose(Trading trading, double[]? held)
    {
        var limits = trading.Limit(options.LimitsOn(Names), held is null ? null : Vectors.Gather(held, Assets));
        var (loss, means) = Risk();
        var floor = goals.MinReturn is { } least ? new LinearFloor(means, least) { IsOnMeans = moments is null } : null;
        return new Market(options.Pose(loss, Names, inTimeOrder: true).WithLimits(limits, floor), means);
    }

    /// <summary>A portfolio's mean return, and the variance of that return.</summary>
    public (double Mean, double Variance) MomentsOf(ReadOnlySpan<double> weights)
    {
        if (moments is not null)
        {
            return (
                Vectors.Dot(moments.Means, weights),
                Math.Max(0, Vectors.Dot(weights, moments.Covariance.Combine(weights)))
            );
        }

        var own = new PortfolioPerformance(returns.ToMatrix().Combine(weights));
        return (own.Return, own.Volatility * own.Volatility);
    }

    /// <summary>A weight for each of so many assets of the history.</summary>
    public double[] Spread(ReadOnlySpan<double> weights, int count)
    {
        var all = new double[count];
        for (int place = 0; place < Assets.Length; place++)
        {
            all[Assets[place]] = weights[place];
        }

        return all;
    }

    private (Loss Loss, ReadOnlyMemory<double> Means) Risk()
    {
        if (moments is not null)
        {
            return (Market.Covariance(moments.Covariance, moments.Means, goals.Tau), moments.Means);
        }

        var matrix = returns.ToMatrix();
        var loss = index.IsEmpty ? goals.Risk.Of(matrix, goals.Tau) : options.Loss.Fitted(matrix, index);
        return (loss, Market.MeansOf(loss) ?? matrix.Means());
    }

    private int[] WholeRows()
    {
        double[] sums = index.IsEmpty ? new double[returns.Rows] : index.ToArray();
        for (int column = 0; column < returns.Columns; column++)
        {
            Vectors.AddScaled(1, returns.Values.Span.Slice(column * returns.Rows, returns.Rows), sums);
        }

        return [.. Enumerable.Range(0, returns.Rows).Where(row => !double.IsNaN(sums[row]))];
    }
}
