using System.Text.RegularExpressions;
using SparseSimplex.Messages;

namespace SparseSimplex.Tests.Library;

/// <summary>A program's errors name properties, and those exist.</summary>
public sealed partial class TermsTests
{
    [Theory]
    [InlineData("Give --shots N, or --sigma 0.", "Give Shots, or Sigma = 0.")]
    [InlineData("Use --missing drop-rows or previous.", "Use Read.Missing = DropRows or Previous.")]
    [InlineData(
        "If so, give --keep a,b. Or give --missing-code -9.5.",
        "If so, give Read.Keep = [\"a\", \"b\"]. Or give Read.MissingCodes = [\"-9.5\"]."
    )]
    [InlineData("Give either PRICES or --covariance F.", "Give either Prices or Covariance.")]
    [InlineData("a--train.csv has no column '--tau'.", "a--train.csv has no column '--tau'.")]
    public void Options_become_properties_and_the_users_names_stay(string message, string expected) =>
        Assert.Equal(expected, new Terms(Vocabulary.Library).Say(message));

    [Fact]
    public void A_request_is_refused_in_its_own_terms()
    {
        var request = new PortfolioRequest
        {
            Prices = DataSource.FromRows([
                [1, 2],
                [2, double.NaN],
                [3, 5],
                [2, 4],
            ]),
        };
        Assert.Matches("^Prices, row 2.*Read.Missing = Pairwise or DropRows", Refusal(request));
        Assert.Equal("Tau does not apply with Frontier.", Refusal(request with { Tau = 1, Frontier = 5 }));
        Assert.Equal("Tau must be at least 0, not NaN.", Refusal(request with { Tau = double.NaN }));
        Assert.Equal(
            "Prices: row 2 has 1 values, and row 1 has 2.",
            Refusal(
                new()
                {
                    Prices = DataSource.FromRows([
                        [1, 2],
                        [2],
                    ]),
                }
            )
        );
    }

    [Fact]
    public void Every_option_in_a_message_is_a_public_member()
    {
        // These files only start other programs, or advise commands.
        string[] commands = ["SlurmArray.cs", "SlurmQueue.cs", "Launcher.cs", "ProjectSummary.cs", "Template.cs"];
        var options = ((string[])["src/Host", "src/Numerics", "src/Abstractions", "plugins"])
            .SelectMany(folder =>
                Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories)
            )
            .Where(file => !commands.Contains(Path.GetFileName(file)))
            .SelectMany(file => Option().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();
        var members = typeof(SimplexHost)
            .Assembly.GetExportedTypes()
            .Append(typeof(WeightLimits))
            .SelectMany(type => type.GetMembers())
            .Select(member => member.Name)
            .ToHashSet();
        Assert.Contains("walk-forward", options);
        Assert.All(options, option => Assert.Contains(Terms.PropertyOf(option)?.Split('.')[^1], members));
    }

    private static string Refusal(PortfolioRequest request) =>
        Assert.Throws<InvalidInputException>(() => Hosts.Default.Run(request)).Message;

    [GeneratedRegex("[\" ]--([a-z][a-z-]+)")]
    private static partial Regex Option();
}
