using SparseSimplex.Suites;
using SparseSimplex.Suites.Execution;

namespace SparseSimplex.Tests.Suites;

public sealed class FormatTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("scenario: regression\ntrails: 5\n", "line 2", "no key 'trails'")]
    [InlineData("scenario: regresion\n", "line 1", "unknown scenario 'regresion'")]
    [InlineData("scenario: regression\ngrid:\n  p: 10\n  m: 5\n", "line 4", "no parameter 'm'")]
    [InlineData("scenario: regression\ngrid: { n: [10, many] }\n", "line 2", "n must be a whole number")]
    [InlineData("scenario: regression\ngrid: { p: 10, s: 20 }\n", "line 2", "20 weights do not fit into 10")]
    [InlineData("scenario: regression\nestimators:\n  - erm\n  - lasso\n", "line 4", "unknown estimator 'lasso'")]
    [InlineData(
        "scenario: regression\nestimators:\n  - id: iht\n    sparsity-facter: 2\n",
        "line 4",
        "no parameter 'sparsity-facter'"
    )]
    [InlineData("scenario: regression\nestimators: [iht, { id: iht, step: constant }]\n", "line 2", "labelled 'iht'")]
    [InlineData("scenario: regression\ntrials: 0\n", "line 2", "trials must be")]
    [InlineData("scenario: regression\ngrid: { p: 10\n", "line", "not valid YAML")]
    [InlineData("scenario: regression\nseed: 1\nseed: 2\n", "line 3", "Duplicate key")]
    [InlineData("version: 2\nanything: new\n", "line 1", "newer than version 1")]
    [InlineData("scenario: regression\nloss: hubert\n", "line 2", "Unknown loss")]
    [InlineData("scenario: regression\nloss: { id: huber, delta: [1, 2] }\n", "line 2", "takes one value")]
    [InlineData("scenario: density\nloss: huber\n", "line 1", "needs a design and a response")]
    [InlineData("scenario: regression\nmetric: error\n", "line 2", "unknown metric 'error'")]
    [InlineData("scenario: regression\ntrace: often\n", "line 2", "true or false")]
    [InlineData("scenario: portfolio\n", "line 1", "--data FILE")]
    [InlineData("grid: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]\n", "line 1", "limit of 16")]
    public void A_faulty_suite_is_refused_with_its_line(string text, string place, string cause) =>
        Tool.Refuses(["compare", folder.Write("s.yaml", text), "--out", folder["out"]], $"s.yaml, {place}", cause);

    [Fact]
    public void Every_built_in_suite_reads_at_the_papers_number_of_trials()
    {
        var reader = new SuiteReader(Hosts.Default, new SuiteOverrides());
        var studies = reader.Read("paper");
        Assert.Equal(7, studies.Count);
        Assert.All(studies, study => Assert.Equal(50, study.Settings.Trials));
        Assert.Equal(3, reader.Read("quick").Count);
        Assert.All(reader.Read("solvers"), study => Assert.True(study.Settings.Traces));
    }

    [Fact]
    public void An_instances_seed_depends_on_its_coordinates_alone()
    {
        IEnumerable<FitRequest> Requests(string text) =>
            new Plan(Hosts.Default)
                .Fits(new SuiteReader(Hosts.Default, new SuiteOverrides()).Read(folder.Write("s.yaml", text)))
                .Select(fit => fit.Request);
        var alone = Requests("{ scenario: regression, grid: { p: 20, s: 2, n: 30 }, estimators: erm, trials: 1 }")
            .Single();
        var among = Requests(
                "{ scenario: regression, grid: { n: [20, 3e1], s: 2, p: 20 }, estimators: [iht, erm], trials: 3 }"
            )
            .ToList();
        Assert.Contains(alone.Key, among.Select(request => request.Key));
        Assert.Equal(
            (2, 6),
            (among.Count(request => request.Seed == alone.Seed), among.DistinctBy(request => request.Seed).Count())
        );
    }

    [Fact]
    public void A_journal_of_version_1_opens_and_a_newer_one_is_refused()
    {
        folder.Write(
            "journal/a.jsonl",
            """
            {"format":"simplex-journal","version":1}
            {"key":"k","scenario":"regression","cell":{"n":"30"},"trial":1,"estimator":"erm","parameters":{},"status":"optimal","message":null,"metrics":{"mcc":0.5}}

            """
        );
        using var journal = new Journal(folder["journal"]);
        Assert.Equal(0.5, journal.Read()["k"].Metrics["mcc"]);
        folder.Write("journal/b.jsonl", "{\"format\":\"simplex-journal\",\"version\":2}\n");
        Assert.Contains("version 2", Assert.Throws<InvalidInputException>(journal.Read).Message);
    }
}
