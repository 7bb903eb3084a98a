namespace SparseSimplex.Tests.Numerics.Quadratic;

public sealed class LinearLimitTests
{
    [Fact]
    public void Fits_under_random_limits_meet_another_solver_and_conflicts_are_its_conflicts()
    {
        int seeds = Repository.Seeds(usually: 220);
        int fitted = 0;
        Assert.All(Enumerable.Range(0, seeds), seed =>
        {
            var random = new Random(seed);
            string kind = RandomLimits.Losses[seed % RandomLimits.Losses.Length];
            var problem = RandomLimits.Convex(
                RandomLimits.Loss(kind, random, random.Next(3, seed % 5 == 0 ? 90 : 25)),
                random
            );
            if (Polyhedron.Minimum(problem, new double[problem.Components]) is null)
            {
                Assert.Contains("No weights", Assert.Throws<InvalidInputException>(() => problem.Fit()).Message);
            }
            else if (Fitted(problem) is { } fit)
            {
                Assert.Equal(FitStatus.Optimal, fit.Status);
                Assert.True(fit.Proved);
                Polyhedron.AssertOptimal(problem, fit.Weights.ToArray());
                fitted++;
            }
        });
        Assert.InRange(fitted, seeds / 2, seeds - 1);
    }

    [Fact]
    public void A_session_that_goes_from_cost_to_cost_and_support_to_support_gives_what_fresh_ones_do()
    {
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 60)), seed =>
        {
            var random = new Random(seed);
            var problem = RandomLimits.Convex(
                RandomLimits.Loss(RandomLimits.Losses[seed % 3], random, random.Next(5, 60)),
                random
            );
            using var warm = Hosts.Default.Solver.Open(problem, new FitContext());
            for (int step = 0; step < 12; step++)
            {
                double[] cost = random.Normals(problem.Components);
                int[] support = [.. Enumerable.Range(0, cost.Length).Where(j => j < 4 || random.Next(2) == 0)];
                var subproblem = new Subproblem { Cost = cost, Support = step % 3 == 1 ? support : null };
                using var cold = Hosts.Default.Solver.Open(problem, new FitContext());
                var (expected, actual) = (cold.Minimize(subproblem), warm.Minimize(subproblem));
                double Objective(Estimate fit) =>
                    problem.Risk(fit) + cost.Zip(fit.Weights.ToArray(), (a, b) => a * b).Sum();
                Assert.Equal(expected.Status, actual.Status);
                Assert.Equal(actual.Status != FitStatus.Limit, problem.Admits(actual));
                Assert.Equal(Objective(expected), Objective(actual), 1e-10);
            }
        });
    }

    [Fact]
    public void A_shadow_price_is_the_rate_at_which_the_risk_falls_as_its_limit_is_loosened()
    {
        const double Step = 1e-7;
        var random = new Random(4);
        var loss = new MeanVarianceLoss(random.Gaussian(60, 12), 0.5);
        double[] means = random.Normals(12);
        VectorProblem Loosened(string limit)
        {
            double By(string own) => own == limit ? Step : 0;
            return new(loss)
            {
                Names = [.. "ABCDEFGHIJKL".Select(letter => $"{letter}")],
                Floor = new(means, 0.1 + means.Average() - By(" min-return")),
                Limits = new()
                {
                    MaxWeight = 0.16 + By(" max-weight"),
                    Bounds = [new(0) { Min = 0.15 - By("A min") }, new(1) { Max = 0.01 + By("B max") }],
                    Rows =
                    [
                        LinearLimit.On(new("low", [0, 1, 2, 3, 4, 5]), 12) with
                        {
                            Max = 0.3 + By("low max"),
                        },
                        LinearLimit.On(new("mid", [4, 5, 6, 7]), 12) with
                        {
                            Min = 0.4 - By("mid min"),
                        },
                    ],
                },
            };
        }

        var fit = Loosened("").Fit();
        Assert.InRange(fit.Binding.Count(limit => limit.Price > 0.001), 4, 6);
        Assert.All(fit.Binding, limit =>
            Assert.Equal(
                (fit.Objective - Loosened($"{limit.Name} {limit.Limit}").Fit().Objective) / Step,
                limit.Price.Value,
                1e-5
            )
        );
    }

    /// <summary>Every start is far outside such limits, and degenerate.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(1e-12)]
    [InlineData(0)]
    public void Many_narrow_bands_around_known_weights_are_met(double width)
    {
        var random = new Random(1);
        double[] known = random.SparseWeights(300, 150);
        LinearLimit Band(int index)
        {
            var row = LinearLimit.On(new($"g{index}", Enumerable.Range(0, 20).Select(_ => random.Next(300))), 300);
            return row with { Min = row.ValueAt(known) - width, Max = row.ValueAt(known) + width };
        }

        var problem = new VectorProblem(new MeanVarianceLoss(random.Gaussian(60, 300), 0.1))
        {
            Limits = new() { Rows = [.. Enumerable.Range(0, 90).Select(Band)] },
        };
        var fit = problem.Fit();
        Assert.Equal(FitStatus.Optimal, fit.Status);
        Polyhedron.AssertOptimal(problem, fit.Weights.ToArray());
    }

    /// <summary>Null where the limits leave some observation of a likelihood impossible.</summary>
    private static FitResult Fitted(VectorProblem problem)
    {
        try
        {
            return problem.Fit();
        }
        catch (DeclinedException)
        {
            var design = problem.Loss is MixtureLoss mixture
                ? mixture.Likelihoods
                : ((PointwiseLoss)problem.Loss).Design;
            Assert.Contains(Enumerable.Range(0, design.Rows), i =>
                Polyhedron.Minimum(problem, [.. Enumerable.Range(0, design.Columns).Select(j => -design[i, j])]) > -1e-9
            );
            return null;
        }
    }
}
