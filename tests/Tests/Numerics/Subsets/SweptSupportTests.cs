using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Tests.Numerics.Subsets;

public sealed class SweptSupportTests
{
    private const int Components = 14;
    private const int Places = 4;

    [Fact]
    public void Each_proposed_swap_is_the_best_of_those_solved_one_by_one()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var loss = new SquaredLoss(random.Gaussian(30, Components), random.Gaussian(30, 1).Column(0).ToArray());
            var model = QuadraticModel.Of(loss, [], sumsToOne: true, Hosts.Default.Algebra);
            var form = new VertexForm(
                model,
                [.. Enumerable.Range(0, Components)],
                new VectorProblem(loss).Fit().Objective
            );
            var support = new SweptSupport(form, Places, null);
            while (support.Members.Length < Places && support.BestNewcomer(-1, 0, Components) is var (first, _))
            {
                support.TryAdd(first);
            }

            for (int swap = 0; swap < 12; swap++)
            {
                int place = random.Next(support.Members.Length);
                int[] members = [.. support.Members];
                int[] rest = [.. members.Where((_, k) => k != place)];
                var rivals = Enumerable
                    .Range(0, Components)
                    .Except(members)
                    .Select(j => (Component: j, Fit: new VectorProblem(loss.Columns([.. rest, j])).Fit()))
                    .Where(rival => rival.Fit.Estimate.Nonzero == members.Length)
                    .ToList();
                var proposal = support.BestNewcomer(place, 0, Components);
                Assert.Equal(
                    rivals.Count == 0 ? null : rivals.MinBy(rival => rival.Fit.Objective).Component,
                    proposal?.Component
                );
                if (proposal is var (component, merit))
                {
                    support.RemoveAt(place);
                    support.TryAdd(component);
                    Check.Relative(merit, support.Merit, 1e-10);
                }
            }
        }
    }
}
