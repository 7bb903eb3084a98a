using System.Text.Json;

namespace SparseSimplex.Tests.Authoring;

/// <summary>The packages as a user gets them, outside the checkout.</summary>
public sealed class PackageTests(PackageTests.Packages packages) : IClassFixture<PackageTests.Packages>
{
    [Fact]
    public void The_installed_tool_scaffolds_every_kind_and_their_lone_dlls_work_together()
    {
        using var folder = new Folder();
        Tool.Spawn(
                "dotnet",
                folder.Root,
                "tool",
                "install",
                "SparseSimplex",
                "--tool-path",
                "tool",
                "--source",
                packages.Root
            )
            .Succeeded();
        Tool Simplex(params string[] arguments) =>
            Tool.Spawn(folder["tool/simplex"], folder.Root, arguments).Succeeded();

        Simplex("plugins", "new", "MyL2Penalty", "--out", "mine");
        Assert.True(File.Exists(folder["mine/contract/SparseSimplex.Abstractions.xml"]));
        foreach (string kind in (string[])["estimator", "metric", "scenario"])
        {
            Simplex("plugins", "new", $"My-{kind}", "--kind", kind, "--out", kind);
            File.Copy(folder[$"{kind}/My-{kind}.cs"], folder[$"mine/{kind}.cs"]);
        }

        Simplex("plugins", "new", "MyLoss", "--kind", "loss", "--out", "loss");
        foreach (var (project, name) in new[] { ("mine", "MyL2Penalty"), ("loss", "MyLoss") })
        {
            Tool.Spawn("dotnet", folder[project], "build", $"{name}.csproj", "--disable-build-servers", "-warnaserror")
                .Succeeded();
            folder.Write($"dropped/{name}.dll", File.ReadAllBytes(folder[$"{project}/bin/Debug/net10.0/{name}.dll"]));
        }

        string findings = Simplex("plugins", "check", "dropped").Output;
        Assert.All(["my-estimator", "my-metric", "my-scenario", "my-loss"], id => Assert.Contains(id, findings));
        Assert.Contains("this is a Debug build", findings);
        var results = JsonDocument
            .Parse(
                Simplex(
                    "fit",
                    Repository.Example("synthetic-blend.csv"),
                    "--target",
                    "y",
                    "--plugins",
                    "dropped",
                    "--compare",
                    "all",
                    "--json"
                ).Output
            )
            .RootElement.Items("results");
        var mine = Assert.Single(results, result => result.Text("estimator") == "my-l2-penalty");
        Assert.Equal((4, Hosts.Default.Backend.Name), (mine.Number("nonzero"), mine.Text("backend", "name")));

        var (data, truth) = new Random(1).Regression(100, 20, 3, 0.02);
        var spoilt = data.WithOutliers(new Random(2), 20);
        string table = folder.Write("spoilt.csv", Pointwise.Rows(spoilt), Pointwise.Header(20));
        var robust = JsonDocument
            .Parse(
                Simplex(
                    "fit",
                    table,
                    "--target",
                    "y",
                    "--plugins",
                    "dropped",
                    "--loss",
                    "my-loss",
                    "--estimator",
                    "my-l2-penalty",
                    "--json"
                ).Output
            )
            .RootElement;
        Assert.Equal(truth.Select(weight => weight > 0), robust.Weights().Select(weight => weight > 0));
        Check.Close(truth, robust.Weights(), 0.01);
    }

    [Fact]
    public void A_program_that_references_the_host_package_runs_the_librarys_manual()
    {
        using var folder = new Folder();
        Directory.CreateSymbolicLink(folder["examples"], Repository.Example(""));
        foreach (string source in Directory.GetFiles(Repository.Example("Library"), "*.cs"))
        {
            folder.Write($"app/{Path.GetFileName(source)}", File.ReadAllText(source));
        }

        folder.Write(
            "app/App.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup><PackageReference Include="SparseSimplex.Host" Version="{SimplexHost.Version}" /></ItemGroup>
            </Project>
            """
        );

        // Its own package folder keeps these packages out of the user's cache, which serves the others.
        Tool.Spawn(
                "dotnet",
                folder["app"],
                "restore",
                "--packages",
                folder["cache"],
                "--source",
                packages.Root,
                "--source",
                (string)AppContext.GetData("SparseSimplex.NuGetCache")
            )
            .Succeeded();
        Tool.Spawn("dotnet", folder["app"], "build", "--no-restore", "--disable-build-servers", "-o", "out")
            .Succeeded();
        string output = Tool.Spawn("dotnet", folder.Root, "app/out/App.dll")
            .Succeeded()
            .Output.ReplaceLineEndings("\n");

        string[] portfolio = ["portfolio", Repository.Example("synthetic-prices.csv"), "--train", "104"];
        var held = Tool.Json([.. portfolio, "--max-nonzero", "5", "--out", folder["tool.csv"]]);
        Assert.Equal(File.ReadAllText(folder["tool.csv"]), File.ReadAllText(folder["weights.csv"]));
        string[] expected =
        [
            $"Volatility out of sample: {held.Number("test_volatility"):F4}\n",
            $"erm: {Tool.Json(portfolio).Number("score"):G3}\n",
            "\nshortlist: ",
            "Soil in the second pixel: 0.75\n",
            "Density at -2: 0.3\n",
            ": 2 estimators, ranked by",
            "Keeps the contract: True\n",
            "0.25, 0.75, 0\n",
        ];
        Assert.All(expected, line => Assert.Contains(line, output));
        Assert.All(["Abstractions", "Host"], name =>
            Assert.NotEmpty(
                Directory.GetFiles(folder["cache"], $"SparseSimplex.{name}.xml", SearchOption.AllDirectories)
            )
        );
    }

    [Theory]
    [InlineData("2fast", "cannot name a plugin")]
    [InlineData("NegL2", "'neg-l2' is already taken")]
    public void A_bad_name_is_refused(string name, string message) =>
        Tool.Refuses(["plugins", "new", name, "--out", Path.Combine(packages.Root, "unused")], message);

    public sealed class Packages : IDisposable
    {
        private readonly Folder folder = new();

        public Packages() =>
            Tool.Spawn(
                    "dotnet",
                    Repository.Root,
                    "pack",
                    "--no-build",
                    "-c",
                    Repository.Configuration,
                    "-o",
                    Root,
                    "--disable-build-servers"
                )
                .Succeeded();

        public string Root => folder.Root;

        public void Dispose() => folder.Dispose();
    }
}
