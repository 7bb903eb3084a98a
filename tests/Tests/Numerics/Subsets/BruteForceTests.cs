using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Tests.Numerics.Subsets;

public sealed class BruteForceTests
{
    [Fact]
    public void The_default_answer_is_that_of_brute_force_and_no_bound_exceeds_it()
    {
        int seeds = Repository.Seeds(usually: 66);
        int solved = 0;
        Assert.All(Enumerable.Range(0, seeds), seed =>
        {
            var random = new Random(seed);
            string kind = RandomLimits.Losses[seed % RandomLimits.Losses.Length];
            var problem = RandomLimits.Sparse(
                RandomLimits.Loss(kind, random, random.Next(4, seeds < 100 ? 10 : 15)),
                random
            );
            if (problem.Limits.IsConvex)
            {
                return;
            }

            if (Enumerate(problem) is not var (part, weights))
            {
                Assert.True(
                    Record.Exception(() => problem.Fit("best-subset")) is InvalidInputException or DeclinedException
                );
                return;
            }

            Polyhedron.AssertOptimal(part, weights);
            double least = problem.Loss.Value(weights);
            var fit = problem.Fit("best-subset");
            Polyhedron.AssertMet(problem, fit.Weights.ToArray());
            Assert.Equal(least, fit.Objective, 1e-13 + (1e-8 * Math.Abs(least)));
            Assert.True(fit.Proved);
            Assert.InRange(fit.Bound.Value, least - 1e-12 - (1e-6 * Math.Abs(least)), least + 1e-15);
            solved++;
        });
        Assert.InRange(solved, seeds / 2, seeds);
    }

    [Fact]
    public void On_unfriendly_data_a_bound_holds_in_exact_arithmetic()
    {
        string[] types = ["squared", "portfolio", "dense"];
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 27)), seed =>
        {
            var random = new Random(seed);
            var loss = Unfriendly.Loss(types[seed / 9 % 3], Unfriendly.Kinds[seed % 9], random, random.Next(3, 20), 6);
            int most = 1 + (seed % 4 % 3);
            var exact = new ExactQuadratic(loss);
            double least = Check.Subsets(6, most).Min(exact.Minimum);
            var fit = new VectorProblem(loss) { Limits = new() { MaxNonzero = most } }.Fit("best-subset");
            Assert.InRange(fit.Bound.Value, double.MinValue, least + (1e-12 * Math.Abs(least)));
            Assert.True(
                !fit.Proved
                    || exact.Risk(fit.Weights.ToArray()) <= least + (1e-6 * Math.Abs(least)) + fit.Proof.Value.Rounding
            );
            Assert.True(fit.Proved || Unfriendly.Kinds[seed % 9] == "huge-cell");
        });
    }

    [Theory]
    [InlineData(1e6, 1e-2)]
    [InlineData(1e8, 1)]
    [InlineData(1, 1e-6)]
    public void A_residual_far_below_the_data_still_tells_the_subsets_apart(double scale, double noise) =>
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 12)), seed =>
        {
            var random = new Random(seed);
            var plain = random.Gaussian(20, 8);
            var design = Sample.Matrix(20, 8, (i, j) => plain[i, j] * (j == 0 ? scale : 1));
            double[] clean = design.Times([0.5, 0.5, 0, 0, 0, 0, 0, 0]);
            var loss = new SquaredLoss(design, Array.ConvertAll(clean, value => value + (noise * random.Normal())));
            var exact = new ExactQuadratic(loss);
            var fit = new VectorProblem(loss) { Limits = new() { MaxNonzero = 3 } }.Fit("best-subset");
            Check.Relative(Check.Subsets(8, 3).Min(exact.Minimum), exact.Risk(fit.Weights.ToArray()), 1e-5);
        });

    [Fact]
    public void The_perspective_bound_finds_what_the_plain_search_does()
    {
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 40)), seed =>
        {
            var random = new Random(seed);
            var loss = new MeanVarianceLoss(random.Gaussian(40, random.Next(6, 15)), random.Next(2)).ToQuadratic(
                Hosts.Default.Algebra
            );
            var problem = RandomLimits.Sparse(loss, random);
            var algebra = Hosts.Default.Algebra;
            double Least(double[] diagonal)
            {
                var space = new SearchSpace(problem);
                using var tree = new Tree(
                    double.NegativeInfinity,
                    () => new Lane(space, new GramForm(loss, 0), diagonal, algebra),
                    ThreadTeam.OneThread,
                    100
                );
                tree.Run(long.MaxValue, () => { }, TestContext.Current.CancellationToken);
                Assert.True(tree.Bound >= tree.Best.Cutoff);
                return tree.Best.Risk;
            }

            double[] diagonal = DiagonalSplit.Find(loss.Quadratic, algebra, TestContext.Current.CancellationToken);
            Assert.InRange(diagonal.Average(), 0.05, 2);
            Assert.Equal(Least(null), Least(diagonal), 1e-9);
        });
    }

    /// <summary>The best of all supports, each as a convex problem with plain bounds; or null if none has finite risk.</summary>
    private static (VectorProblem Part, double[] Weights)? Enumerate(VectorProblem problem)
    {
        var limits = problem.Limits;
        (VectorProblem, double[])? best = null;
        double least = double.PositiveInfinity;
        foreach (int[] support in Check.Subsets(problem.Components, limits.MaxNonzero ?? problem.Components))
        {
            WeightBound Plain(int j)
            {
                var own = limits.Bounds.FirstOrDefault(bound => bound.Component == j) ?? new(j);
                return support.Contains(j)
                    ? new(j) { Min = new[] { own.Min, own.MinHeld, limits.MinWeight }.Max(), Max = own.Max }
                    : new(j) { Min = own.Min, Max = 0 };
            }

            LinearLimit Held(LinearLimit row) =>
                row with
                {
                    MinHeld = 0,
                    Min =
                        row.MinHeld > 0 && support.Any(j => row.Coefficients.Span[j] > 0)
                            ? Math.Max(row.Min, row.MinHeld)
                            : row.Min,
                };
            var part = problem.WithLimits(
                new()
                {
                    MaxWeight = limits.MaxWeight,
                    Bounds = [.. Enumerable.Range(0, problem.Components).Select(Plain)],
                    Rows = [.. limits.Rows.Select(Held)],
                }
            );
            using var session = Hosts.Default.Solver.Open(part, new FitContext());
            var fit = session.Minimize();
            if (part.Admits(fit) && part.Risk(fit) < least)
            {
                least = part.Risk(fit);
                best = (part, fit.Weights.ToArray());
            }
        }

        return best;
    }
}
