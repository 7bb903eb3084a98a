using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Tests.Numerics.Quadratic;

public sealed class SimplexSolverTests
{
    public static TheoryData<string> Designs =>
        [
            "gaussian",
            "correlated",
            "low-rank",
            "duplicates",
            "near-duplicates",
            "integers",
            "offset",
            "uneven",
            "smooth",
            "exact",
        ];

    [Theory]
    [MemberData(nameof(Designs))]
    public void The_optimality_conditions_hold_with_and_without_a_cap(string design)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var loss = Awkward(design, random, random.Next(1, 40), random.Next(1, seed % 10 == 0 ? 400 : 60));
            double cap = (seed % 3) switch
            {
                0 => 1,
                1 => 1.0 / random.Next(1, loss.Components + 1),
                _ => Math.Min(1, (1 + (4 * random.NextDouble())) / loss.Components),
            };
            var fit = new VectorProblem(loss) { Limits = new() { MaxWeight = cap } }.Fit();
            double[] weights = fit.Weights.ToArray();
            double size = Enumerable
                .Range(0, loss.Components)
                .Max(j =>
                    Enumerable.Range(0, loss.Rows).Average(i => Math.Pow(loss.Design[i, j] - loss.Response.Span[i], 2))
                );

            Assert.True(
                fit.Status == FitStatus.Optimal,
                $"Seed {seed}: {fit.Status}, with gap {fit.Gap} at risk {fit.Objective}."
            );
            Check.Stationary(weights, Check.Gradient(loss, weights), (design == "offset" ? 1e-9 : 1e-12) * size, cap);
        }
    }

    [Fact]
    public void The_risk_equals_that_of_the_best_support_by_brute_force()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            var (loss, _) = random.Regression(12, 8, 3, 0.5);
            Check.Relative(Check.BruteForce(loss, 8), new VectorProblem(loss).Fit().Objective, 1e-11);
        }
    }

    [Fact]
    public void A_fine_grid_has_the_same_optimum_in_order_as_shuffled()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var grid = Sample.Matrix(80, 600, (i, j) => Math.Exp(-50 * Math.Pow((i / 80.0) - (j / 600.0), 2)));
            var loss = new SquaredLoss(
                grid,
                grid.Times(random.SparseWeights(600, 6)).Select(value => value + (0.01 * random.Normal())).ToArray()
            );
            int[] order = [.. Enumerable.Range(0, 600)];
            random.Shuffle(order);
            var fit = new VectorProblem(loss).Fit();
            Check.Stationary(fit.Weights.ToArray(), Check.Gradient(loss, fit.Weights.ToArray()), 1e-13);
            Check.Relative(new VectorProblem(loss.Columns(order)).Fit().Objective, fit.Objective, 1e-10);
        }
    }

    [Fact]
    public void The_neighbours_of_a_shuffled_grid_s_columns_are_those_beside_them()
    {
        int[] places = [.. Enumerable.Range(0, 600)];
        new Random(1).Shuffle(places);
        var grid = Sample.Matrix(80, 600, (i, j) => Math.Exp(-50 * Math.Pow((i / 80.0) - (places[j] / 600.0), 2)));
        var neighbours = new Neighbours(grid, Hosts.Default.Algebra);
        int right = Enumerable
            .Range(0, 600)
            .Count(j => neighbours.Of(j).ToArray().All(other => Math.Abs(places[other] - places[j]) is >= 1 and <= 3));
        Assert.InRange(right, 570, 600);
    }

    [Fact]
    public void Three_forms_of_one_quadratic_give_the_same_weights()
    {
        var returns = new Random(2).Gaussian(50, 30);
        double[] means = [.. Enumerable.Range(0, 30).Select(j => returns.Column(j).ToArray().Average())];
        var centred = Sample.Matrix(50, 30, (i, j) => returns[i, j] - means[j]);
        var covariance = Sample.Matrix(30, 30, (j, k) =>
            Enumerable.Range(0, 50).Sum(i => centred[i, j] * centred[i, k]) / 49
        );
        double[] Weights(Loss loss) => new VectorProblem(loss).Fit().Weights.ToArray();

        Check.Close(
            Weights(new SquaredLoss(centred, new double[50])),
            Weights(new MeanVarianceLoss(returns, 0)),
            1e-12
        );
        Check.Close(
            Weights(new QuadraticLoss(covariance, means.Select(mean => 0.35 * mean).ToArray())),
            Weights(new MeanVarianceLoss(returns, 0.7)),
            1e-12
        );
    }

    [Fact]
    public void A_singular_quadratic_with_a_linear_term_is_solved()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var root = random.Gaussian(3, 40);
            var quadratic = Sample.Matrix(40, 40, (j, k) =>
                Enumerable.Range(0, seed % 4).Sum(i => root[i, j] * root[i, k])
            );
            double[] linear = [.. random.Normals(40).Select(value => 0.05 * value)];
            double cap = seed % 3 == 0 ? 0.15 : 1;
            double[] weights = new VectorProblem(new QuadraticLoss(quadratic, linear))
            {
                Limits = new() { MaxWeight = cap },
            }
                .Fit()
                .Weights.ToArray();
            Check.Stationary(
                weights,
                [.. quadratic.Times(weights).Select((value, j) => 2 * (value - linear[j]))],
                1e-12,
                cap
            );
        }
    }

    [Fact]
    public void A_session_solves_any_series_of_costs_supports_and_floors()
    {
        var random = new Random(3);
        var (loss, _) = random.Regression(25, 900, 5, 0.3);
        using var session = Hosts.Default.Solver.Open(
            new VectorProblem(loss) { Limits = new() { MaxWeight = 0.3 } },
            new FitContext()
        );
        for (int step = 0; step < 150; step++)
        {
            double[] cost = [.. random.Normals(900).Select(value => value * Math.Pow(10, -(step % 5)))];
            int[] support =
                step % 3 == 0
                    ? null
                    : [.. random.GetItems([.. Enumerable.Range(0, 900)], random.Next(6, 40)).Distinct()];
            double floor = step % 3 == 1 ? 0.02 : 0;
            double[] weights = session
                    .Minimize(
                        new Subproblem
                        {
                            Cost = cost,
                            Support = support,
                            MinWeight = floor,
                        }
                    )
                    .Weights.ToArray(),
                gradient = Check.Gradient(loss, weights);
            support ??= [.. Enumerable.Range(0, 900)];
            Check.Stationary(
                [.. support.Select(j => weights[j])],
                [.. support.Select(j => gradient[j] + cost[j])],
                1e-12,
                0.3,
                floor
            );
        }
    }

    [Fact]
    public void A_noiseless_sparse_truth_is_recovered_with_exact_zeros()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var (loss, truth) = new Random(seed).Regression(60, 300, 8, 0);
            var fit = new VectorProblem(loss).Fit();
            Check.Close(truth, fit.Weights.ToArray(), 1e-13);
            Assert.Equal(8, fit.Estimate.Nonzero);
        }
    }

    [Fact]
    public void A_target_that_equals_a_column_gives_it_all_the_weight()
    {
        var design = new Random(4).Gaussian(10, 50);
        Assert.Equal(
            Enumerable.Range(0, 50).Select(j => j == 17 ? 1.0 : 0),
            new VectorProblem(new SquaredLoss(design, design.Column(17).ToArray())).Fit().Weights.ToArray()
        );
    }

    [Fact]
    public void A_vertex_is_not_certified_while_the_optimum_lies_inside()
    {
        var loss = new SquaredLoss(
            ColumnMatrix.FromRows([
                [1, 0],
                [0, 1],
            ]),
            (double[])[3.5, 3.5]
        );
        var certificate = Certificate.Of(loss, [1, 0], new Region(double.PositiveInfinity));
        Assert.False(certificate.ProvesOptimality);
        Assert.Equal(1, certificate.Gap, 1e-15);
    }

    [Fact]
    public void A_cancelled_fit_is_feasible_and_says_that_it_stopped()
    {
        var (loss, _) = new Random(5).Regression(80, 200, 20, 0.1);
        foreach (string estimator in (string[])["erm", "threshold", "neg-l2", "l1-normalized"])
        {
            var fit = Hosts.Default.Fit(
                new VectorProblem(loss) { Limits = new() { MaxWeight = 0.3 } },
                estimator,
                new FitOptions { Cancellation = new CancellationToken(canceled: true) }
            );
            Assert.Equal(FitStatus.Limit, fit.Status);
            Assert.Contains(fit.Notes, note => note.Contains("stopped at a limit"));
        }
    }

    private static SquaredLoss Awkward(string design, Random random, int rows, int columns)
    {
        var noise = random.Gaussian(rows, columns);
        var (factors, loadings) = (random.Gaussian(rows, 3), random.Gaussian(3, columns));
        double Common(int i, int j) => Enumerable.Range(0, 3).Sum(k => factors[i, k] * loadings[k, j]);
        var matrix = Sample.Matrix(rows, columns, (i, j) => design switch
            {
                "correlated" => factors[i, 0] + (0.01 * noise[i, j]),
                "low-rank" => Common(i, j),
                "duplicates" => j % 7 == 6 ? 0 : noise[i, j / 3],
                "near-duplicates" => noise[i, j / 3] + (Math.Pow(10, -5 - (j % 7)) * noise[i, j]),
                "integers" => Math.Round(noise[i, j]),
                "offset" => 1e6 + noise[i, j],
                "uneven" => noise[i, j] * Math.Pow(10, 2 * loadings[0, j]),
                "smooth" => Math.Exp(-10 * Math.Pow(((double)i / rows) - ((double)j / columns), 2)),
                _ => noise[i, j],
            });
        double sigma = design == "exact" ? 0 : Math.Pow(10, -random.Next(4));
        var response = matrix
            .Times(random.SparseWeights(columns, random.Next(1, 9)))
            .Select(value => value + (sigma * random.Normal()));
        return new SquaredLoss(
            matrix,
            response.Select(value => design == "integers" ? Math.Round(value) : value).ToArray()
        );
    }
}
