namespace SparseSimplex.Tests.Jobs;

public sealed class ProofTests : IDisposable
{
    private static readonly string[] Portfolio =
    [
        "portfolio",
        Repository.Example("synthetic-prices.csv"),
        "--max-nonzero",
        "3",
    ];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_comparison_shows_each_distance_from_the_proved_optimum()
    {
        double best = Tool.Json(Portfolio).Number("objective");
        string[] command = [.. Portfolio, "--compare", "threshold,iht,weighted-l1"];
        Assert.All(Tool.Json(command).Items("results"), result =>
        {
            Assert.Equal((result.Number("objective") / best) - 1, result.Number("above_best"), 1e-6);
            Assert.Equal(result.Number("above_best") == 0, result.GetProperty("proved").GetBoolean());
        });
        Assert.Contains("above best", Tool.Run(command).Output);
    }

    [Fact]
    public void A_suite_with_a_count_ranks_by_that_distance_and_stores_it()
    {
        string suite = folder.Write(
            "s.yaml",
            "scenario: regression\nmetric: above-best\ngrid: { p: 12, s: 6, n: 10, rho: 0, max-nonzero: 2 }\nestimators: [best-subset, threshold]\ntrials: 6\n"
        );
        Hosts.Default.RunSuite(
            new SuiteRequest { Suite = suite, Out = folder["out"] },
            cancellationToken: TestContext.Current.CancellationToken
        );
        var rows = SuiteFolder.Rows(folder["out"]).ToLookup(row => row["estimator"]);
        double Number(Dictionary<string, string> row, string column) =>
            double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
        Assert.All(rows["best-subset"].Zip(rows["threshold"]), pair =>
        {
            Assert.Equal(0, Number(pair.First, "above-best"));
            Assert.Equal(
                (Number(pair.Second, "objective") / Number(pair.First, "objective")) - 1,
                Number(pair.Second, "above-best"),
                1e-6
            );
        });
        Assert.Contains(rows["threshold"], row => Number(row, "above-best") > 0.01);
    }

    [Fact]
    public void Another_estimator_has_a_bound_only_on_request_and_keeps_its_weights()
    {
        string[] command = [.. Portfolio, "--estimator", "weighted-l1"];
        var (plain, bounded) = (Tool.Json(command), Tool.Json([.. command, "--prove"]));
        Assert.Equal(System.Text.Json.JsonValueKind.Null, plain.GetProperty("bound").ValueKind);
        Assert.Equal(plain.Weights(), bounded.Weights());
        Check.Relative(Tool.Json(Portfolio).Number("objective"), bounded.Number("bound"), 1e-8);
    }

    [Fact]
    public void A_plugin_cannot_pass_off_the_bound_of_another_problem()
    {
        var search = Hosts.Default.GetService<ISubsetSearch>();
        var problem = new VectorProblem(new Random(1).Regression(30, 10, 6, 0.1).Loss)
        {
            Limits = new() { MaxNonzero = 3 },
        };
        using var host = new SimplexHost();
        host.Register(new Narrower(search));
        var fit = host.Fit(problem, "narrower");
        Assert.Null(fit.Bound);
        Assert.False(fit.Proved);
    }

    [Fact]
    public void A_search_that_is_stopped_returns_its_best_weights_and_an_honest_bound()
    {
        var data = new Random(2).Regression(40, 150, 60, 0.01).Loss;
        using var stop = new CancellationTokenSource();
        var request = new RegressionRequest
        {
            Design = DataSource.FromMatrix(data.Design),
            Response = data.Response.ToArray(),
            Limits = new() { MaxNonzero = 10 },
        };
        var unasked = Hosts.Default.Run(request, cancellationToken: TestContext.Current.CancellationToken);
        var stopped = Hosts.Default.Run(
            request with
            {
                Prove = true,
                StopProving = stop.Token,
            },
            new Watch(stop),
            TestContext.Current.CancellationToken
        );
        Assert.Equal((FitStatus.Stationary, false), (unasked.Status, unasked.Proved));
        Assert.Equal((FitStatus.Limit, false), (stopped.Status, stopped.Proved));
        Assert.InRange(stopped.Objective, stopped.Bound.Value, unasked.Objective);
        Assert.Contains("not proved", unasked.ToString());
    }

    [Fact]
    public void Ctrl_C_ends_the_search_and_keeps_the_answer()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It sends a signal.");
        var data = new Random(2).Regression(40, 150, 60, 0.01).Loss;
        string table = folder.Write("t.csv", Pointwise.Rows(data), Pointwise.Header(150));

        // A shell's background job inherits an ignored SIGINT, which env puts back.
        using var tool = Tool.Start(
            "env",
            folder.Root,
            "--default-signal=INT",
            "dotnet",
            Tool.Assembly,
            "fit",
            table,
            "--target",
            "y",
            "--max-nonzero",
            "10",
            "--prove",
            "--threads",
            "1",
            "--time-limit",
            "100"
        );
        Assert.Contains("nodes", tool.StandardError.ReadLine());
        Tool.Spawn("kill", folder.Root, "-INT", $"{tool.Id}").Succeeded();
        Assert.Contains("not proved", tool.StandardOutput.ReadToEnd());
        Assert.Contains("Interrupted", tool.StandardError.ReadToEnd());
        tool.WaitForExit();
        Assert.Equal(0, tool.ExitCode);
    }

    private sealed class Watch(CancellationTokenSource stop) : IProgress<ProgressMessage>
    {
        private int reports;

        public void Report(ProgressMessage value)
        {
            if (value.Text.Contains("nodes", StringComparison.Ordinal) && ++reports == 14)
            {
                stop.Cancel();
            }
        }
    }

    private sealed class Narrower(ISubsetSearch search) : IEstimator<VectorProblem>
    {
        public string Id => "narrower";

        public string Description => "The best single component";

        public Estimate Fit(VectorProblem problem, FitContext context) =>
            search.Minimize(problem.WithLimits(new() { MaxNonzero = 1 }), context).WithTuning("proved", 1);
    }
}
