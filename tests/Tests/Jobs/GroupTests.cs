using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Tests.Jobs;

public sealed class GroupTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_group_penalty_finds_whole_groups_from_rows_too_few_for_single_components()
    {
        string[] names = [.. Enumerable.Range(1, 120).Select(j => $"x{j}")];
        var groups = DataSource.FromGroups(names.Select((name, j) => (name, $"g{j / 6}")).Reverse());
        int Recovered(string estimator) =>
            Enumerable
                .Range(0, 10)
                .Count(seed =>
                {
                    var design = new Random(seed).Gaussian(28, 120);
                    double[] truth = [.. names.Select((_, j) => j / 6 == seed || j / 6 == 15 ? 1.0 / 12 : 0)];
                    var request = new RegressionRequest
                    {
                        Design = DataSource.FromMatrix(design, names),
                        Response = design.Times(truth),
                        Groups = groups,
                        Estimator = estimator,
                        Sigma = 0,
                    };
                    return truth
                        .Zip(Hosts.Default.Run(request).Weights.ToArray())
                        .All(pair => Math.Abs(pair.First - pair.Second) < 1e-6);
                });

        Assert.InRange(Recovered("group"), 8, 10);
        Assert.InRange(Recovered("log-sum"), 0, 3);
    }

    [Fact]
    public void Names_pair_in_any_order_and_text_is_kept_as_written()
    {
        string path = folder.Write(
            "g.csv",
            "Sectors\n\nnote;Group;Name\n;Oil & gas: upstream;1.10\n;NA;brk-b\n;NA;007\n;;Z\n;007;BRK.B\n;NA;gone\n"
        );
        string[] names = ["007", "BRK.B", "1.10", "Z"];
        List<string> notes = [];
        var table = new GroupTable(path, new ReadOptions());
        table.Compare(names, notes.Add);
        Assert.Equal(
            ["Oil & gas: upstream=2", "NA=0,1", "007=1"],
            table.Of(names).Select(group => $"{group.Name}={string.Join(',', group.Members)}")
        );
        Assert.Equal([$"{path}: left out for being no component: gone.", $"{path} gives no group to Z."], notes);
    }

    [Fact]
    public void Every_placebo_and_fold_gets_its_own_donors_names_and_groups()
    {
        using var host = new SimplexHost();
        var spy = new Spy();
        host.Register(spy);
        var request = new ControlRequest
        {
            Panel = Repository.Example("synthetic-panel.csv"),
            Unit = "region",
            Time = "year",
            Outcome = "sales",
            Treated = "R01",
            Start = "2015",
            Groups = DataSource.FromGroups([("R04", "near"), ("R09", "near")]),
        };
        host.Compare(request, ["spy"], null, TestContext.Current.CancellationToken);
        Assert.Equal(["R04", "R04 R09", "R09"], spy.Seen.Distinct().Order());
    }

    [Theory]
    [InlineData("x1,a\nx2,a\n", "needs a header with the columns name and group")]
    [InlineData("name,group\nq,a\n", "gives no component a group")]
    [InlineData("name,group\nx1,a\n,b\n", "row 3")]
    [InlineData("name,group\nx1,a\nx2,a\nx3,a,b\n", "row 4")]
    public void A_faulty_file_is_refused(string text, string message) =>
        Tool.Refuses(
            [
                "fit",
                Repository.Example("synthetic-blend.csv"),
                "--target",
                "y",
                "--groups",
                folder.Write("g.csv", text),
            ],
            message
        );

    private sealed class Spy : IEstimator<VectorProblem>
    {
        public System.Collections.Concurrent.ConcurrentBag<string> Seen { get; } = [];

        public string Id => "spy";

        public string Description => "Records the members of the first group";

        public Estimate Fit(VectorProblem problem, FitContext context)
        {
            Seen.Add(string.Join(' ', problem.Groups[0].Members.Select(j => problem.Names[j])));
            return new Estimate(problem.Names.Select(_ => 1.0 / problem.Components).ToArray(), FitStatus.Stationary);
        }
    }
}
