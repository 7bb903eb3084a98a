namespace SparseSimplex.Tests.Estimators;

public sealed class BestSubsetTests(ITestOutputHelper output)
{
    [Fact]
    public void It_meets_the_published_eurostoxx_variances()
    {
        double[] published = [2.7582, 2.4741, 2.3278, 2.2043, 2.1362, 2.0995, 2.0731, 2.0499, 2.0258];
        for (int size = 2; size <= 10; size++)
        {
            var fit = Tool.Json(
                "portfolio",
                "--covariance",
                Repository.Data("portfolio/eurostoxx-covariance.csv"),
                "--max-nonzero",
                $"{size}"
            );
            Assert.Equal(("best-subset", size), (fit.Text("estimator"), fit.Number("nonzero")));
            Assert.InRange(Math.Round(fit.Number("objective") * 1e4, 4), 0, published[size - 2]);
        }
    }

    [Fact]
    public void It_equals_brute_force_on_nearly_all_small_problems()
    {
        int equal = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            int rows = random.Next(8, 40),
                columns = random.Next(6, 16),
                size = random.Next(1, 6);
            var (own, factors, loadings) = (
                random.Gaussian(rows, columns),
                random.Gaussian(rows, 2),
                random.Gaussian(2, columns)
            );
            var design = Sample.Matrix(rows, columns, (i, j) =>
                own[i, j] + (seed % 3 * ((factors[i, 0] * loadings[0, j]) + (factors[i, 1] * loadings[1, j])))
            );
            var loss = new SquaredLoss(
                design,
                design
                    .Times(random.SparseWeights(columns, columns))
                    .Select(value => value + (0.3 * random.Normal()))
                    .ToArray()
            );
            double found =
                    new VectorProblem(loss) { Limits = new() { MaxNonzero = size } }
                        .Fit("best-subset")
                        .Objective,
                best = Check.BruteForce(loss, size);
            Assert.InRange(found, best * (1 - 1e-9), double.MaxValue);
            equal += found <= best * (1 + 1e-9) ? 1 : 0;
        }

        output.WriteLine($"{equal} of 200");
        Assert.InRange(equal, 190, 200);
    }

    [Theory]
    [InlineData(3, 1, 0)]
    [InlineData(4, 0.25, 0)]
    [InlineData(6, 0.3, 0.15)]
    [InlineData(null, 1, 0.12)]
    public void Every_estimator_meets_the_limits_or_declines_and_path_methods_meet_them(
        int? most,
        double cap,
        double floor
    )
    {
        string[] withoutPath = ["erm", "feasible", "oracle", "l1-normalized", "apg", "frank-wolfe"];
        var problem = new VectorProblem(new Random(1).Regression(60, 25, 10, 0.1).Loss)
        {
            Limits = new()
            {
                MaxNonzero = most,
                MaxWeight = cap,
                MinWeight = floor,
            },
            Groups = [new("first", [0, 1, 2])],
        };
        foreach (string id in Hosts.Default.Catalog.For(problem).Select(estimator => estimator.Id))
        {
            try
            {
                double[] used = [.. problem.Fit(id).Weights.ToArray().Where(weight => weight != 0)];
                Assert.InRange(used.Length, 1, most ?? 25);
                Assert.All(used, weight => Assert.InRange(weight, floor, cap));
            }
            catch (DeclinedException) when (withoutPath.Contains(id)) { }
        }
    }
}
