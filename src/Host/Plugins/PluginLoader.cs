using McMaster.NETCore.Plugins.Loader;
using Microsoft.Extensions.DependencyInjection;

namespace SparseSimplex.Plugins;

/// <summary>A sentence on a file or a class that did not load, and the exception behind it, if there is one.</summary>
internal sealed record LoadFault(string Message, Exception? Cause = null);

/// <summary>Builds the plugins in some folders. A fault costs only the file or class that it is in.</summary>
/// <param name="services">What their constructors may ask for.</param>
/// <param name="take">Takes each plugin, with its DLL.</param>
internal sealed class PluginLoader(IServiceProvider services, Action<IPlugin, string> take)
{
    public const string Interfaces = "IEstimator, IRegularizer, ILoss, IMetric or IScenario";

    private readonly List<LoadFault> faults = [];
    private readonly HashSet<string> seen = [];

    public List<LoadFault> Load(IEnumerable<string> folders)
    {
        foreach (string[] group in folders.SelectMany(PluginFolders.Groups))
        {
            LoadGroup(group);
        }

        return faults;
    }

    private void LoadGroup(string[] paths)
    {
        var files = new List<PluginFile>();
        foreach (string path in paths.Where(seen.Add))
        {
            Guard(path, () => files.Add(PluginFile.Read(path)));
        }

        // A DLL beside a plugin may be its dependency. One that is not, and holds nothing, was dropped there in vain.
        bool listsDependencies = files.Exists(file =>
            file.UsesContract && File.Exists(Path.ChangeExtension(file.Path, ".deps.json"))
        );
        foreach (var file in files.Where(file => file is { Name: not null, IsPartOfHost: false, IsSatellite: false }))
        {
            bool isDependency = files.Exists(other => other.References.ContainsKey(file.Name!));
            if (file.UsesContract)
            {
                Guard(file.Path, () => LoadFile(file, isDependency));
            }
            else if (!isDependency && !listsDependencies)
            {
                faults.Add(new LoadFault($"{file.Path} is not a plugin: it does not use SparseSimplex.Abstractions."));
            }
        }
    }

    private void LoadFile(PluginFile file, bool isDependency)
    {
        if (file.Incompatibility is { } reason)
        {
            throw new PluginException(reason);
        }

        // Not collectible: such a context would ignore precompiled code.
        var context = new AssemblyLoadContextBuilder()
            .SetMainAssemblyPath(file.Path)
            .IsLazyLoaded(true)
            .PreferDefaultLoadContextAssembly(typeof(IPlugin).Assembly.GetName())
            .Build();
        var types = context
            .LoadFromAssemblyPath(file.Path)
            .GetExportedTypes()
            .Where(type =>
                type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false }
                && type.IsAssignableTo(typeof(IPlugin))
            )
            .ToList();
        if (types.Count == 0 && !isDependency)
        {
            throw new PluginException($"it has no public class that implements {Interfaces}");
        }

        foreach (var type in types)
        {
            Guard($"{file.Path}: {type.Name}", () =>
                take((IPlugin)ActivatorUtilities.CreateInstance(services, type), file.Path)
            );
        }
    }

    private void Guard(string place, Action load)
    {
        try
        {
            load();
        }
        catch (Exception failure)
        {
            string reason = failure switch
            {
                PluginException => failure.Message,
                BadImageFormatException => "it is damaged, or not a .NET assembly",
                _ => PluginException.Explain(failure),
            };
            faults.Add(new LoadFault($"{place} did not load: {reason}.", failure));
        }
    }
}
