using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SparseSimplex.Tests.Docs;

/// <summary>Holds the arrows that docs/architecture.md draws between folders.</summary>
public sealed partial class ArchitectureTests
{
    [Theory]
    [InlineData("Messages", "")]
    [InlineData("Plugins", "")]
    [InlineData("Files", "")]
    [InlineData("Fitting", "Plugins")]
    [InlineData("Jobs", "Files Fitting Messages Plugins")]
    [InlineData("Suites", "Files Fitting Jobs Messages Plugins")]
    [InlineData("Serving", "Files Fitting Jobs Messages Plugins Suites")]
    [InlineData("Authoring", "Files Fitting Messages Plugins")]
    public void A_wing_of_the_host_uses_only_those_below_it(string wing, string allowed) =>
        Assert.Empty(Arrows("Host", "SparseSimplex")[wing].Except(allowed.Split(' ')));

    [Fact]
    public void The_host_has_no_other_wing() =>
        Assert.Equal(
            ["Authoring", "Files", "Fitting", "Jobs", "Messages", "Plugins", "Serving", "Suites"],
            Arrows("Host", "SparseSimplex").Keys.Order()
        );

    [Fact]
    public void The_tool_sees_only_what_any_program_does() =>
        Assert.Equal(
            ["SparseSimplex.Tests"],
            typeof(SimplexHost)
                .Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
                .Select(friend => friend.AssemblyName)
        );

    [Fact]
    public void The_folders_of_numerics_form_no_loop()
    {
        var left = Arrows("Numerics", "SparseSimplex.Numerics");
        Assert.Contains("Quadratic", left["Likelihood"]);
        while (left.Keys.FirstOrDefault(folder => !left[folder].Any(left.ContainsKey)) is { } lowest)
        {
            left.Remove(lowest);
        }

        Assert.Empty(left.Keys);
    }

    /// <summary>For each folder of a project, the others that it uses: through a namespace, or through a public type, which needs none.</summary>
    private static Dictionary<string, string[]> Arrows(string project, string root)
    {
        var sources = Directory
            .GetDirectories(Path.Combine(Repository.Root, "src", project))
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .ToDictionary(Path.GetFileName, folder =>
                Remark()
                    .Replace(
                        string.Concat(
                            Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
                        ),
                        ""
                    )
            );
        bool Uses(string folder, string other)
        {
            string[] names =
            [
                $@"{root}\.{other}\b",
                $@"[\s(<]{other}\.[A-Z]\w+\.[A-Z]",
                .. PublicType().Matches(sources[other]).Select(type => $@"\b{type.Groups[1].Value}\b"),
            ];
            return other != folder && Regex.IsMatch(sources[folder], string.Join('|', names));
        }

        return sources.Keys.ToDictionary(
            folder => folder,
            folder => sources.Keys.Where(other => Uses(folder, other)).ToArray()
        );
    }

    [GeneratedRegex("//.*")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^public [a-z ]+ ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType();
}
