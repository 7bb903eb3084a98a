namespace SparseSimplex.Tests.Suites;

/// <summary>Losses, metrics, traces, marks and merging. These suites run in this process.</summary>
public sealed class ComparisonTests : IDisposable
{
    private const string Small = "scenario: regression\ngrid: { p: 20, s: 3, n: 40 }\ntrials: 3\n";

    private readonly Folder folder = new();
    private readonly SimplexHost host = new();

    public void Dispose()
    {
        host.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_metric_ranks_in_its_direction_and_one_that_throws_costs_only_itself()
    {
        host.Register(
            new Metric("heaviest", (_, estimate, settings) =>
                settings.Get(Metric.Factor) * estimate.Weights.ToArray().Max()
            )
        );
        host.Register(new Metric("endless", (_, _, _) => double.PositiveInfinity));
        host.Register(new Metric("broken", (_, _, _) => throw new InvalidOperationException("No ruler.")));
        var result = Run(
            Small + "estimators: [erm, { id: iht, sparsity: 1 }]\nmetric: { id: heaviest, factor: 3 }",
            "out"
        );
        var study = result.Studies[0];
        Assert.Equal(
            ("heaviest", true, "iht", 3),
            (study.Metric, study.HigherIsBetter, study.Ranking[0].Estimator, study.Ranking[0].Mean)
        );
        Assert.Contains("No ruler", File.ReadAllText(result.Report));
        Assert.Contains("Metric.Measure", study.Fits[0].StackTrace);

        Run(Small + "estimators: erm\nmetric: { id: heaviest, factor: 2 }", "scaled");
        Assert.Equal(2, host.ReadRuns([folder["out"], folder["scaled"]]).Studies.Count);
        Assert.Contains("is infinite", File.ReadAllText(result.Report));

        // The stored run knows the direction without the plugin.
        Assert.Equal(
            "iht",
            Tool.Json("report", folder["out"]).Items("studies")[0].Items("ranking")[0].Text("estimator")
        );
        Assert.Equal(
            "erm",
            Tool.Json("report", folder["out"], "--metric", "objective")
                .Items("studies")[0]
                .Items("ranking")[0]
                .Text("estimator")
        );
        Tool.Refuses(["report", folder["out"], "--metric", "nothing"], "No fit has the metric");
    }

    [Fact]
    public void A_suites_loss_replaces_the_squared_one_and_another_ranking_fits_nothing()
    {
        const string Suite =
            "trials: 3\nscenario: regression\ngrid: { p: 20, s: 3, n: 100, sigma: 0.02, outliers: 0.1 }\nestimators: threshold\n";
        var studies = Run(
            Suite + "studies: [{ name: plain }, { name: robust, loss: { id: huber, delta: 0.03 } }]",
            "out"
        ).Studies;
        Assert.InRange(studies[1].Ranking[0].Mean, -4, studies[0].Ranking[0].Mean - 1);
        Assert.Equal("0.03", SuiteFolder.Rows(folder["out"])[^1]["tuning.loss.delta"]);
        Assert.Equal(0, Run(Suite + "metric: mcc", "out").Ran);
    }

    [Fact]
    public void Iterates_are_scored_off_the_clock_and_come_back_without_the_journal()
    {
        var slow = new SlowToShow();
        host.Register(slow);
        Run(
            "scenario: regression\ngrid: { p: 60, s: 5, n: 40 }\ntrials: 1\ntrace: true\nestimators: [erm, apg, frank-wolfe, iht, slow-to-show]",
            "out"
        );
        var traces = SuiteFolder.Rows(folder["out"], "traces.csv").ToLookup(row => row["estimator"]);
        var fits = SuiteFolder.Rows(folder["out"]);
        foreach (var fit in fits)
        {
            var own = traces[fit["estimator"]].ToList();
            double[] seconds = [.. own.Select(row => double.Parse(row["seconds"], null))];
            Assert.InRange(own.Count, 2, 200);
            Assert.Equal(seconds.Order(), seconds);
            Assert.Equal((fit["objective"], fit["seconds"]), (own[^1]["objective"], own[^1]["seconds"]));
            Assert.Equal(fits[0]["objective"], own[0]["optimum"]);
        }

        // It would take at least the time of its sleep if that were on the clock, however busy the machine is.
        Assert.InRange(double.Parse(fits[^1]["seconds"], null), 0, SlowToShow.Sleep.TotalSeconds);
        Assert.Contains("left out of the trace", fits[^1]["notes"]);

        Directory.Delete(folder["out/journal"], recursive: true);
        Tool.Json("report", folder["out"], "--out", folder["copy"]);
        Assert.All(["traces.csv", "results.csv", "report.html"], name =>
            Assert.Equal(File.ReadAllText(folder[$"out/{name}"]), File.ReadAllText(folder[$"copy/{name}"]))
        );
    }

    [Fact]
    public void The_told_are_marked_everywhere_and_no_label_is_markup()
    {
        var result = Run(
            Small + @"estimators: [iht, oracle, { id: threshold, label: '[a_b] & 5% $\x{} <i>|λ' }]",
            "out"
        );
        Assert.Equal(["sparsity", "truth", ""], SuiteFolder.Rows(folder["out"]).Take(3).Select(row => row["told"]));
        Assert.All(
            [result.ToString(), File.ReadAllText(result.Report), File.ReadAllText(folder["out/ranking.md"])],
            text => Assert.Matches("(?s)iht †.*† Is told", text)
        );
        string latex = File.ReadAllText(folder["out/ranking.tex"]);
        Assert.Contains(
            @"{}[a\_b] \& 5\% \$\textbackslash{}x\{\} \textless{}i\textgreater{}\textbar{}$\lambda$ & ",
            latex
        );
        Assert.Contains(@"oracle $^\ddagger$", latex);
        Assert.Contains(@"| \[a\_b\] &amp; 5% \$\\x{} &lt;i&gt;\|λ |", File.ReadAllText(folder["out/ranking.md"]));
    }

    [Fact]
    public void Runs_on_the_same_instances_merge_into_the_ranking_of_one_run()
    {
        Run(Small + "estimators: [erm, threshold]", "a");
        Run(Small + "estimators: [neg-l2]", "b");
        Run(Small + "estimators: [erm, { id: threshold, threshold: 0.3 }]", "c");
        Run(Small + "estimators: [neg-l2]\nseed: 5", "other");
        SuiteResult Merged(params string[] runs) => host.ReadRuns(runs.Select(run => folder[run]));
        static object[] Lines(SuiteResult run) =>
            [
                .. Assert
                    .Single(run.Studies)
                    .Ranking.Select(rank => (object)(rank.Estimator, rank.Mean, rank.Difference, rank.Margin)),
            ];

        Assert.Equal(Lines(Run(Small + "estimators: [erm, threshold, neg-l2]", "whole")), Lines(Merged("a", "b")));
        Assert.Equal(
            ["erm", "threshold", "threshold [c]"],
            Assert.Single(Merged("a", "c").Studies).Ranking.Select(rank => rank.Estimator).Order()
        );
        Assert.Equal(["a/regression", "other/regression"], Merged("a", "other").Studies.Select(study => study.Name));

        // Under so wide a delta every risk is that of least squares, but the suite says that the loss is another.
        Run(Small + "estimators: [erm]\nloss: { id: huber, delta: 1000 }", "huber");
        Assert.Equal(2, Merged("a", "huber").Studies.Count);
        Merged("a", "other").WriteReport(folder["both"]);
        Assert.Equal(9, Merged("both", "a").Studies.Sum(study => study.Fits.Count));

        var against = Merged("a", "b").Against("erm").Studies[0].Ranking;
        Assert.All(against, rank =>
            Assert.Equal(rank.Mean - against.Single(other => other.Estimator == "erm").Mean, rank.Difference, 1e-12)
        );
    }

    [Fact]
    public void A_list_is_one_value_for_a_parameter_that_takes_one_and_text_keeps_its_digits()
    {
        using var withExample = new SimplexHost(
            new HostOptions { PluginFolders = [Repository.Built("examples/Geman", "Geman.dll")] }
        );
        string suite = folder.Write(
            "s.yaml",
            Small + "estimators: [{ id: reluctant, avoid: [007, b] }, { id: reluctant, label: r, avoid: [[a, b], []] }]"
        );
        var entrants = new SparseSimplex.Suites.SuiteReader(withExample, new()).Read(suite)[0].Entrants;
        Assert.Equal(
            [("reluctant", "007,b"), ("r avoid=a,b", "a,b"), ("r avoid=", "")],
            entrants.Select(entrant => (entrant.Label, entrant.Parameters["avoid"]))
        );
    }

    private SuiteResult Run(string suite, string name) =>
        host.RunSuite(
            new SuiteRequest { Suite = folder.Write("s.yaml", suite), Out = folder[name] },
            null,
            TestContext.Current.CancellationToken
        );

    private sealed class Metric(string id, Func<Instance, Estimate, Settings, double> measure) : IMetric
    {
        public static Parameter<double> Factor { get; } = Parameter.Number("factor", 1, 0, 9, "");

        public string Id => id;

        public string Description => "";

        public bool HigherIsBetter => true;

        public IReadOnlyList<Parameter> Parameters => [Factor];

        public double Measure(Instance instance, Estimate estimate, Settings settings) =>
            measure(instance, estimate, settings);
    }

    private sealed class SlowToShow : IEstimator<VectorProblem>
    {
        public static TimeSpan Sleep => TimeSpan.FromSeconds(0.7);

        public string Id => "slow-to-show";

        public string Description => "";

        public Estimate Fit(VectorProblem problem, FitContext context)
        {
            var equal = new Estimate(
                Enumerable.Repeat(1.0 / problem.Components, problem.Components).ToArray(),
                FitStatus.Stationary
            );
            context.Iterate(() =>
            {
                Thread.Sleep(Sleep);
                return equal;
            });
            context.Iterate(new double[problem.Components]);
            return equal;
        }
    }
}
