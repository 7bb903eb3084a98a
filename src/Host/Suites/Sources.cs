using System.Reflection;
using System.Security.Cryptography;
using SparseSimplex.Files.Formats;
using SparseSimplex.Numerics;
using SparseSimplex.Plugins;

namespace SparseSimplex.Suites;

/// <summary>A DLL that took part in a run. It is stored, so never rename a field.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Version">Its assembly's version.</param>
/// <param name="Hash">The SHA-256 of its content.</param>
/// <param name="Role">What it was there for.</param>
internal sealed record Participant(string Name, string Version, string Hash, string Role);

/// <summary>A plugin of a study, by its id and where its code is.</summary>
/// <param name="Id">The id.</param>
/// <param name="File">Its DLL, or null if it is built in.</param>
/// <param name="Registration">Set for an object of the calling program.</param>
internal readonly record struct Source(string Id, string? File, Guid? Registration)
{
    /// <summary>Whether the file is Python, and no DLL.</summary>
    public bool IsScript { get; init; }

    public static Source Of<T>(Loaded<T> entry)
        where T : IPlugin => new(entry.Plugin.Id, entry.File, entry.Registration);
}

/// <summary>The code and the files that a study's results depend on, and their hashes.</summary>
internal sealed class Sources(SimplexHost host)
{
    private readonly Dictionary<string, string> hashes = [];

    public static IEnumerable<string> HostFiles =>
        ((Type[])[typeof(IPlugin), typeof(SimplexSolver), typeof(SimplexHost)]).Select(type => type.Assembly.Location);

    /// <summary>Every study records every metric.</summary>
    public IEnumerable<Source> Metrics => host.Catalog.Metrics.Select(Source.Of);

    public IEnumerable<Source> Of(Entrant entrant) =>
        entrant.Python is { } use
            ? [new Source(use.Id, use.File, null) { IsScript = true }]
            : host
                .Estimators.Where(estimator => estimator.Id == entrant.Id)
                .Select(estimator => new Source(estimator.Id, estimator.File, estimator.Registration));

    /// <summary>What makes a study's instances: its scenario, and its loss if that is a plugin.</summary>
    public IEnumerable<Source> OfInstances(Study study) =>
        host
            .Catalog.Losses.Where(entry => entry.Plugin.Id == study.Settings.Loss?.Id)
            .Select(Source.Of)
            .Prepend(Source.Of(study.Scenario));

    public IEnumerable<Source> Of(Study study) =>
        study.Entrants.SelectMany(Of).Concat(OfInstances(study)).Concat(Metrics).Distinct();

    /// <summary>Covers each plugin's DLL, and the dependencies beside it that it reaches.</summary>
    public string Hash(IEnumerable<Source> sources) =>
        string.Join(
            ' ',
            sources.Select(source =>
                source.Registration?.ToString() ?? string.Join(' ', FilesOf(source).Select(FileHash))
            )
        );

    public string FileHash(string? path)
    {
        if (path is not null && !hashes.ContainsKey(path))
        {
            using var stream = InputFile.Open(path);
            hashes[path] = Convert.ToHexStringLower(SHA256.HashData(stream));
        }

        return path is null ? "" : hashes[path];
    }

    /// <summary>The host's DLLs, and those of every plugin in the studies with their dependencies.</summary>
    public List<Participant> Participants(IEnumerable<Study> studies)
    {
        var roles = HostFiles.Select(file => (File: file, Role: "the host")).ToList();
        foreach (var source in studies.SelectMany(Of).Distinct())
        {
            string own = source.Registration is null ? source.Id : $"{source.Id} (an object of the calling program)";
            roles.AddRange(
                FilesOf(source)
                    .Select((file, place) => (file, place == 0 ? own : $"needed by {Path.GetFileName(source.File)}"))
            );
        }

        var scripts = studies.SelectMany(Of).Where(source => source.IsScript).Select(source => source.File).ToList();
        Participant Describe(string file, IEnumerable<string> uses) =>
            new(
                Path.GetFileName(file),
                scripts.Contains(file) ? "" : AssemblyName.GetAssemblyName(file).Version?.ToString(3) ?? "",
                FileHash(file),
                string.Join(", ", uses.Distinct())
            );

        return [.. roles.GroupBy(entry => entry.File, entry => entry.Role, Describe)];
    }

    // A program that was published as one file has no DLL of its own.
    private static List<string> FilesOf(Source source) =>
        source switch
        {
            { File: null or "" } => [],
            { Registration: not null } or { IsScript: true } => [source.File],
            _ => PluginFile.WithDependencies(source.File),
        };
}
