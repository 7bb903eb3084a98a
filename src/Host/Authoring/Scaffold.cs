using System.Text;
using System.Text.RegularExpressions;
using SparseSimplex.Files.Output;
using SparseSimplex.Plugins;

namespace SparseSimplex.Authoring;

/// <summary>Starts a plugin project that builds anywhere, against a copy of this host's contract.</summary>
internal static partial class Scaffold
{
    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <ImplicitUsings>enable</ImplicitUsings>
            <!-- Copies any packages that you add beside the plugin, where the host looks for them. -->
            <EnableDynamicLoading>true</EnableDynamicLoading>
          </PropertyGroup>
          <ItemGroup>
            <!-- The host brings its own copy of the contract, so this one stays out of the output. -->
            <Reference Include="SparseSimplex.Abstractions" HintPath="contract/SparseSimplex.Abstractions.dll" Private="false" />
          </ItemGroup>
        </Project>

        """;

    /// <summary>Writes the project, and returns its plugin's id.</summary>
    public static string Write(string name, string folder, PluginKind kind, Catalog known)
    {
        if (!Name().IsMatch(name))
        {
            throw new InvalidInputException(
                $"'{name}' cannot name a plugin. Start with a letter, and use letters and digits, as in MyPenalty."
            );
        }

        string[] words = [.. Word().Matches(name).Select(word => word.Value)];
        string id = string.Join('-', words).ToLowerInvariant();
        string type = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        if (IsTaken(id, kind, known))
        {
            throw new InvalidInputException($"The id '{id}' is already taken. Choose another name.");
        }

        var template = Template.Of(kind);
        string source = template.ReadSource();
        string contract = typeof(IPlugin).Assembly.Location;

        // A class cannot share its name with one of its members, or hide a type that it uses.
        type +=
            Word().Matches(source).Any(word => word.Value == type)
            || source.Contains(type + "<", StringComparison.Ordinal)
                ? $"{kind}Plugin"
                : "";
        var files = new Dictionary<string, byte[]>
        {
            [$"{name}.csproj"] = Encoding.UTF8.GetBytes(Project),
            [$"{name}.cs"] = Encoding.UTF8.GetBytes(
                source
                    .Replace($"class {template.Class}", $"class {type}", StringComparison.Ordinal)
                    .Replace($"\"{template.Id}\"", $"\"{id}\"", StringComparison.Ordinal)
            ),
        };
        foreach (string file in ((string[])[contract, Path.ChangeExtension(contract, ".xml")]).Where(File.Exists))
        {
            files[Path.Combine("contract", Path.GetFileName(file))] = File.ReadAllBytes(file);
        }

        if (files.Keys.Select(file => Path.Combine(folder, file)).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InvalidInputException($"{existing} exists already. Choose another folder with --out.");
        }

        Directory.CreateDirectory(Path.Combine(folder, "contract"));
        foreach (var (file, bytes) in files)
        {
            OutputFile.Replace(Path.Combine(folder, file), stream => stream.Write(bytes));
        }

        return id;
    }

    private static bool IsTaken(string id, PluginKind kind, Catalog known)
    {
        IEnumerable<IPlugin> others = kind switch
        {
            PluginKind.Loss => BuiltInLoss.All.Concat<IPlugin>(known.Losses.Select(entry => entry.Plugin)),
            PluginKind.Metric => known.Metrics.Select(entry => entry.Plugin),
            PluginKind.Scenario => known.Scenarios.Select(entry => entry.Plugin),
            _ => known.Estimators,
        };
        return id is "all" or "plugins"
            || (kind == PluginKind.Metric && BuiltInMetric.Reserves(id))
            || others.Any(other => other.Id == id && Catalog.HoldsId(other));
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9]*([-_.][A-Za-z0-9]+)*\z")]
    private static partial Regex Name();

    [GeneratedRegex("[A-Z]+[0-9]*(?![a-z])|[A-Z]?[a-z]+[0-9]*|[0-9]+")]
    private static partial Regex Word();
}
