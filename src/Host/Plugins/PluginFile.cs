using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace SparseSimplex.Plugins;

/// <summary>What a DLL's metadata says, read without loading or running any of it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The assembly's name, or null for a native library.</param>
/// <param name="References">The assemblies it was built against, with their versions.</param>
internal sealed record PluginFile(string Path, string? Name, Dictionary<string, Version> References)
{
    private static readonly System.Reflection.AssemblyName Contract = typeof(IPlugin).Assembly.GetName();

    public static Version ContractVersion { get; } = new(Contract.Version!.Major, Contract.Version.Minor);

    /// <summary>A copy of the contract or the host, as a build leaves beside a plugin.</summary>
    public bool IsPartOfHost =>
        Name is "SparseSimplex.Abstractions" or "SparseSimplex.Numerics" or "SparseSimplex.Host" or "simplex";

    /// <summary>Translated texts of another assembly, as a build leaves in a folder for each language.</summary>
    public bool IsSatellite => Name?.EndsWith(".resources", StringComparison.OrdinalIgnoreCase) == true;

    public bool UsesContract => References.ContainsKey(Contract.Name!);

    /// <summary>
    /// Why this host cannot run the plugin, if so. Loaded regardless, a plugin for a newer contract would get a
    /// private copy of it, and seem to hold no estimators.
    /// </summary>
    public string? Incompatibility =>
        References[Contract.Name!] is var needed
        && (needed.Major != ContractVersion.Major || needed.Minor > ContractVersion.Minor)
            ? $"it needs contract {needed.ToString(2)}, and this host has {ContractVersion}. Update SparseSimplex, or rebuild the plugin against this contract"
            : null;

    /// <summary>A DLL, and the dependencies beside it that it reaches.</summary>
    public static List<string> WithDependencies(string path)
    {
        List<string> files = [path];
        for (int i = 0; i < files.Count; i++)
        {
            var beside = Read(files[i])
                .References.Keys.Where(name => name != Contract.Name)
                .Select(name => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(path)!, name + ".dll"));
            files.AddRange([.. beside.Where(File.Exists).Except(files)]);
        }

        return files;
    }

    /// <exception cref="BadImageFormatException">The file is no DLL.</exception>
    public static PluginFile Read(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata)
        {
            if (image.PEHeaders.IsCoffOnly)
            {
                throw new BadImageFormatException();
            }

            return new PluginFile(path, null, []);
        }

        var metadata = image.GetMetadataReader();
        var references = new Dictionary<string, Version>();
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            references[metadata.GetString(reference.Name)] = reference.Version;
        }

        return new PluginFile(path, metadata.GetString(metadata.GetAssemblyDefinition().Name), references);
    }
}
