namespace SparseSimplex.Tests.Jobs;

/// <summary>A plugin's loss through the jobs that take one.</summary>
public sealed class LossTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void With_gross_outliers_huber_finds_the_truth_where_squared_error_fails()
    {
        int seeds = Repository.Seeds(usually: 10);
        int found = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            var (data, truth) = random.Regression(200, 50, 5, 0.05);
            string[] command =
            [
                "fit",
                Table(data.WithOutliers(random, 20)),
                "--target",
                "y",
                "--estimator",
                "threshold",
            ];
            var robust = Tool.Json([.. command, "--loss", "huber"]);
            Check.Close(truth, robust.Weights(), 0.03);
            Assert.InRange(robust.Number("tuning", "loss.delta") / (1.345 * 0.05), 0.8, 1.6);
            found += truth.Zip(robust.Weights()).All(pair => pair.First > 0 == pair.Second > 0) ? 1 : 0;
            Assert.True(truth.Zip(Tool.Json(command).Weights(), (a, b) => Math.Abs(a - b)).Max() > 0.15);
        }

        Assert.InRange(found, 0.7 * seeds, seeds);
    }

    [Fact]
    public void Later_rows_are_scored_by_the_function_of_the_fitted_ones()
    {
        var data = new Random(1).Regression(60, 8, 3, 0.05).Loss.WithOutliers(new Random(1), 3);
        var fit = Tool.Json("fit", Table(data), "--target", "y", "--loss", "Huber", "--train", "40");
        double delta = fit.Number("tuning", "loss.delta");
        double[] terms =
        [
            .. data
                .Design.Times(fit.Weights())
                .Zip(data.Response.ToArray(), (p, y) => Math.Abs(p - y))
                .Select(r => r < delta ? r * r : (2 * delta * r) - (delta * delta)),
        ];
        Check.Relative(terms[..40].Average(), fit.Number("objective"), 1e-12);
        Check.Relative(terms[40..].Average(), fit.Number("score"), 1e-12);
    }

    [Theory]
    [InlineData("huber")]
    [InlineData("quantile")]
    public void Each_target_of_a_batch_gets_the_fit_and_the_score_that_it_would_alone(string loss)
    {
        var random = new Random(3);
        var design = random.Gaussian(40, 6);
        double[][] targets =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(k =>
                    design.Times(random.SparseWeights(6, 2)).Select(y => y + (0.05 * k * random.Normal())).ToArray()
                ),
        ];
        var request = new RegressionRequest
        {
            Design = DataSource.FromMatrix(design),
            Loss = loss,
            Estimator = "threshold",
            Train = 30,
        };
        RegressionResult Run(params double[][] columns) =>
            Hosts.Default.Run(
                request with
                {
                    Response = DataSource.FromColumns(columns),
                },
                null,
                TestContext.Current.CancellationToken
            );
        var batch = Run(targets);
        var alone = Array.ConvertAll(targets, target => Run(target));
        Assert.All(alone.Index(), each =>
            Assert.Equal(each.Item.Weights.ToArray(), batch.WeightsOf(each.Index).ToArray())
        );
        Check.Relative(alone.Average(result => result.Score.Value), batch.Score.Value, 1e-12);
    }

    [Theory]
    [InlineData("portfolio synthetic-prices.csv --track S01 --train 104 --walk-forward 26 --max-nonzero 4")]
    [InlineData(
        "control synthetic-panel.csv --unit region --time year --outcome sales --treated R01 --start 2015 --compare erm"
    )]
    [InlineData("unmix synthetic-scene.hdr --library synthetic-library.csv")]
    public void Huber_with_a_vast_delta_is_least_squares_in_every_job(string line)
    {
        string[] command =
        [
            .. line.Split(' ')
                .Select(word =>
                    word.StartsWith("synthetic-", StringComparison.Ordinal) ? Repository.Example(word) : word
                ),
        ];
        var results = new[]
        {
            Tool.Json(command),
            Tool.Json([.. command, "--loss", "huber", "--set", "loss.delta=1e6"]),
        }
            .Select(json => json.TryGetProperty("results", out var list) ? list[0] : json)
            .ToArray();
        foreach (string field in (string[])["objective", "score", "effect", "p_value", "walk_tracking_error"])
        {
            if (
                results[0].TryGetProperty(field, out var value)
                && value.ValueKind == System.Text.Json.JsonValueKind.Number
            )
            {
                Check.Relative(value.GetDouble(), results[1].Number(field), 1e-7);
            }
        }
    }

    [Fact]
    public void A_pixel_that_the_loss_cannot_take_costs_only_itself()
    {
        var request = new UnmixRequest
        {
            Cube = DataSource.FromCube(new double[] { 3, 3, 2, 4, -1, 2 }, height: 1, width: 2, bands: 3),
            Library = DataSource.FromColumns([
                [6, 0, 2],
                [0, 6, 2],
            ]),
            Loss = "poisson",
        };
        var result = Hosts.Default.Run(request, null, TestContext.Current.CancellationToken);
        Check.Close([0.5, 0.5], result.WeightsAt(0, 0).ToArray(), 1e-12);
        Assert.Equal(1, result.Fitted);
        Assert.Contains(result.Notes, note => note.Contains("at least 0, not -1"));
    }

    [Theory]
    [InlineData(
        "a,b,y\n1,2,1\n2,-1,1\n3,5,2\n",
        "--loss poisson",
        "row 3, column b: the loss poisson takes values of at least 0"
    )]
    [InlineData("a,b,y\n1,2,1\n0,0,1\n3,5,2\n", "--loss poisson", "every component is 0 and the target is 1")]
    [InlineData("", "--loss hubert", "There are squared, logistic, downside, huber")]
    [InlineData("", "--loss quantile --set loss.level=1", "level must be")]
    [InlineData("", "--set loss.delta=1", "squared has no parameter 'delta'")]
    [InlineData("", "--loss huber --sigma 1", "--sigma does not apply to the huber loss")]
    public void What_a_loss_cannot_take_is_refused(string text, string options, string message) =>
        Tool.Refuses(
            [
                "fit",
                text == "" ? Repository.Example("synthetic-blend.csv") : folder.Write("t.csv", text),
                "--target",
                "y",
                .. options.Split(' '),
            ],
            message
        );

    [Theory]
    [InlineData("cauchy", "It must be convex")]
    [InlineData("half-slope", "must be the value's derivative")]
    [InlineData("unranged", "give its Minimum")]
    public void A_faulty_loss_gives_no_answer(string loss, string message)
    {
        var run = Tool.Run(
            "fit",
            Repository.Example("synthetic-blend.csv"),
            "--target",
            "y",
            "--loss",
            loss,
            "--plugins",
            Repository.Built("tests/Fixtures/Faulty", "Faulty.dll")
        );
        Assert.Equal((1, ""), (run.Status, run.Output));
        Assert.Contains(message, run.Messages);
    }

    [Fact]
    public void Selection_finds_the_truth_where_the_risk_is_negative()
    {
        var random = new Random(2);
        var design = Sample.Matrix(300, 10, (_, _) => 40 * random.NextDouble());
        double[] truth = [0.5, 0.3, 0.2, 0, 0, 0, 0, 0, 0, 0];
        double[] counts =
        [
            .. design.Times(truth).Select(rate => (double)MathNet.Numerics.Distributions.Poisson.Sample(random, rate)),
        ];
        var fit = Tool.Json(
            "fit",
            Table(new(design, counts)),
            "--target",
            "y",
            "--loss",
            "poisson",
            "--estimator",
            "threshold"
        );
        Assert.True(fit.Number("objective") < 0);
        Check.Close(truth, fit.Weights(), 0.06);
    }

    [Fact]
    public void A_parameter_of_the_loss_without_its_prefix_is_refused_with_the_remedy() =>
        Tool.Refuses(
            [
                "fit",
                Table(new Random(1).Regression(9, 3, 2, 0.1).Loss),
                "--target",
                "y",
                "--loss",
                "quantile",
                "--set",
                "level=0.9",
            ],
            "loss.level"
        );

    private string Table(SquaredLoss data) =>
        folder.Write("t.csv", Pointwise.Rows(data), Pointwise.Header(data.Components));
}
