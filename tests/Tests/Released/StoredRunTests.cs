namespace SparseSimplex.Tests.Released;

public sealed class StoredRunTests : IDisposable
{
    private readonly Folder folder = new();
    private readonly string run;

    public StoredRunTests() => run = Release.Copy(Release.File("run"), folder["run"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_released_run_opens_whole_and_gives_its_own_tables_back()
    {
        File.Delete(Path.Combine(run, "suite.yaml"));
        var report = Tool.Json("report", run, "--out", folder["copy"]);
        Assert.Equal((24, 0), (report.Number("fits"), report.Number("ran")));
        Assert.Equal(["vectors", "states"], report.Items("studies").Select(study => study.Text("name")));
        AssertReleasedTables(folder["copy"]);
        Assert.Contains("iht-2s", File.ReadAllText(folder["copy/report.html"]));

        Tool.Json("report", run);
        Tool.Json("report", run);
        AssertReleasedTables(run);
        Assert.False(Directory.Exists(folder["run/earlier"]));
    }

    [Fact]
    public void A_rerun_keeps_the_released_results_once()
    {
        string[] command = ["compare", folder["run/suite.yaml"], "--out", run];
        Assert.Contains(Path.Combine("earlier", "1"), Tool.Run(command).Succeeded().Messages);
        Assert.Equal(0, Tool.Json(command).Number("ran"));
        AssertReleasedTables(Assert.Single(Directory.GetDirectories(folder["run/earlier"])));

        var both = Tool.Json("report", run, folder["run/earlier/1"], "--out", folder["both"]);
        Assert.Equal(["vectors", "states"], both.Items("studies").Select(study => study.Text("name")));
        Assert.Contains(SuiteFolder.Rows(folder["both"]), row => row["estimator"] == "neg-l2 [1]");
        Tool.Refuses(["report", run, folder["both"]], "--out");
    }

    [Fact]
    public void An_interrupted_run_is_shown_from_its_journal_also_after_a_rerun()
    {
        string[] seconds = [.. SuiteFolder.Rows(run).Select(row => row["seconds"]).Order()];
        File.Delete(folder["run/results.csv"]);
        var report = Tool.Json("report", run, "--out", folder["copy"]);
        Assert.Equal(
            ["regression (journal)", "tomography (journal)"],
            report.Items("studies").Select(study => study.Text("name")).Order()
        );
        Assert.Equal(seconds, SuiteFolder.Rows(folder["copy"]).Select(row => row["seconds"]).Order());

        Assert.Contains(
            "24 older results",
            Tool.Run("compare", folder["run/suite.yaml"], "--out", run).Succeeded().Messages
        );
        Assert.Equal(48, Tool.Json("report", run).Number("fits"));
    }

    [Fact]
    public void Odd_names_and_fits_without_an_answer_come_back_without_the_journal()
    {
        string suite = folder.Write(
            "odd.yaml",
            """
            { name: '=a, "b"', scenario: compressed-sensing, grid: { p: 30, s: 2, n: [8, 20] }, trials: 2, estimators: [{ id: erm, label: '-é;x' }, envelope] }
            """
        );
        var first = Tool.Json("compare", suite, "--out", folder["odd"]);
        Directory.Delete(folder["odd/journal"], recursive: true);
        var again = Tool.Json("report", folder["odd"], "--out", folder["copy"]);
        Assert.Equal(first.GetProperty("studies").ToString(), again.GetProperty("studies").ToString());
        Assert.All(["results.csv", "summary.csv", "report.html"], name =>
            Assert.Equal(File.ReadAllText(folder[$"odd/{name}"]), File.ReadAllText(folder[$"copy/{name}"]))
        );
    }

    [Fact]
    public void Interrupted_runs_with_other_seeds_are_not_paired_and_a_damaged_line_is_counted()
    {
        string suite = folder.Write(
            "small.yaml",
            "{ scenario: regression, grid: { p: 20, s: 2, n: 30 }, trials: 2, estimators: [erm, iht] }"
        );
        foreach (var (seed, estimator) in new[] { ("1", "erm"), ("2", "iht") })
        {
            Tool.Json(
                "compare",
                suite,
                "--out",
                folder["out"],
                "--seed",
                seed,
                "--estimators",
                estimator,
                "--jobs",
                "1"
            );
            File.Delete(folder["out/results.csv"]);
        }

        File.AppendAllText(Directory.GetFiles(folder["out/journal"])[0], "{\"key\": 12\n");
        Assert.Contains(
            "damaged lines",
            Tool.Run("report", folder["out"], "--out", folder["copy"]).Succeeded().Messages
        );
        Assert.Equal(2, SuiteFolder.Rows(folder["copy"]).DistinctBy(row => row["study"]).Count());
    }

    [Fact]
    public void Studies_of_like_names_keep_their_figures_and_a_stale_manifest_is_not_believed()
    {
        string table = File.ReadAllText(folder["run/results.csv"])
            .Replace(",vectors,", ",a/b,")
            .Replace(",states,", ",a b,");
        File.WriteAllText(folder["run/results.csv"], table);
        Tool.Json("report", run);
        Assert.Equal(2, Directory.GetFiles(run, "a-b-time-profile*.svg").Length);

        File.WriteAllText(
            folder["run/simplex-run.json"],
            File.ReadAllText(folder["run/simplex-run.json"]).Replace("its settings were not stored", "seed 1")
        );
        File.WriteAllText(folder["run/results.csv"], table.Replace("iht-2s", "renamed"));
        Tool.Json("report", run, "--out", folder["copy"]);
        Assert.DoesNotContain("seed 1", File.ReadAllText(folder["copy/report.html"]));
    }

    [Theory]
    [InlineData(",vectors,,1\n", ",vectors,,2\n", "row 2", "Update SparseSimplex")]
    [InlineData("optimal,0,", "optimal,none,", "row 2", "'none' is not a number")]
    [InlineData("trial,status", "trial;status", "results.csv", "columns")]
    public void A_table_that_cannot_be_read_is_named_and_a_rerun_keeps_it(
        string text,
        string replacement,
        string place,
        string cause
    )
    {
        string damaged = File.ReadAllText(folder["run/results.csv"]).Replace(text, replacement);
        File.WriteAllText(folder["run/results.csv"], damaged);
        Tool.Refuses(["report", run], place, cause);
        Tool.Json("compare", folder["run/suite.yaml"], "--out", run, "--trials", "1");
        Assert.Equal(damaged, File.ReadAllText(folder["run/earlier/1/results.csv"]));
    }

    [Fact]
    public void A_table_that_was_saved_in_another_encoding_is_refused()
    {
        File.WriteAllText(
            folder["run/results.csv"],
            File.ReadAllText(folder["run/results.csv"]).Replace("iht-2s", "é"),
            System.Text.Encoding.Latin1
        );
        Tool.Refuses(["report", run], "row 4", "not UTF-8");
    }

    private static void AssertReleasedTables(string path) =>
        Assert.All(["results.csv", "summary.csv"], name =>
            Assert.Equal(File.ReadAllText(Release.File($"run/{name}")), File.ReadAllText(Path.Combine(path, name)))
        );
}
