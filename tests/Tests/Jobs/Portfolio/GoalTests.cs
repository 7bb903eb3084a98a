namespace SparseSimplex.Tests.Jobs.Portfolio;

public sealed class GoalTests : IDisposable
{
    private static readonly string Prices = Repository.Example("synthetic-prices.csv");
    private readonly Folder folder = new();

    public static MatrixTheoryData<PortfolioRisk, bool> RisksAndCounts =>
        new(Enum.GetValues<PortfolioRisk>(), [false, true]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_published_Sharpe_and_CVaR_weights_are_met()
    {
        string prices = Repository.Data("portfolio/ten-stocks-prices.csv");
        double[] Of(System.Text.Json.JsonElement fit, string names) =>
            [.. names.Split(' ').Select(name => fit.Number("weights", name))];
        var sharpe = Tool.Json("portfolio", prices, "--max-sharpe");
        Check.Close([0.385712, 0.332159, 0.073083, 0.209047], Of(sharpe, "CPB JPM MMC TGT"), 1e-6);
        var tail = Tool.Json("portfolio", prices, "--risk", "cvar");
        Check.Close(
            [0.009762, 0.271603, 0.291542, 0.253133, 0.091051, 0.082909],
            Of(tail, "AMZN CMCSA CPB JCI MO TGT"),
            1e-6
        );
        Assert.Equal(0.01542907, tail.Number("objective"), 1e-8);
        Assert.Equal(["optimal", "optimal"], [sharpe.Text("status"), tail.Text("status")]);
    }

    [Theory]
    [MemberData(nameof(RisksAndCounts))]
    public void No_weights_have_a_lower_risk(PortfolioRisk risk, bool isSparse) =>
        ForEachDesk(risk, isSparse, (desk, seed) =>
        {
            double tau = seed % 3 == 0 ? 0.2 : 0;
            double? least = seed % 3 == 1 ? desk.Means.Average() : null;
            var (fit, weights) = Fit(desk, desk.Request with { Tau = tau, MinReturn = least });
            Assert.Equal(desk.Risk(weights).Value - (tau * desk.Mean(weights)), fit.Objective, 1e-14);
            desk.AssertNoneBelow(fit.Objective - 1e-9, desk.Risk, tau, weights, least);
        });

    [Theory]
    [MemberData(nameof(RisksAndCounts))]
    public void No_weights_have_a_higher_ratio(PortfolioRisk risk, bool isSparse) =>
        ForEachDesk(risk, isSparse, (desk, seed) =>
        {
            double rate = seed % 2 * 0.002;
            var (fit, weights) = Fit(desk, desk.Request with { MaxSharpe = true, RiskFree = rate });
            Assert.Equal(desk.Risk(weights).Value, fit.Objective, 1e-14);
            double tau = desk.Size(weights).Value / (desk.Mean(weights) - rate);
            desk.AssertNoneBelow((-tau * rate) - 1e-8, desk.Size, tau, weights);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_weights_within_a_volatility_have_a_higher_return(bool isSparse) =>
        ForEachDesk(PortfolioRisk.Variance, isSparse, (desk, seed) =>
        {
            double limit = Fit(desk, desk.Request).Fit.Volatility * (1.02 + (0.1 * (seed % 7)));
            var (fit, weights) = Fit(desk, desk.Request with { MaxVolatility = limit });
            Assert.InRange(desk.Size(weights).Value, 0, limit * (1 + 1e-11));
            desk.AssertNoneBelow(limit, desk.Size, 0, weights, fit.Return + 1e-7);
        });

    [Fact]
    public void Uncorrelated_assets_get_their_excess_over_their_variance()
    {
        string[] command =
        [
            "portfolio",
            "--covariance",
            folder.Write("c.csv", "A,B,C\n0.04,0,0\n0,0.01,0\n0,0,0.09\n"),
            "--mean",
            folder.Write("m.csv", "A,B,C\n0.1,0.05,0.01\n"),
            "--max-sharpe",
        ];
        var fit = Tool.Json([.. command, "--risk-free", "0.24", "--annual", "--periods-per-year", "12"]);
        Check.Close([0.4, 0.6, 0], fit.Weights(), 1e-12);
        Check.Close(
            [0.5, 0.84, 0.1 * Math.Sqrt(12)],
            [fit.Number("sharpe"), fit.Number("annual_return"), fit.Number("annual_volatility")],
            1e-12
        );

        // Under a limit that the tangent breaks, the best is where the frontier reaches it.
        Check.Close(
            [0.3, 0.7],
            Tool.Json([.. command, "--ignore", "C", "--risk-free", "0.02", "--max-volatility", $"{Math.Sqrt(0.0085)}"])
                .Weights(),
            1e-10
        );
        Tool.Refuses([.. command, "--risk-free", "0.1"], "No portfolio beats the risk-free rate of 0.1", "--annual");
        Tool.Refuses(
            [.. command[..^1], "--max-volatility", "0.05"],
            "No portfolio has a volatility of at most 0.05",
            "0.0857143"
        );
    }

    [Theory]
    [InlineData("variance")]
    [InlineData("semivariance")]
    [InlineData("cvar")]
    public void Cash_above_the_rate_leaves_no_greatest_ratio_and_cash_below_it_is_not_held(string risk)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 80)
            .Select(_ => new[] { 0.001, 0.02 + (0.05 * random.Normal()), 0.02 + (0.05 * random.Normal()) });
        string[] command =
        [
            "portfolio",
            folder.Write("r.csv", rows, "cash,A,B"),
            "--returns",
            "--keep",
            "cash",
            "--max-sharpe",
            "--risk",
            risk,
        ];
        Tool.Refuses(command, "no greatest value", "cash");
        Assert.Equal(0, Tool.Json([.. command, "--risk-free", "0.006"]).Number("weights", "cash"));
    }

    [Theory]
    [InlineData("--max-sharpe")]
    [InlineData("--risk cvar")]
    [InlineData("--max-volatility 0.02")]
    public void Any_estimator_takes_part_and_none_beats_the_exact_one(string goal)
    {
        string[] command = ["portfolio", Prices, "--train", "104", "--max-nonzero", "3", .. goal.Split(' ')];
        var results = Tool.Json([.. command, "--compare", "best-subset,threshold,neg-l2", "--set", "points=12"])
            .Items("results");
        var (field, sign) = goal.Contains("cvar")
            ? ("objective", -1)
            : (goal.Contains("sharpe") ? "sharpe" : "return", 1);
        Assert.Equal(3, results.Length);
        Assert.All(results, fit => Assert.True(sign * fit.Number(field) <= (sign * results[0].Number(field)) + 1e-12));
        if (sign > 0)
        {
            Assert.All(results, fit => Assert.Equal(-fit.Number($"test_{field}"), fit.Number("score"), 1e-12));
        }
    }

    [Theory]
    [InlineData("--max-sharpe --tau 1", "--max-sharpe does not apply with --tau")]
    [InlineData("--max-sharpe --track S01", "with --track")]
    [InlineData("--risk cvar --max-volatility 0.1", "concerns the variance")]
    [InlineData("--risk semivariance --shrink", "concerns the variance")]
    [InlineData("--confidence 0.9", "without --risk cvar")]
    [InlineData("--risk cvar --confidence 95", "Write 95% as 0.95")]
    [InlineData("--max-turnover 0.2", "--holdings or --walk-forward")]
    [InlineData("--cost 0.001", "without --train")]
    [InlineData("--annual --min-return 0.9", "0.9 a year")]
    [InlineData("--max-volatility 0.02 --estimator iht", "iht declines")]
    public void What_makes_no_sense_is_refused(string options, string reason) =>
        Tool.Refuses(["portfolio", Prices, .. options.Split(' ')], reason);

    private static (PortfolioResult Fit, double[] Weights) Fit(Desk desk, PortfolioRequest request)
    {
        var fit = Hosts.Default.Run(request);
        desk.AssertMet(fit.Weights.ToArray());
        Assert.True(
            fit.Proved && (request.Prove || fit.Status == FitStatus.Optimal),
            $"{fit}\n{string.Join(' ', fit.Notes)}"
        );
        return (fit, fit.Weights.ToArray());
    }

    private static void ForEachDesk(PortfolioRisk risk, bool isSparse, Action<Desk, int> check)
    {
        int seeds = Repository.Seeds(isSparse ? 6 : 15);
        int refused = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            try
            {
                check(new Desk(seed, risk, isLimited: seed % 5 != 0, isSparse), seed);
            }
            catch (InvalidInputException fault) when (fault.Message.StartsWith("No ", StringComparison.Ordinal))
            {
                refused++;
            }
            catch (Exception failure)
            {
                Assert.Fail($"Seed {seed}: {failure}");
            }
        }

        Assert.InRange(refused, 0, seeds / 2);
    }
}
