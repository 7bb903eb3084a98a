using System.Globalization;

namespace SparseSimplex.Tests.Numerics.Subsets;

/// <summary>OR-Library's portfolios, EuroStoxx, and an instance of Frangioni and Gentile.</summary>
public sealed class PublishedOptimaTests
{
    /// <summary>Near the highest return, the files' variances are up to 5e-7 under those of their rounded returns.</summary>
    [Theory]
    [InlineData("port1")]
    [InlineData("port4")]
    [InlineData("port5")]
    public void Every_point_with_at_most_ten_assets_is_proved(string market)
    {
        double[] means = [.. Numbers($"{market}-mean.csv").Select(row => row[0])];
        var loss = new QuadraticLoss(
            ColumnMatrix.FromRows(Numbers($"{market}-covariance.csv")),
            new double[means.Length]
        );
        var points = Numbers($"{market}-k10-optima.csv", skipped: 1);
        var memory = new SearchMemory();
        Assert.Equal(100, points.Length);
        Assert.All(points, point =>
        {
            var problem = new VectorProblem(loss)
            {
                Floor = new(means, point[0]),
                Limits = new() { MaxNonzero = 10, MinWeight = 0.01 },
            };
            var fitter = Hosts.Default.FitterFor(
                Hosts.Default.Catalog.Find("best-subset", problem),
                new FitOptions { Prove = true }
            );
            var fit = fitter.Fit(() => problem, memory: memory);
            Assert.True(fit.Proved);
            Check.Relative(point[1], fit.Objective, 1e-6);
        });
    }

    [Fact]
    public void EuroStoxx_is_proved_unasked()
    {
        double[] variances =
        [
            2.75802962,
            2.47254569,
            2.31370756,
            2.20424184,
            2.13614693,
            2.09921016,
            2.07309202,
            2.04993661,
            2.02580625,
        ];
        string covariance = Data("eurostoxx-covariance.csv");
        Assert.All(variances, (variance, index) =>
        {
            var fit = Tool.Json("portfolio", "--covariance", covariance, "--max-nonzero", $"{index + 2}");
            Assert.True(fit.GetProperty("proved").GetBoolean());
            Assert.Equal(variance, 1e4 * fit.Number("objective"), 5e-9);
        });
    }

    /// <summary>The published value, 185.999197, is 8e-8 lower than any weights that meet the least holdings exactly.</summary>
    [Fact]
    public void Pard200a_is_proved_at_its_published_value_whatever_the_threads()
    {
        string[] command =
        [
            "portfolio",
            "--covariance",
            Data("pard200a-covariance.csv"),
            "--mean",
            Data("pard200a-mean.csv"),
            "--bounds",
            Data("pard200a-bounds.csv"),
            "--min-return",
            "0.00516375",
            "--prove",
        ];
        var fit = Tool.Json(command);
        Assert.True(fit.GetProperty("proved").GetBoolean());
        Check.Relative(185.999197, fit.Number("objective"), 1e-7);
        Assert.Equal(fit.Weights(), Tool.Json([.. command, "--threads", "1"]).Weights());
    }

    private static string Data(string name) => Repository.Data($"portfolio/{name}");

    private static double[][] Numbers(string name, int skipped = 0) =>
        [
            .. File.ReadLines(Data(name))
                .Skip(skipped)
                .Select(line =>
                    Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
                ),
        ];
}
