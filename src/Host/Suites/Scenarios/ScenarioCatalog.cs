using SparseSimplex.Plugins;

namespace SparseSimplex.Suites.Scenarios;

/// <summary>The built-in scenarios, and those of plugins.</summary>
internal static class ScenarioCatalog
{
    /// <param name="host">The host.</param>
    /// <param name="files">What the scenarios that read a file should read.</param>
    /// <param name="note">Takes what reading that file has to say.</param>
    public static IEnumerable<Loaded<IScenario>> All(
        SimplexHost host,
        StudyFiles files = default,
        Action<string>? note = null
    )
    {
        IScenario[] builtIn =
        [
            new RegressionScenario(isNoisy: false),
            new RegressionScenario(isNoisy: true),
            new DensityScenario(),
            new DenoisingScenario(host.Measurements, host.Algebra),
            new TomographyScenario(host.Measurements, host.Algebra),
            new DataScenario(DataScenario.PortfolioId, files, note),
            new DataScenario(DataScenario.TableId, files, note),
        ];

        // A plugin's scenario comes first, so that a built-in one of a later release never takes its place.
        return host
            .Catalog.Scenarios.Concat(builtIn.Select(scenario => new Loaded<IScenario>(scenario, null)))
            .DistinctBy(entry => entry.Plugin.Id);
    }
}
