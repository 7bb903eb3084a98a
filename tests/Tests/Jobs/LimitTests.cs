using System.Text.Json;

namespace SparseSimplex.Tests.Jobs;

/// <summary>Bounds and groups from files, through the jobs.</summary>
public sealed class LimitTests : IDisposable
{
    private static readonly string[] Portfolio =
    [
        "portfolio",
        Repository.Example("synthetic-prices.csv"),
        "--groups",
        Repository.Example("synthetic-sectors.csv"),
    ];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("fit synthetic-blend.csv --target y", "x3", "x11", "x5")]
    [InlineData("fit synthetic-blend.csv --target y --loss quantile --max-nonzero 4", "x3", "x11", "x5")]
    [InlineData("portfolio synthetic-prices.csv --train 104 --walk-forward 26 --min-return 0.001", "S07", "S11", "S02")]
    [InlineData(
        "control synthetic-panel.csv --unit region --time year --outcome sales --treated R01 --start 2015",
        "R04",
        "R09",
        "R02"
    )]
    [InlineData("mixture synthetic-loglik.csv --log", "", "", "")]
    [InlineData("density synthetic-sample.csv --estimator erm", "", "", "")]
    [InlineData("unmix synthetic-scene.hdr --library synthetic-library.csv", "", "", "")]
    public void Every_vector_job_keeps_to_bounds_and_groups(string command, string first, string second, string third)
    {
        string[] words =
        [
            .. command
                .Split(' ')
                .Select(word =>
                    word.StartsWith("synthetic", StringComparison.Ordinal) ? Repository.Example(word) : word
                ),
        ];
        var free = Named(Tool.Json(words)).OrderByDescending(entry => entry.Value).Select(entry => entry.Key).ToList();
        (first, second, third) = first == "" ? (free[0], free[1], free[^1]) : (first, second, third);
        string groups = folder.Write("groups.csv", $"name,group\n\"{first}\",top\n\"{second}\",top\n");
        string bounds = folder.Write("bounds.csv", $"Name,Max,Min\ntop,10%,\n\"{third}\",,0.3\n");
        var weights = Named(Tool.Json([.. words, "--groups", groups, "--bounds", bounds]));
        Assert.InRange(weights[first] + weights[second], 0.02, 0.1 + 1e-12);
        Assert.InRange(weights[third], 0.3 - 1e-12, 1);
    }

    [Theory]
    [InlineData(
        "name,min\nS01,0.5\nS02,0.3\nS04,0.1\nsector 3,0.3",
        "",
        "3 limits together: S01 min 0.5; S02 min 0.3; sector 3 min 0.3."
    )]
    [InlineData(
        "name,min,max\nS01,0.2,\nS04,0.2,\nS07,0.2,\nS10,0.6,\nsector 1,,0.5",
        "",
        "2 limits together: S10 min 0.6; sector 1 max 0.5."
    )]
    [InlineData(
        "name,min\nsector 1,0.1\nsector 2,0.1\nsector 3,0.1",
        "--max-nonzero 2",
        "4 limits together: --max-nonzero 2; sector 1 min 0.1; sector 2 min 0.1; sector 3 min 0.1."
    )]
    [InlineData(
        "name,min,max\nS01,0.01,0.02",
        "--min-weight 0.05 --max-weight 0.5",
        "3 limits together: --min-weight 0.05; S01 min 0.01; S01 max 0.02."
    )]
    [InlineData("name,min,max\nS01,0.3,0.2", "", "S01 min 0.3; S01 max 0.2.")]
    [InlineData("name,max\nS99,0.1", "", "row 2, column name: S99 is no group, and no component")]
    [InlineData("name,max\nS02,0.1\nS01 0.1", "", "row 3, column name: S01 0.1 is no group")]
    [InlineData("name,min,cap\nS01,0,10 pct", "", "has numbers in the column 'cap'")]
    [InlineData("name min max\nS01 0.1\nS02 0 0.2\nS03 0 0.2", "", "row 2: between spaces it is unclear")]
    [InlineData("name,min\nS01,inf", "", "is no number")]
    [InlineData("name,max\nS01,0.1\ns01,0.2", "", "row 3, column name: s01 has had its limits already")]
    [InlineData("name,max\nS01,5", "", "row 2, column max: a limit must lie from 0 to 1")]
    [InlineData("name,max\nS01,#DIV/0!", "", "is no number")]
    [InlineData("name,min,maximum\nS01,0,0.1", "", "has numbers in the column 'maximum'")]
    public void A_refusal_names_the_limits_or_the_cell(string bounds, string options, string message) =>
        Tool.Refuses(
            [
                .. Portfolio,
                "--bounds",
                folder.Write("bounds.csv", bounds),
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ],
            message
        );

    [Fact]
    public void A_percent_sign_in_a_heading_counts_for_its_cells()
    {
        var weights = Named(
            Tool.Json([
                .. Portfolio,
                "--bounds",
                folder.Write("b.csv", "name,min %,max (%)\nS01,0.5,0.5\nS02,2%,2\nS03,,inf"),
            ])
        );
        Check.Close([0.005, 0.02], [weights["S01"], weights["S02"]], 1e-15);
    }

    [Fact]
    public void As_many_groups_as_places_get_one_component_each()
    {
        var problem = new VectorProblem(new MeanVarianceLoss(new Random(1).Gaussian(40, 1000), 0))
        {
            Limits = new()
            {
                MaxNonzero = 20,
                Rows =
                [
                    .. Enumerable
                        .Range(0, 20)
                        .Select(g =>
                            LinearLimit.On(new($"g{g}", Enumerable.Range(50 * g, 50)), 1000) with
                            {
                                Min = 0.02,
                            }
                        ),
                ],
            },
        };
        Polyhedron.AssertMet(problem, problem.Fit("best-subset", "starts=1", "breadth=1").Weights.ToArray());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void Every_estimator_meets_the_limits_or_declines(int? most)
    {
        var problem = new VectorProblem(new Random(5).Regression(40, 12, 4, 0.05).Loss)
        {
            Limits = new()
            {
                MaxNonzero = most,
                Bounds = [new(0) { Min = 0.1 }, new(1) { Max = 0.05 }, new(2) { Max = 0 }],
                Rows =
                [
                    LinearLimit.On(new("a", [0, 1, 2, 3, 4, 5]), 12) with
                    {
                        Max = 0.4,
                    },
                    LinearLimit.On(new("b", [5, 6, 7]), 12) with
                    {
                        Min = 0.2,
                    },
                ],
            },
        };
        var answered = Hosts
            .Default.Catalog.For(problem)
            .Select(estimator => estimator.Id)
            .Where(id =>
            {
                try
                {
                    var fit = problem.Fit(id);
                    Polyhedron.AssertMet(problem, fit.Weights.ToArray());
                    return fit.Status != FitStatus.Limit;
                }
                catch (DeclinedException)
                {
                    return false;
                }
            });
        Assert.Superset(
            new HashSet<string> { "best-subset", "threshold", "neg-l2", "log-sum", "weighted-l1", "pilanci" },
            answered.ToHashSet()
        );
    }

    [Fact]
    public void The_nearest_weights_within_the_limits_keep_what_those_require()
    {
        var problem = new VectorProblem(new SquaredLoss(new Random(1).Gaussian(5, 4), new double[5]))
        {
            Limits = new()
            {
                MaxNonzero = 3,
                Bounds = [new(3) { Min = 0.2 }],
                Rows = [LinearLimit.On(new("a", [0]), 4) with { Max = 0.3 }],
            },
        };
        var selector = Hosts.Default.GetService<IModelSelector>();
        var moved = selector.MeetLimits(problem, new Estimate(new[] { 0.5, 0.4, 0.1, 0 }, FitStatus.Stationary));
        Check.Close([0.3, 0.5, 0, 0.2], moved.Weights.ToArray(), 1e-12);
    }

    [Fact]
    public void A_frontier_ends_at_the_highest_return_within_the_limits_and_each_point_is_what_it_would_be_alone()
    {
        string[] command = [.. Portfolio, "--bounds", Repository.Example("synthetic-bounds.csv"), "--max-nonzero", "4"];
        var points = Tool.Json([.. command, "--frontier", "7"]).Items("frontier");
        string[] At(double least) => [.. command, "--min-return", FormattableString.Invariant($"{least}")];
        Assert.Equal(7, points.Length);
        Assert.All(points, point =>
        {
            Assert.True(point.GetProperty("proved").GetBoolean());
            Check.Relative(Tool.Json(At(point.Number("return"))).Number("objective"), point.Number("variance"), 1e-8);
        });
        Tool.Refuses(At(points[^1].Number("return") + 1e-9), "--min-return", "can be reached");
    }

    private static Dictionary<string, double> Named(JsonElement fit) =>
        (fit.TryGetProperty("weights", out var weights) ? weights : fit.GetProperty("mean_weights"))
            .EnumerateObject()
            .ToDictionary(entry => entry.Name, entry => entry.Value.GetDouble());
}
