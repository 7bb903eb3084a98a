using SparseSimplex.Numerics.Paths;

namespace SparseSimplex.Tests.Numerics.Paths;

/// <summary>A path that is stopped early gives the best point that it has seen.</summary>
public sealed class TimeLimitTests : IDisposable
{
    private static readonly SquaredLoss Loss = new Random(1).Regression(40, 8, 5, 0.05).Loss;

    private readonly CancellationTokenSource stop = new();
    private readonly ModelSelector selector = new(Hosts.Default.Solver, Hosts.Default.Algebra, Hosts.Default.Team);

    private FitContext Context => new() { Cancellation = stop.Token };

    public void Dispose() => stop.Dispose();

    [Theory]
    [InlineData("threshold")]
    [InlineData("iht")]
    [InlineData("neg-l2")]
    [InlineData("weighted-l1")]
    [InlineData("best-subset")]
    [InlineData("pilanci")]
    public void A_method_that_is_stopped_just_after_erm_returns_nothing_worse(string id)
    {
        var problem = new VectorProblem(Loss) { Sigma = 0.05 };
        var estimator = Hosts.Default.Catalog.Find(id, problem);
        using var session = Hosts.Default.Solver.Open(problem, new FitContext());

        // The solver reports each minimiser that it finds, which gives an exact moment to stop at.
        int opened = 0,
            wanted = id is "pilanci" ? 2 : 1;
        var context = Context with
        {
            Observer = new MinimiserWatch(() =>
            {
                if (++opened == wanted)
                {
                    stop.Cancel();
                }
            }),
        };
        var fit = estimator.Fit(problem, context);

        Assert.Equal(FitStatus.Limit, fit.Status);
        Check.Relative(Check.BruteForce(Loss, 8), problem.Risk(fit), 1e-10);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(400)]
    public void Refit_keeps_or_betters_the_estimate_that_it_is_given(int components)
    {
        var problem = new VectorProblem(new Random(2).Regression(500, components, components, 0.001).Loss);
        var given = problem.Fit().Estimate;
        stop.Cancel();

        var fit = selector.Refit(problem, Context, given);

        Assert.Equal(FitStatus.Limit, fit.Status);
        Check.Relative(problem.Risk(given), problem.Risk(fit), 1e-10);
    }

    [Fact]
    public void An_estimate_over_the_limit_is_still_cut_down_and_refitted()
    {
        var given = new VectorProblem(Loss).Fit().Estimate;
        stop.Cancel();

        var fit = selector.Refit(new VectorProblem(Loss) { Limits = new() { MaxNonzero = 3 } }, Context, given);

        Check.Relative(
            Check.BruteForce(Loss.Columns(given.RankedSupport()[..3]), 3),
            Loss.Value(fit.Weights.Span),
            1e-10
        );
    }

    [Fact]
    public void Scores_from_folds_that_were_stopped_do_not_choose()
    {
        var problem = new VectorProblem(Loss);
        var erm = problem.Fit().Estimate;
        var vertex = erm.WithWeights((double[])[1, .. new double[7]]);

        var fit = selector.Choose(problem, Context with { Selection = Selection.CrossValidation }, part =>
        {
            if (part == problem)
            {
                return [erm, vertex];
            }

            stop.Cancel();
            return [vertex, erm];
        });

        Check.Relative(problem.Risk(erm), problem.Risk(fit), 1e-10);
    }

    private sealed class MinimiserWatch(Action found) : IFitObserver
    {
        public bool WantsIterates => false;

        public bool WantsPath => false;

        public bool IsOwn(Problem problem) => true;

        public void FoundBound(RiskBound bound) { }

        public void FoundMinimiser(Estimate minimiser) => found();

        public void Iterate(Func<Estimate> current) { }

        public void Aside(Action work) => work();

        public void Selected(Estimate answer, Func<ScoredPath> path) { }
    }
}
