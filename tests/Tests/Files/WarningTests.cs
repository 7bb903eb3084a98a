namespace SparseSimplex.Tests.Files;

/// <summary>Values that can be fitted, but are not what they seem.</summary>
public sealed class WarningTests : IDisposable
{
    private readonly Folder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("2.5 kg", "3 kg", true)]
    [InlineData("True", "False", true)]
    [InlineData("S01", "S02", false)]
    public void A_first_column_of_words_gets_a_note_if_it_looks_like_data(string first, string second, bool isNoted)
    {
        string path = folder.Write("t.csv", $"w,a,b,y\n{first},1.5,0.25,0.5\n{second},0.5,2.25,1.75\n");
        Assert.Equal(isNoted, Tool.Json("fit", path, "--target", "y").Notes().Contains("column w has text"));
    }

    [Fact]
    public void A_component_that_the_truth_does_not_name_is_not_called_left_out()
    {
        string truth = folder.Write("truth.csv", "name,weight\nx3,0.5\nx11,0.5\n");
        var fit = Tool.Json("fit", Repository.Example("synthetic-blend.csv"), "--target", "y", "--truth", truth);
        Assert.Contains("The true weight is 0 for: x1, x2, x4", fit.Notes());
    }

    [Fact]
    public void One_stocks_quotes_are_known_without_their_names()
    {
        double close = 100;
        double[] Day()
        {
            double open = close;
            close += random.Normal();
            return
            [
                open,
                Math.Max(open, close) + random.NextDouble(),
                Math.Min(open, close) - random.NextDouble(),
                close,
            ];
        }

        Assert.Contains(
            "one stock",
            Warnings(
                "portfolio",
                folder.Write("q.csv", Enumerable.Range(0, 40).Select(_ => Day()), "始値,高値,安値,終値")
            )
        );
        Assert.Empty(Warnings("portfolio", Table(40, (_, j) => (100 * (j + 1)) + random.Normal())));
    }

    [Fact]
    public void A_price_that_was_filled_before_it_came_here_is_riskless_too()
    {
        Assert.Contains(
            "price of b stands still",
            Warnings("portfolio", Table(40, (i, j) => j == 1 && i > 25 ? 70 : 100 + random.Normal()))
        );
        Assert.Empty(Warnings("portfolio", Table(40, (_, j) => j == 1 ? 1 : 100 + random.Normal())));
    }

    [Fact]
    public void Daily_returns_in_percent_are_told_from_fractions()
    {
        Assert.Contains("percent", Warnings("portfolio", Table(40, (_, _) => 0.6 * random.Normal()), "--returns"));
        Assert.Empty(Warnings("portfolio", Table(40, (_, _) => 0.2 * random.Normal()), "--returns"));
    }

    [Fact]
    public void A_rarer_code_far_from_its_column_is_pointed_out() =>
        Assert.Contains(
            "--missing-code -66",
            Warnings("portfolio", Table(40, (i, j) => i + j == 0 ? -66 : 0.02 * random.Normal()), "--returns")
        );

    [Fact]
    public void The_mean_of_all_units_is_no_donor()
    {
        double[][] units = [.. Enumerable.Range(0, 12).Select(_ => random.Normals(4))];
        string[] command =
        [
            "control",
            folder.Write(
                "p.csv",
                units.Select((row, i) => (double[])[2000 + i, .. row, row.Average(), row.Sum()]),
                "t,a,b,c,d,nation,all"
            ),
            "--treated",
            "a",
            "--start",
            "2010",
        ];
        Assert.Equal(
            (3, 4),
            (Tool.Json(command).Weights().Length, Tool.Json([.. command, "--keep", "nation"]).Weights().Length)
        );
    }

    [Fact]
    public void Corrected_counts_are_fitted_by_least_squares()
    {
        string path = folder.Write(
            "c.json",
            """{"X": {"0": 500, "1": 500}, "Y": {"0": 500, "1": 500}, "Z": {"0": 1002.5, "1": -2.5}}"""
        );
        var fit = Tool.Json("tomography", path, "--target", folder.Write("s.csv", "1\n0\n"));
        Assert.Equal("erm", fit.Text("estimator"));
        Assert.Equal(1, fit.Number("fidelity"), 1e-9);
        Tool.Refuses(["tomography", path, "--estimator", "mle"], "negative", "erm");
        Tool.Refuses(["tomography", path, "--target", folder["s.csv"], "--bootstrap", "20"], "negative");
    }

    [Fact]
    public void Percentages_are_not_counts()
    {
        string path = folder.Write(
            "c.json",
            """{"X": {"0": 50.5, "1": 49.5}, "Y": {"0": 50, "1": 50}, "Z": {"0": 90.1, "1": 9.9}}"""
        );
        string[] command = ["tomography", path, "--target", "ghz", "--bootstrap", "5"];
        Tool.Refuses(command, "--shots");
        Assert.Equal(2, Tool.Json([.. command, "--shots", "1000"]).Items("fidelity_interval").Length);
    }

    [Fact]
    public void Two_registers_in_use_are_refused() =>
        Tool.Refuses(["tomography", folder.Write("c.json", """{"X": {"1 0": 5, "0 1": 3}}""")], "several registers");

    private static string Warnings(params string[] command) =>
        string.Join(
            '\n',
            Tool.Run(command)
                .Succeeded()
                .Messages.Split('\n')
                .Where(line => line.StartsWith("warning", StringComparison.Ordinal))
        );

    private string Table(int rows, Func<int, int, double> cell) =>
        folder.Write(
            "t.csv",
            Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, 4).Select(j => cell(i, j))),
            "a,b,c,d"
        );
}
