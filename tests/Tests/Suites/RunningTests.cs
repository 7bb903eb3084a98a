using System.Globalization;

namespace SparseSimplex.Tests.Suites;

public sealed class RunningTests : IDisposable
{
    internal const string Mixed = """
        trials: 4
        studies:
          - { scenario: regression, grid: { p: 40, s: 4, n: [30, 50] }, estimators: [erm, neg-l2, threshold], select: cv }
          - { scenario: tomography, grid: { qubits: 3, rank: 1, sigma: 0.1 }, estimators: [erm, iht] }
        """;

    private static readonly string Unruly = Repository.Built("tests/Fixtures/Unruly", "Unruly.dll");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void One_job_and_two_give_identical_metrics()
    {
        string suite = folder.Write("suite.yaml", Mixed);
        Tool.Json("compare", suite, "--out", folder["one"], "--jobs", "1");
        Tool.Json("compare", suite, "--out", folder["two"], "--jobs", "2");
        Assert.Equal(32, SuiteFolder.Rows(folder["one"]).Count);
        Assert.Equal(SuiteFolder.WithoutTimes(folder["one"]), SuiteFolder.WithoutTimes(folder["two"]));
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void A_killed_run_resumes_to_identical_metrics_and_a_second_run_is_kept_out(string signal)
    {
        string[] command =
        [
            "compare",
            folder.Write(
                "suite.yaml",
                "{ scenario: regression, grid: { p: 30, s: 3, n: 40 }, estimators: [neg-l2, dawdles], trials: 50 }"
            ),
            "--plugins",
            Unruly,
        ];
        using (
            var run = Tool.Start(
                "dotnet",
                folder.Root,
                [Tool.Assembly, .. command, "--out", folder["killed"], "--jobs", "1"]
            )
        )
        {
            SuiteFolder.WaitUntil(() => SuiteFolder.JournalLines(folder["killed"]) > 4);
            Tool.Spawn("sh", folder.Root, "-c", $"kill -STOP {run.Id}").Succeeded();
            Tool.Refuses([.. command, "--out", folder["killed"]], "Another run is using");
            Tool.Spawn("sh", folder.Root, "-c", $"kill -{signal} {run.Id}; kill -CONT {run.Id} || true").Succeeded();
            run.WaitForExit();
        }

        // A full disk leaves half a line.
        File.AppendAllText(Directory.GetFiles(folder["killed/journal"])[0], "{\"key\":\"0123");
        Assert.InRange(Tool.Json([.. command, "--out", folder["killed"]]).Number("ran"), 1, 96);
        Tool.Json([.. command, "--out", folder["whole"]]);
        Assert.Equal(SuiteFolder.WithoutTimes(folder["whole"]), SuiteFolder.WithoutTimes(folder["killed"]));
    }

    [Fact]
    public void A_journal_that_cannot_grow_stops_the_run_and_the_same_command_resumes()
    {
        string[] command = ["compare", folder.Write("suite.yaml", Mixed), "--out", folder["out"]];
        var full = Tool.Spawn(
            "sh",
            folder.Root,
            [
                "-c",
                "trap '' XFSZ; ulimit -f 8; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
                "sh",
                "dotnet",
                Tool.Assembly,
                .. command,
            ]
        );
        Assert.Equal(1, full.Status);
        Assert.Contains("the same command goes on", full.Messages);
        Assert.InRange(Tool.Json(command).Number("ran"), 1, 31);
    }

    [Fact]
    public void Bad_plugins_cost_only_their_own_rows()
    {
        string suite = folder.Write(
            "suite.yaml",
            "{ scenario: regression, grid: { p: 30, s: 3, n: 20 }, estimators: [hangs, exits, throws, chatters, hoards, leaks, envelope, erm], trials: 1, time-limit: 4 }"
        );
        var result = Tool.Json("compare", suite, "--plugins", Unruly, "--out", folder["out"], "--memory-limit", "200");
        var rows = SuiteFolder.Rows(folder["out"]).ToDictionary(row => row["estimator"]);
        Assert.Equal(
            ["timeout", "crashed", "failed", "stationary", "failed", "crashed", "skipped", "optimal"],
            rows.Values.Select(row => row["status"])
        );
        Assert.Contains("status 3", rows["exits"]["message"]);
        Assert.Contains("OutOfMemory", rows["hoards"]["message"]);
        Assert.Contains("200 MB", rows["leaks"]["message"]);

        var ranking = result.Items("studies")[0].Items("ranking");
        Assert.Equal(
            ("erm", 5, 1),
            (
                ranking[0].Text("estimator"),
                ranking.Sum(line => line.Number("failed")),
                ranking.Sum(line => line.Number("skipped"))
            )
        );
        Assert.Contains("&lt;b&gt;No&lt;/b&gt; luck", File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public void A_new_or_changed_dll_runs_only_its_own_fits_on_the_same_instances()
    {
        Directory.CreateDirectory(folder["plugins"]);
        string[] command =
        [
            "compare",
            folder.Write(
                "suite.yaml",
                "{ scenario: regression, grid: { p: 30, s: 3, n: 40 }, estimators: [erm, plugins], trials: 3 }"
            ),
            "--out",
            folder["out"],
            "--plugins",
            folder["plugins"],
        ];
        Assert.Equal(3, Tool.Json(command).Number("ran"));
        string[] before = SuiteFolder.WithoutTimes(folder["out"]);

        byte[] plugin = File.ReadAllBytes(Repository.Built("examples/Geman", "Geman.dll"));
        folder.Write("plugins/Geman.dll", plugin);
        Assert.Equal(9, Tool.Json(command).Number("ran"));
        Assert.Equal(0, Tool.Json(command).Number("ran"));
        File.Delete(folder["plugins/Geman.dll"]);
        folder.Write("plugins/Geman.dll", [.. plugin, 0]);
        Assert.Equal(9, Tool.Json(command).Number("ran"));
        Assert.Equal(1, Tool.Json([.. command, "--trials", "4", "--estimators", "erm"]).Number("ran"));
        Assert.Equal(before, SuiteFolder.WithoutTimes(folder["out"])[..3]);
    }

    [Fact]
    public void The_summary_and_the_paired_differences_follow_from_the_rows()
    {
        var ranking = Tool.Json("compare", Repository.Example("suite.yaml"), "--trials", "5", "--out", folder.Root)
            .Items("studies")[0]
            .Items("ranking");
        var rows = SuiteFolder.Rows(folder.Root);
        double[] Errors(string label, string n = null) =>
            [
                .. rows.Where(row => row["estimator"] == label && row["n"] == (n ?? row["n"]))
                    .Select(row => double.Parse(row["log10-error"], CultureInfo.InvariantCulture)),
            ];
        static double StandardError(double[] values) =>
            Math.Sqrt(values.Sum(value => Math.Pow(value - values.Average(), 2)) / (values.Length - 1) / values.Length);

        var summary = SuiteFolder.Rows(folder.Root, "summary.csv");
        Assert.Equal(["estimator", "p", "s", "n", "metric", "mean", "stderr", "trials"], summary[0].Keys.Take(8));
        var line = summary.Single(row =>
            (row["estimator"], row["n"], row["metric"]) == ("iht-2s", "80", "log10-error")
        );
        Check.Close(
            [Errors("iht-2s", "80").Average(), StandardError(Errors("iht-2s", "80")), 5],
            ((string[])["mean", "stderr", "trials"]).Select(name =>
                double.Parse(line[name], CultureInfo.InvariantCulture)
            ),
            1e-12
        );

        // Student's quantile for 9 degrees of freedom is 2.2622.
        double[] differences =
        [
            .. Errors(ranking[2].Text("estimator")).Zip(Errors(ranking[0].Text("estimator")), (a, b) => a - b),
        ];
        Check.Close(
            [differences.Average(), 2.2622 * StandardError(differences)],
            [ranking[2].Number("difference"), ranking[2].Number("margin")],
            1e-5
        );
    }

    [Theory]
    [InlineData("{}", true)]
    [InlineData("{ train: 40 }", false)]
    public void Only_trials_on_different_rows_give_an_interval(string grid, bool hasInterval)
    {
        string suite = folder.Write(
            "suite.yaml",
            $"{{ scenario: '{Repository.Example("synthetic-blend.csv")}', target: y, grid: {grid}, estimators: [erm, threshold], trials: 3 }}"
        );
        var second = Tool.Json("compare", suite, "--out", folder["out"]).Items("studies")[0].Items("ranking")[1];
        Assert.Equal(hasInterval, second.GetProperty("margin").ValueKind == System.Text.Json.JsonValueKind.Number);
    }

    [Fact]
    public void Suites_run_on_a_plugins_scenario_and_on_a_users_files()
    {
        File.Copy(Repository.Example("synthetic-blend.csv"), folder["mine.csv"]);
        string suite = folder.Write(
            "suite.yaml",
            $$"""
            estimators: [erm, threshold]
            trials: 2
            studies:
              - { scenario: correlated, grid: { n: 60 } }
              - { scenario: mine.csv, target: y }
              - { scenario: portfolio, data: "{{Repository.Example(
                "synthetic-prices.csv"
            )}}", grid: { train: 104 }, estimators: erm, trials: 1 }
            """
        );
        var studies = Tool.Json(
                "compare",
                suite,
                "--plugins",
                Repository.Built("examples/Geman", "Geman.dll"),
                "--out",
                folder["out"]
            )
            .Items("studies");
        Assert.Equal(
            [("correlated", "log10-error"), ("table", "score"), ("portfolio", "score")],
            studies.Select(study => (study.Text("name"), study.Text("metric")))
        );

        var direct = Tool.Json("portfolio", Repository.Example("synthetic-prices.csv"), "--train", "104");
        Assert.Equal(
            direct.Number("test_sharpe"),
            double.Parse(SuiteFolder.Rows(folder["out"])[^1]["sharpe"], CultureInfo.InvariantCulture),
            1e-12
        );
    }
}
