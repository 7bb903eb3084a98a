using SparseSimplex.Fitting;
using Shapes = SparseSimplex.Tests.Support.Pointwise;

namespace SparseSimplex.Tests.Numerics.Pointwise;

public sealed class PointwiseSolverTests
{
    private static readonly int Seeds = Repository.Seeds(usually: 3);

    public static TheoryData<string> All => [.. Shapes.Shapes];

    /// <summary>Such a loss is vast at the components, which once excused any gap.</summary>
    [Theory]
    [InlineData("quartic", 1e6)]
    [InlineData("linex", 300)]
    [InlineData("linex", 1000)]
    public void A_steep_loss_is_minimised_however_far_the_components_lie(string shape, double size)
    {
        var function =
            shape == "quartic"
                ? new LossFunction((p, y) => Math.Pow(p - y, 4), (p, y) => 4 * Math.Pow(p - y, 3))
                : new LossFunction((p, y) => Math.Exp(p - y) - (p - y) - 1, (p, y) => Math.Exp(p - y) - 1);
        for (int seed = 0; seed < Seeds; seed++)
        {
            var data = new Random(seed).Regression(60, 8, 3, 1 / size).Loss.Map(value => size * value);
            var fit = new VectorProblem(new PointwiseLoss(data.Design, data.Response, function)).Fit();
            Assert.Equal(FitStatus.Optimal, fit.Status);
            Assert.InRange(fit.Gap, 0, 0.01 * fit.Objective);
        }
    }

    /// <summary>The formulas of the manual, written anew.</summary>
    [Theory]
    [InlineData("huber", "delta", 0.15)]
    [InlineData("quantile", "level", 0.3)]
    [InlineData("downside", "", 0)]
    [InlineData("poisson", "", 0)]
    public void Each_bundled_loss_meets_cutting_planes(string id, string parameter, double setting)
    {
        double Value(double p, double y) =>
            id switch
            {
                "huber" => Math.Abs(y - p) <= setting
                    ? Math.Pow(y - p, 2)
                    : (2 * setting * Math.Abs(y - p)) - (setting * setting),
                "quantile" => Math.Max(setting * (y - p), (setting - 1) * (y - p)),
                "downside" => Math.Pow(Math.Max(y - p, 0), 2),
                _ => p - (y * Math.Log(p)),
            };
        double Slope(double p, double y) =>
            id switch
            {
                "huber" => -2 * Math.Sign(y - p) * Math.Min(setting, Math.Abs(y - p)),
                "quantile" => y > p ? -setting : 1 - setting,
                "downside" => -2 * Math.Max(y - p, 0),
                _ => 1 - (y / p),
            };

        var parameters =
            parameter == ""
                ? []
                : new Dictionary<string, string> { [parameter] = FormattableString.Invariant($"{setting}") };
        for (int seed = 0; seed < 2 * Seeds; seed++)
        {
            var random = new Random(seed);
            var data = random.Regression(random.Next(10, 30), random.Next(5, 20), 3, 0.2).Loss.WithOutliers(random, 2);
            data = id == "poisson" ? data.Map(value => 0.1 + (value * value)) : data;
            double cap = seed % 2 == 0 ? 1 : 0.3;
            var floor =
                seed % 3 == 2
                    ? new LinearFloor(Enumerable.Range(0, data.Components).Select(j => j < 4 ? 1.0 : 0).ToArray(), 0.8)
                    : null;
            var loss = LossChoice
                .Of(Hosts.Default, id, parameters, TestContext.Current.CancellationToken)
                .Fitted(data.Design, data.Response);
            var problem = new VectorProblem(loss)
            {
                Limits = new() { MaxWeight = cap },
                Floor = floor,
            };
            var fit = problem.Fit();
            var (lower, upper) = CuttingPlanes.Minimize(problem, Value, Slope);
            Assert.Equal(FitStatus.Optimal, fit.Status);
            Assert.Equal(
                data.Design.Times(fit.Weights.ToArray()).Zip(data.Response.ToArray(), Value).Average(),
                fit.Objective,
                1e-13
            );
            Assert.InRange(upper - lower, -1e-9, 1e-7);
            Assert.InRange(fit.Objective, lower - 1e-10, upper + 1e-10);
        }
    }

    [Theory]
    [InlineData("tube")]
    [InlineData("reverse-huber")]
    public void Kinks_that_nobody_declared_are_found(string shape)
    {
        var loss = Shapes.Loss(shape, new Random(1).Regression(25, 12, 3, 0.2).Loss);
        var fit = new VectorProblem(loss).Fit();
        var (lower, upper) = CuttingPlanes.Minimize(new VectorProblem(loss), loss.Function.Value, loss.Function.Slope);
        Assert.Equal(FitStatus.Optimal, fit.Status);
        Assert.InRange(fit.Objective, lower - 1e-10, upper + 1e-10);
    }

    [Fact]
    public void A_quantile_fit_is_a_vertex_and_ignores_gross_errors_exactly()
    {
        var (data, truth) = new Random(4).Regression(80, 40, 4, 0);
        var fit = new VectorProblem(Shapes.Loss("quantile", data.WithOutliers(new Random(1), 1e6))).Fit();
        Check.Close(truth, fit.Weights.ToArray(), 1e-12);
        Assert.Equal(4, fit.Estimate.Nonzero);

        var noisy = new Random(5).Regression(80, 40, 4, 0.1).Loss;
        var vertex = new VectorProblem(Shapes.Loss("low-quantile", noisy)).Fit();
        var residuals = noisy
            .Design.Times(vertex.Weights.ToArray())
            .Zip(noisy.Response.ToArray(), (p, y) => Math.Abs(p - y));
        Assert.Equal(vertex.Estimate.Nonzero - 1, residuals.Count(residual => residual < 1e-10));
    }

    /// <summary>Columns a trillion times apart, or one cell of 1e34, can be beyond a proof. The fit then has to say so.</summary>
    [Theory]
    [MemberData(nameof(All))]
    public void On_unfriendly_data_it_ends_in_a_proof_that_no_sparse_fit_contradicts(string shape)
    {
        foreach (
            var (kind, seed) in Unfriendly.Kinds.SelectMany(kind =>
                Enumerable.Range(0, Seeds).Select(seed => (kind, seed))
            )
        )
        {
            var random = new Random(seed);
            var problem = new VectorProblem(
                Shapes.Loss(shape, Unfriendly.Regression(kind, random, random.Next(8, 40), random.Next(4, 20)))
            );
            var erm = problem.Fit();
            var sparse = problem.Fit("threshold");
            string seen =
                $"{kind}, seed {seed}: {erm.Status} at {erm.Objective} with gap {erm.Gap}; threshold has {sparse.Objective}.";
            Assert.True(
                erm.Status == FitStatus.Optimal || (kind is "column-scales" or "huge-cell" && erm.Notes.Count > 0),
                seen
            );
            double rounding =
                1e-13
                * (
                    Math.Abs(erm.Objective)
                    + problem.Loss.GradientMagnitude(erm.Weights.Span, erm.Estimate.RankedSupport()[0])
                );
            Assert.True(erm.Objective - erm.Gap <= sparse.Objective + rounding, seen);
            Assert.True(sparse.Objective - sparse.Gap <= erm.Objective + rounding, seen);
        }
    }

    [Theory]
    [InlineData("quantile")]
    [InlineData("poisson")]
    public void A_cancelled_fit_is_feasible_and_says_so(string shape)
    {
        var problem = new VectorProblem(Shapes.Loss(shape, new Random(1).Regression(60, 30, 4, 0.1).Loss));
        var fit = Hosts.Default.Fit(problem, "erm", new FitOptions { Cancellation = new(canceled: true) });
        Assert.Equal(FitStatus.Limit, fit.Status);
        Assert.InRange(problem.Fit().Objective, fit.Objective - fit.Gap, fit.Objective);
    }

    [Theory]
    [InlineData("quantile")]
    [InlineData("huber")]
    public void Best_subset_finds_what_enumeration_does(string shape)
    {
        var loss = Shapes.Loss(shape, new Random(2).Regression(30, 8, 5, 0.1).Loss);
        using var session = Hosts.Default.Solver.Open(new VectorProblem(loss), new FitContext());
        double best = Check
            .Subsets(8, 3)
            .Min(support => loss.Value(session.Minimize(new Subproblem { Support = support }).Weights.Span));
        Check.Relative(
            best,
            new VectorProblem(loss) { Limits = new() { MaxNonzero = 3 } }
                .Fit("best-subset")
                .Objective,
            1e-10
        );
    }
}
