namespace SparseSimplex.Tests.Jobs;

public sealed class PathTests : IDisposable
{
    private static readonly string[] Fit = ["fit", Repository.Example("synthetic-blend.csv"), "--target", "y"];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("neg-l2", "lambda", "ric")]
    [InlineData("threshold", "threshold", "ric")]
    [InlineData("iht", "sparsity", "cv")]
    public void The_chosen_row_is_the_answer_and_has_the_least_criterion(string estimator, string tuning, string rule)
    {
        var fit = Tool.Json([.. Fit, "--estimator", estimator, "--select", rule, "--path", folder["path.csv"]]);
        var rows = SuiteFolder
            .Rows(folder.Root, "path.csv")
            .ConvertAll(row => row.ToDictionary(cell => cell.Key, cell => double.Parse(cell.Value, null)));
        Assert.Equal([tuning, "nonzero", "objective", "criterion", "chosen", "x1"], rows[0].Keys.Take(6));
        var chosen = Assert.Single(rows, row => row["chosen"] == 1);
        Assert.Equal(fit.Weights(), chosen.Values.Skip(5));
        Assert.Equal((fit.Number("tuning", tuning), fit.Number("objective")), (chosen[tuning], chosen["objective"]));
        Check.Relative(rows.Min(row => row["criterion"]), chosen["criterion"], 1e-9);
        if (rule == "ric")
        {
            double price = 2 * Math.Pow(fit.Number("tuning", "sigma"), 2) * Math.Log(40) / 60;
            Assert.All(rows, row =>
                Check.Relative(row["objective"] + (price * row["nonzero"]), row["criterion"], 1e-12)
            );
        }
    }

    [Fact]
    public void A_comparison_draws_those_that_have_a_path_and_a_lone_estimator_without_one_is_refused()
    {
        var run = Tool.Run([.. Fit, "--compare", "erm,mcp", "--path", folder["path.svg"]]).Succeeded();
        Assert.Contains("--path leaves out erm", run.Messages);
        Assert.Contains("mcp: chosen with 4 weights", File.ReadAllText(folder["path.svg"]));
        Tool.Refuses([.. Fit, "--path", folder["none.csv"]], "erm was not chosen from a path");
        Tool.Refuses([.. Fit, "--path", folder["a.csv"], "--out", folder["a.csv"]], "another output");
        Assert.False(File.Exists(folder["none.csv"]));
    }
}
