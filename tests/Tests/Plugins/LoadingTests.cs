namespace SparseSimplex.Tests.Plugins;

public sealed class LoadingTests : IDisposable
{
    private static readonly string Prices = Repository.Example("synthetic-prices.csv");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Broken_dlls_are_reported_by_name_and_the_rest_still_work()
    {
        byte[] real = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "plugins", "SparseSimplex.NegL2.dll"));
        folder.Write("Text.dll", "This is not an assembly, although it is long enough to hold the start of one.");
        folder.Write("Empty.dll", "");
        folder.Write("Cut.dll", real[..700]);

        var list = Tool.Json("plugins", "list", "--plugins", folder.Root);
        Assert.Equal(
            ["Cut.dll", "Empty.dll", "Text.dll"],
            list.Items("errors").Select(error => Path.GetFileName(error.GetString().Split(" did not load")[0]))
        );
        Assert.Contains("neg-l2", list.Items("estimators").Select(estimator => estimator.Text("id")));
        Assert.Contains(
            "Text.dll did not load",
            Tool.Run("portfolio", Repository.Example("synthetic-prices.csv"), "--plugins", folder.Root)
                .Succeeded()
                .Messages
        );
    }

    [Fact]
    public void A_plugin_finds_its_private_dependency_beside_it_or_in_its_own_folder()
    {
        foreach (string place in (string[])["flat", "nested/Dependent"])
        {
            Copy("Dependent", place);
            Copy("Dependency", place);
            File.Copy(typeof(IPlugin).Assembly.Location, folder[$"{place}/SparseSimplex.Abstractions.dll"]);
            string plugins = folder[place.Split('/')[0]];
            Assert.Empty(Tool.Json("plugins", "list", "--plugins", plugins).Items("errors"));
            Assert.Equal(
                1.0 / 30,
                Tool.Json("portfolio", Prices, "--plugins", plugins, "--estimator", "dependent").Weights()[0]
            );
        }
    }

    [Fact]
    public void A_missing_dependency_is_named_with_its_plugin()
    {
        Copy("Dependent");
        var run = Tool.Run("portfolio", Prices, "--plugins", folder.Root, "--estimator", "dependent");
        Assert.Equal(
            (
                1,
                "error: dependent (Dependent.dll) failed: it needs Dependency.dll, which is missing. Copy that file beside the plugin."
            ),
            (run.Status, run.Messages.Trim())
        );
    }

    [Fact]
    public void A_plugin_for_a_newer_contract_is_refused_with_both_versions()
    {
        Copy("Future");
        Assert.Contains(
            "Future.dll did not load: it needs contract 1.99, and this host has 1.1",
            Assert.Single(Tool.Json("plugins", "list", "--plugins", folder.Root).Items("errors")).GetString()
        );
    }

    [Fact]
    public void A_duplicate_id_and_a_throwing_constructor_cost_only_their_own_class()
    {
        Copy("Faulty");
        var list = Tool.Json("plugins", "list", "--plugins", folder.Root);
        Assert.Collection(
            list.Items("errors").Select(error => error.GetString()).Order(),
            error =>
                Assert.Matches(
                    "Faulty.dll: Impostor did not load: the id 'erm' is already taken by .*SparseSimplex.Erm.dll",
                    error
                ),
            error =>
                Assert.Contains("Faulty.dll: Unbuildable did not load: No licence (InvalidOperationException)", error)
        );
        Assert.Contains("throws", list.Items("estimators").Select(estimator => estimator.Text("id")));
    }

    [Theory]
    [InlineData("throws", "failed: Out of ideas (InvalidOperationException)")]
    [InlineData("overweight", "returned weights that sum to 30, not 1")]
    [InlineData("negative", "returned a negative weight: -1 for component 2")]
    [InlineData("not-a-number", "returned a weight that is not finite: NaN for component 1")]
    [InlineData("wrong-sign", "failed: The value of wrong-sign rose by more than its supergradient allows")]
    [InlineData("short", "returned 1 weights")]
    public void A_bad_fit_is_blamed_on_its_plugin_and_a_comparison_goes_on(string id, string message)
    {
        Copy("Faulty");
        var run = Tool.Run("portfolio", Prices, "--plugins", folder.Root, "--estimator", id);
        Assert.Equal((1, ""), (run.Status, run.Output));
        Assert.Contains($"error: {id} (Faulty.dll) {message}", run.Messages);
        Assert.DoesNotContain("   at ", run.Messages);

        var comparison = Tool.Json("portfolio", Prices, "--plugins", folder.Root, "--compare", $"{id},erm");
        Assert.Equal(
            ("erm", id),
            (
                Assert.Single(comparison.Items("results")).Text("estimator"),
                Assert.Single(comparison.Items("failed")).Text("estimator")
            )
        );
    }

    [Fact]
    public void A_failure_late_in_a_batch_costs_only_its_own_rows()
    {
        Copy("Faulty");

        // The trial targets are the odd ones, so the thirteen is first met in the whole run.
        string targets = folder.Write(
            "y.csv",
            Enumerable.Range(0, 2).Select(i => Enumerable.Range(0, 100).Select(k => k == 0 ? 13 : 0.5))
        );
        var comparison = Tool.Json(
            "fit",
            "--design",
            folder.Write("x.csv", "1,0\n0,1\n"),
            "--response",
            targets,
            "--plugins",
            folder.Root,
            "--compare",
            "squeamish,erm",
            "--out",
            folder["w.npy"]
        );
        Assert.Equal(
            ("erm", "squeamish"),
            (
                Assert.Single(comparison.Items("results")).Text("estimator"),
                Assert.Single(comparison.Items("failed")).Text("estimator")
            )
        );
        double[] weights = Containers.ReadNpy(folder["w.npy"]);
        Assert.All(weights[..200], weight => Assert.True(double.IsNaN(weight)));
        Check.Close(Enumerable.Repeat(0.5, 200), weights[200..], 1e-12);
    }

    [Fact]
    public void A_batch_that_stops_at_a_limit_warns_of_the_targets_that_its_gap_does_not_prove()
    {
        Copy("Faulty");
        var run = Tool.Run(
                "fit",
                "--design",
                folder.Write("x.csv", "1,0\n0,1\n"),
                "--response",
                folder.Write("y.csv", "a,b,c\n1,0.5,0\n0,0.5,1\n"),
                "--plugins",
                folder.Root,
                "--estimator",
                "hasty"
            )
            .Succeeded();
        Assert.Contains("warning: 2 of 3 targets stopped at a limit", run.Messages);
        Assert.Contains("No time.", run.Messages);
    }

    [Fact]
    public void A_false_claim_of_optimality_is_withdrawn_and_the_truth_is_kept_from_non_oracles()
    {
        Copy("Faulty");
        string truth = folder.Write("truth.csv", Enumerable.Range(0, 40).Select(j => (double[])[j == 2 ? 1 : 0]));
        var fit = Tool.Json(
            "fit",
            Repository.Example("synthetic-blend.csv"),
            "--target",
            "y",
            "--truth",
            truth,
            "--plugins",
            folder.Root,
            "--estimator",
            "boastful"
        );
        Assert.Equal(("stationary", 40), (fit.Text("status"), fit.Number("nonzero")));
        Assert.Contains("does not prove", fit.Notes());
    }

    [Fact]
    public void The_host_references_no_plugin_and_the_plugins_only_the_contract()
    {
        static IEnumerable<string> Ours(System.Reflection.Assembly assembly) =>
            assembly
                .GetReferencedAssemblies()
                .Select(name => name.Name)
                .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
                .Order();
        Assert.Equal(
            ["SparseSimplex.Abstractions", "SparseSimplex.Numerics"],
            Ours(typeof(SimplexHost).Assembly).Where(name => name.StartsWith("SparseSimplex", StringComparison.Ordinal))
        );
        Assert.Empty(Ours(typeof(IPlugin).Assembly));
        Assert.All(Hosts.Default.Estimators, estimator =>
            Assert.Equal(
                ["SparseSimplex.Abstractions"],
                Ours((estimator.Regularizer ?? estimator.Estimator).GetType().Assembly)
            )
        );
    }

    private void Copy(string fixture, string place = ".") =>
        folder.Write(
            $"{place}/{fixture}.dll",
            File.ReadAllBytes(Repository.Built($"tests/Fixtures/{fixture}", $"{fixture}.dll"))
        );
}
