using SparseSimplex.Numerics.Sessions;

namespace SparseSimplex.Tests.Numerics.Penalties;

/// <summary>A path's outline is held against the plain path, which descends at every λ.</summary>
public sealed class GlideTests
{
    [Theory]
    [InlineData("neg-l2")]
    [InlineData("log-sum")]
    [InlineData("entropy")]
    [InlineData("scad")]
    public void An_outline_leaves_out_only_points_that_repeat_a_support(string id)
    {
        var regularizer = Hosts.Default.Estimators.First(estimator => estimator.Id == id).Regularizer!;
        int seeds = Repository.Seeds(usually: 40);
        int points = 0;
        int kept = 0;
        List<string> differing = [];
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            string[] kinds = ["plain", .. Unfriendly.Kinds];
            string kind = kinds[seed % kinds.Length];
            var problem = new VectorProblem(
                kind == "plain" ? random.Regression(40, 70, 6, 0.1).Loss : Unfriendly.Regression(kind, random, 30, 12)
            );
            using var plain = new VectorSession(problem, new FitContext(), Hosts.Default.Algebra);
            using var gliding = new VectorSession(problem, new FitContext(), Hosts.Default.Algebra);
            double[] grid = plain.Lambdas(regularizer, 100);
            gliding.Lambdas(regularizer, 100);
            var start = plain.Descend(regularizer, 0);
            gliding.Descend(regularizer, 0);

            var path = grid.Select(lambda => plain.Descend(regularizer, lambda)).ToList();
            var outline = gliding.Outline(regularizer, grid).ToList();
            IEnumerable<string> Supports(List<Estimate> later) =>
                later.Prepend(start).Select(point => string.Join(' ', point.Support())).Distinct();
            if (!Supports(path).SequenceEqual(Supports(outline)))
            {
                differing.Add($"{seed} ({kind})");
            }

            points += path.Count(point => point.Nonzero > 1);
            kept += outline.Count(point => point.Nonzero > 1);
        }

        // Rounding decides at an exact saddle, which tied columns make, and where a minimum vanishes.
        Assert.True(
            differing.Count <= seeds / 200,
            $"The supports differ for the seeds {string.Join(", ", differing)}."
        );
        Assert.InRange(kept, 1, points / 2);
    }
}
