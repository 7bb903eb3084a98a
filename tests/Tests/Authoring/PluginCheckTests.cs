namespace SparseSimplex.Tests.Authoring;

public sealed class PluginCheckTests
{
    public static TheoryData<string> Bundled =>
        [
            .. Directory
                .GetFiles(Path.Combine(AppContext.BaseDirectory, "plugins"), "*.dll")
                .Select(Path.GetFileName)
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Bundled))]
    public void Every_bundled_plugin_passes(string file) =>
        AssertAllPass(Path.Combine(AppContext.BaseDirectory, "plugins", file));

    [Fact]
    public void The_tutorials_plugins_pass()
    {
        AssertAllPass(Repository.Built("examples/Geman", "Geman.dll"));
        AssertAllPass(Repository.Built("examples/Discoveries", "Discoveries.dll"));
    }

    [Fact]
    public void A_penalty_that_goes_by_position_passes_under_the_given_parameters()
    {
        var options = new PluginCheckOptions { Parameters = new Dictionary<string, string> { ["costs"] = "1, 5, 2" } };
        var result = Hosts.Default.CheckPlugin(
            new Costly(),
            options,
            cancellationToken: TestContext.Current.CancellationToken
        );
        Assert.All(result.Findings, finding =>
            Assert.True(finding.Status == "pass" || finding.Check == "speed", $"{finding.Check}: {finding.Detail}")
        );
    }

    [Fact]
    public void A_plugin_that_never_returns_fails_at_the_time_limit_with_its_place()
    {
        using var release = new SemaphoreSlim(0);
        var options = new PluginCheckOptions { TimeLimit = TimeSpan.FromSeconds(0.2) };
        var result = Hosts.Default.CheckPlugin(
            new Stuck(release),
            options,
            cancellationToken: TestContext.Current.CancellationToken
        );
        release.Release();
        var failure = Assert.Single(result.Findings, finding => finding.Status == "fail");
        Assert.Contains("The slowest was every instance on a tall regression", failure.Detail);
    }

    [Theory]
    [InlineData("Renyi")]
    [InlineData("Groups")]
    public void A_penalty_that_couples_the_weights_passes(string plugin) =>
        AssertAllPass(Released.Release.Plugin(plugin));

    [Fact]
    public void Each_kind_of_fault_fails_its_own_check()
    {
        var run = Tool.Run(
            "plugins",
            "check",
            Repository.Built("tests/Fixtures/Faulty", "Faulty.dll"),
            "--json",
            "--verbose"
        );
        var failed = System
            .Text.Json.JsonDocument.Parse(run.Output)
            .RootElement.Items("checks")
            .Where(check => check.Text("status") == "fail")
            .ToLookup(check => check.Text("estimator"), check => check.Text("check"));
        Assert.Equal(1, run.Status);
        Assert.Equal(["supergradient"], failed["wrong-slope"]);
        Assert.Equal(["supergradient"], failed["wrong-sign"]);
        Assert.Contains("'size' is not listed", run.Output);
        Assert.Contains("claims the lowest risk", run.Output);
        Assert.Equal(["many targets"], failed["hasty"]);
        Assert.Equal(["column order"], failed["first-column"]);
        Assert.Equal(["unchanged inputs"], failed["scribbler"]);
        Assert.Equal(["scale"], failed["unit-bound"]);
        Assert.Equal(["id"], failed["erm"]);
        Assert.Contains("determinism", failed["unseeded"]);
        Assert.Contains("feasibility", failed["overweight"]);
        Assert.Contains("degenerate problems", failed["throws"]);
        Assert.All(["cauchy", "half-slope", "unranged"], loss => Assert.Equal(["slope"], failed[loss]));
        Assert.Contains("curvature", failed["wrong-curvature"]);
        Assert.Equal(["every instance"], failed["trusting"]);
        Assert.Equal(["instances"], failed["misshapen"]);
        Assert.Contains("at Faulty.Trusting.Measure", run.Messages);
    }

    private static void AssertAllPass(string path)
    {
        var run = Tool.Run("plugins", "check", path, "--json");
        var checks = System.Text.Json.JsonDocument.Parse(run.Output).RootElement.Items("checks");
        Assert.NotEmpty(checks);
        Assert.All(checks, check =>
            Assert.True(
                check.Text("status") == "pass"
                    || check.Text("check") == "speed"
                    || (check.Text("status") == "skip" && check.Text("check") == "cancellation"),
                $"{check.Text("estimator")}, {check.Text("check")}: {check.Text("detail")}"
            )
        );
    }

    private sealed class Costly : IRegularizer
    {
        private static readonly Parameter<IReadOnlyList<double>> Costs = Parameter.NumberList(
            "costs",
            0,
            100,
            "Repeated along the components."
        );

        public string Id => "costly";

        public string Description => "A cost for each position";

        public IReadOnlyList<Parameter> Parameters => [Costs];

        public IRegularizer ForProblem(Problem problem, Settings settings) =>
            problem is VectorProblem ? this : throw new DeclinedException("eigenvalues have no positions");

        public double Value(ReadOnlySpan<double> weights, Settings settings) =>
            weights.ToArray().Select((weight, j) => Cost(settings, j) * weight * (2 - weight)).Sum();

        public void Supergradient(ReadOnlySpan<double> weights, Settings settings, Span<double> result) =>
            weights.ToArray().Select((weight, j) => Cost(settings, j) * (2 - (2 * weight))).ToArray().CopyTo(result);

        private static double Cost(Settings settings, int j) => settings.Get(Costs)[j % settings.Get(Costs).Count];
    }

    private sealed class Stuck(SemaphoreSlim release) : IMetric
    {
        public string Id => "stuck";

        public string Description => "Waits";

        public bool HigherIsBetter => true;

        public double Measure(Instance instance, Estimate estimate, Settings settings)
        {
            release.Wait();
            throw new DeclinedException("it was released");
        }
    }
}
