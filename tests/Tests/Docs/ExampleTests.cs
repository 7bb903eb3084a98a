using System.Text.RegularExpressions;

namespace SparseSimplex.Tests.Docs;

/// <summary>Runs each page's commands in order, as a reader would, in a folder that holds the examples.</summary>
public sealed partial class ExampleTests
{
    public static TheoryData<string> Pages => [.. AllPages.Where(page => Commands(page).Any())];

    private static IEnumerable<string> AllPages =>
        Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Order()
            .Concat(["README.md", "examples/README.md"]);

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_commands_of_a_page_succeed(string page)
    {
        using var folder = new Folder();
        Directory.CreateSymbolicLink(folder["examples"], Repository.Example(""));
        Directory.CreateSymbolicLink(folder["suites"], Path.Combine(Repository.Root, "suites"));
        foreach (string[] command in Commands(page))
        {
            Assert.NotEmpty(Tool.Spawn("dotnet", folder.Root, [Tool.Assembly, .. command]).Succeeded().Output);
        }
    }

    [Fact]
    public void Links_between_the_pages_lead_somewhere()
    {
        var links = AllPages
            .Select(page => Path.Combine(Repository.Root, page))
            .SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(page))
                    .Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value))
            );
        Assert.All(links, target => Assert.True(Path.Exists(target), target));
    }

    [Fact]
    public void The_readme_shows_real_output()
    {
        string readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        var shown = Output().Match(readme);
        string[] command =
        [
            .. shown
                .Groups["command"]
                .Value.Split(' ')
                .Select(word =>
                    word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(Repository.Root, word) : word
                ),
        ];
        Assert.StartsWith(shown.Groups["output"].Value, Tool.Run(command).Succeeded().Output);
    }

    [Fact]
    public void Every_csharp_block_is_part_of_a_compiled_example()
    {
        string[] sources =
        [
            .. Directory
                .GetDirectories(Repository.Example(""))
                .SelectMany(folder => Directory.GetFiles(folder, "*.cs"))
                .Select(File.ReadAllText),
        ];
        var blocks = AllPages
            .SelectMany(page => Code().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))))
            .ToList();
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(sources, source => source.Contains(block.Groups[1].Value)));
    }

    [Fact]
    public void Every_estimator_loss_and_parameter_is_documented()
    {
        string pages = string.Concat(AllPages.Select(page => File.ReadAllText(Path.Combine(Repository.Root, page))));
        Assert.All(
            Hosts
                .Default.Estimators.Concat<IPlugin>(Hosts.Default.Catalog.Losses.Select(loss => loss.Plugin))
                .SelectMany(estimator => estimator.Parameters.Select(parameter => parameter.Name).Append(estimator.Id)),
            name => Assert.Contains($"`{name}", pages)
        );
    }

    [Fact]
    public void The_reference_names_every_type_of_the_contract()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "plugins.md"));
        string reference = page[page.IndexOf("## The contract", StringComparison.Ordinal)..];
        Assert.All(typeof(IPlugin).Assembly.GetExportedTypes().Where(type => !type.IsNested), type =>
            Assert.Matches($@"\b{type.Name.Split('`')[0]}\b", reference)
        );
    }

    [GeneratedRegex("`simplex (?<command>[^`]+)` begins:\n\n```text\n(?<output>[^`]+)```")]
    private static partial Regex Output();

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();

    // Blocks marked sh are run. Those marked console need a user's own files, or take long.
    private static IEnumerable<string[]> Commands(string page) =>
        Block()
            .Matches(File.ReadAllText(Path.Combine(Repository.Root, page)))
            .SelectMany(block => Command().Matches(block.Groups[1].Value.Replace("\\\n", " ")))
            .Select(command => Word().Matches(command.Groups[1].Value).Select(word => word.Value.Trim('"')).ToArray());

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("^(?:simplex|dotnet run --project src/Cli(?: -c Release)? --) ([^#\n]*)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();
}
