using System.Text.Json;

namespace SparseSimplex.Tests.Jobs.Portfolio;

public sealed class TradingTests : IDisposable
{
    private static readonly string Listings = Repository.Example("synthetic-listings.csv");
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,weight\nA,0.9\nOld,0.1\n")]
    [InlineData("ticker;shares;value\na;3;450\nOld;7;100\nA;3;450\nTotal;13;1000\n")]
    [InlineData("A,Old\n90%,10%\n")]
    [InlineData("A,90\nOld,10\n")]
    [InlineData("Symbol,Qty,Cost Value,Current Value\nA,3,500,900\nOld,7,500,100\nAccount Total,,1000,1000\n")]
    [InlineData("name,value\nA,900\nOld,100\nMargin,-300\n")]
    [InlineData("name,value\nA,900\nOld,100\nSumme,1000\n")]
    public void A_limit_on_turnover_stops_on_the_way_to_the_best_weights(string holdings)
    {
        var fit = Tool.Json(
            "portfolio",
            "--covariance",
            folder.Write("c.csv", "A,B\n2,0\n0,2\n"),
            "--holdings",
            folder.Write("h.csv", holdings),
            "--max-turnover",
            "0.25",
            "--out",
            folder["w.csv"]
        );
        Check.Close([0.75, 0.25], fit.Weights(), 1e-14);
        Assert.Equal(["B", "A", "Old"], fit.Items("trades").Select(trade => trade.Text("name")));
        Check.Close(
            [0.25, -0.15, -0.1, 0.25],
            [.. fit.Items("trades").Select(trade => trade.Number("change")), fit.Number("turnover")],
            1e-14
        );

        // The risk is 2(1 − t)² + 2t².
        Assert.Equal(
            ("max-turnover", 2.0),
            (fit.Items("binding")[0].Text("limit"), Math.Round(fit.Items("binding")[0].Number("price"), 10))
        );
        Assert.Equal("Old,0,-0.1", File.ReadLines(folder["w.csv"]).Last());
    }

    [Theory]
    [InlineData("name,weight\nA,1.2\nB,-0.2\n", "row 3, column weight: a holding cannot be negative")]
    [InlineData("name,shares\nA,3\nB,4\n", "counts shares")]
    [InlineData("name,No. of shares\nA,3\nB,4\n", "counts shares")]
    [InlineData("name,p,q\nA,3,1\nB,4,2\n", "Name it with --keep")]
    [InlineData("name,weight\nX,0.5\nY,0.5\n", "names none of the assets")]
    [InlineData("name,weight\nA,0.5\nOld,0.5\n", "--max-turnover 0.25")]
    public void Holdings_that_cannot_be_used_are_refused(string holdings, string reason) =>
        Tool.Refuses(
            [
                "portfolio",
                "--covariance",
                folder.Write("c.csv", "A,B\n2,0\n0,2\n"),
                "--holdings",
                folder.Write("h.csv", holdings),
                "--max-turnover",
                "0.25",
            ],
            reason
        );

    [Theory]
    [InlineData(1, 365)]
    [InlineData(7, 52)]
    [InlineData(30.44, 12)]
    [InlineData(91.3, 4)]
    [InlineData(3, 0)]
    public void The_dates_show_the_periods_of_a_year(double days, double periods)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 40)
            .Select(i =>
                $"{new DateTime(2020, 1, 15).AddDays(i * days):yyyy-MM-dd},{random.Next(90, 110)},{random.Next(40, 60)}\n"
            );
        string[] command = ["portfolio", folder.Write("p.csv", "date,A,B\n" + string.Concat(rows)), "--annual"];
        if (periods == 0)
        {
            Tool.Refuses(command, "--periods-per-year");
            return;
        }

        var fit = Tool.Json(command);
        Check.Close(
            [periods * fit.Number("return"), Math.Sqrt(periods) * fit.Number("volatility")],
            [fit.Number("annual_return"), fit.Number("annual_volatility")],
            1e-14
        );
    }

    [Fact]
    public void Each_asset_keeps_its_history_and_a_covariance_uses_the_shared_rows()
    {
        var returns = ReturnsOf(PricesOf(Listings));
        double Covariance(int a, int b)
        {
            var shared = returns.Where(row => !double.IsNaN(row[a] + row[b])).ToList();
            return MathNet.Numerics.Statistics.Statistics.Covariance(
                shared.Select(row => row[a]),
                shared.Select(row => row[b])
            );
        }

        var assets = Enumerable.Range(0, 10).ToList();
        double[] means = [.. assets.Select(j => returns.Select(row => row[j]).Where(double.IsFinite).Average())];
        var fit = Tool.Json("portfolio", Listings, "--missing", "pairwise", "--max-sharpe");
        double[] weights = fit.Weights();
        double[] pulls = [.. assets.Select(a => assets.Sum(b => Covariance(a, b) * weights[b]))];
        double variance = assets.Sum(j => pulls[j] * weights[j]);
        double mean = assets.Sum(j => means[j] * weights[j]);
        Assert.Equal(mean / Math.Sqrt(variance), fit.Number("sharpe"), 1e-12);
        Check.Stationary(weights, [.. assets.Select(j => (pulls[j] / variance) - (means[j] / mean))], 1e-9);
        Tool.Refuses(["portfolio", Listings], "--missing pairwise");
        var other = new RegressionRequest
        {
            Table = Listings,
            Target = "S02",
            Read = new() { Missing = MissingPolicy.Pairwise },
        };
        Assert.Contains(
            "only to the history of a portfolio",
            Assert
                .Throws<InvalidInputException>(() =>
                    Hosts.Default.Run(other, null, TestContext.Current.CancellationToken)
                )
                .Message
        );
    }

    [Fact]
    public void An_indefinite_pairwise_covariance_is_repaired()
    {
        // Each pair moves in opposite ways, so the eigenvalues are 4/3 + 2 twice, and 4/3 − 4 along equal weights.
        string returns = folder.Write(
            "r.csv",
            "A,B,C\n0.01,-0.01,\n-0.01,0.01,\n,0.01,-0.01\n,-0.01,0.01\n0.01,,-0.01\n-0.01,,0.01\n"
        );
        var fit = Tool.Json(
            "portfolio",
            returns,
            "--returns",
            "--missing",
            "pairwise",
            "--bounds",
            folder.Write("b.csv", "name,min\nA,1\n")
        );
        Assert.Contains("was indefinite", fit.Notes());
        Assert.Equal(1e-4 * 10 / 3 * 2 / 3, fit.Number("objective"), 1e-16);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_walk_earns_what_an_account_of_shares_would(bool drifts)
    {
        const double Cost = 0.002;
        var fit = Walk(Listings, $"--cost {Cost} --max-turnover 0.3{(drifts ? " --drift" : "")}");
        var prices = PricesOf(Listings);
        for (int row = 1; row < prices.Length; row++)
        {
            prices[row] = [.. prices[row].Zip(prices[row - 1], (own, last) => double.IsNaN(own) ? last : own)];
        }

        var fits = fit.Items("walk_fits").ToDictionary(each => (int)each.Number("period"));
        double[] values = new double[10];
        double[] target = null;
        List<double> wealth = [1];
        for (int row = 40; row < prices.Length - 1; row++)
        {
            double total = wealth[^1];
            values = drifts || target is null ? values : [.. target.Select(weight => weight * total)];
            if (fits.TryGetValue(row, out var refit))
            {
                target =
                [
                    .. Enumerable
                        .Range(1, 10)
                        .Select(j =>
                            refit.GetProperty("weights").TryGetProperty($"S{j:00}", out var own) ? own.GetDouble() : 0
                        ),
                ];
                double traded = target.Zip(values, (weight, value) => Math.Abs((weight * total) - value)).Sum();
                Assert.True(row == 40 || traded / total / 2 <= 0.3 + 1e-9);
                values = [.. target.Select(weight => weight * (total - (Cost * traded)))];
            }

            values = [.. values.Select((value, j) => value == 0 ? 0 : value * prices[row + 1][j] / prices[row][j])];
            wealth.Add(values.Sum());
        }

        Check.Close(wealth.Skip(1), fit.Items("wealth").Select(point => point.Number("walk")), 1e-12);
        Assert.Equal(
            wealth.Zip(wealth.Skip(1), (before, after) => (after / before) - 1).Average(),
            fit.Number("walk_return"),
            1e-13
        );
        Assert.Equal(
            wealth.Select((own, i) => 1 - (own / wealth.Take(i + 1).Max())).Max(),
            fit.Number("walk_max_drawdown"),
            1e-12
        );
    }

    [Fact]
    public void Equal_weights_and_the_fits_use_the_assets_that_span_each_window()
    {
        var prices = PricesOf(Listings);
        var fit = Walk(Listings, "--plot", folder["wealth.svg"]);
        int[] Spanning(int end) =>
            [.. Enumerable.Range(0, 10).Where(j => !double.IsNaN(prices[end - 40][j] + prices[end][j]))];
        var returns = ReturnsOf(prices).Index().Skip(40);
        double mean = returns.Average(row =>
            Spanning(row.Index - ((row.Index - 40) % 13)).Average(j => double.IsNaN(row.Item[j]) ? 0 : row.Item[j])
        );
        Assert.Equal(mean, fit.Number("equal_return"), 1e-15);
        Assert.All(fit.Items("walk_fits"), each =>
            Assert.Subset(
                Spanning((int)each.Number("period")).Select(j => $"S{j + 1:00}").ToHashSet(),
                each.GetProperty("weights").EnumerateObject().Select(entry => entry.Name).ToHashSet()
            )
        );
        Assert.Contains("equal weights", File.ReadAllText(folder["wealth.svg"]));
    }

    [Theory]
    [InlineData("--max-sharpe --max-nonzero 3")]
    [InlineData("--risk cvar --max-turnover 0.1 --drift --cost 0.01")]
    [InlineData("--shrink --estimator neg-l2 --set points=10")]
    [InlineData("--max-volatility 0.15 --annual")]
    [InlineData("--track S02 --min-return 0.002")]
    public void Changing_later_prices_never_changes_an_earlier_fit(string options)
    {
        string[] Fits(string path) => [.. Walk(path, options).Items("walk_fits").Select(fit => fit.GetRawText())];
        string[] before = Fits(Listings);
        var random = new Random(1);
        string Change(string cell, int column) =>
            column == 0 ? cell
            : column == 3 ? ""
            : $"{random.Next(80, 120)}";

        // The fifth fit sees the prices up to row 92.
        var lines = File.ReadLines(Listings)
            .Select((line, i) => i - 1 <= 92 ? line : string.Join(',', line.Split(',').Select(Change)));
        string[] after = Fits(folder.Write("later.csv", string.Join('\n', lines)));
        Assert.Equal(before[..5], after[..5]);
        Assert.NotEqual(before[5], after[5]);
    }

    private static JsonElement Walk(string prices, string options, params string[] more) =>
        Tool.Json([
            "portfolio",
            prices,
            "--missing",
            "pairwise",
            "--train",
            "40",
            "--walk-forward",
            "13",
            .. options.Split(' '),
            .. more,
        ]);

    private static double[][] PricesOf(string path) =>
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line =>
                    line.Split(',')[1..].Select(cell => cell == "" ? double.NaN : double.Parse(cell, null)).ToArray()
                ),
        ];

    private static List<double[]> ReturnsOf(double[][] prices) =>
        [
            .. prices.Zip(prices.Skip(1), (before, after) =>
                after.Zip(before, (own, last) => (own / last) - 1).ToArray()
            ),
        ];
}
