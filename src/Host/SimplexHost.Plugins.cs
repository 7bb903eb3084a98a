using Microsoft.Extensions.DependencyInjection;
using SparseSimplex.Authoring;
using SparseSimplex.Messages;
using SparseSimplex.Plugins;
using SparseSimplex.Suites.Scenarios;

namespace SparseSimplex;

public sealed partial class SimplexHost
{
    /// <summary>
    /// Adds a plugin of your own, of any kind, which is then found by its id like any other.
    /// </summary>
    /// <exception cref="PluginException">Its id is malformed or taken, or it is no kind of plugin.</exception>
    public void Register(IPlugin plugin)
    {
        ArgumentNullException.ThrowIfNull(plugin);
        Catalog.Register(plugin);
    }

    /// <summary>
    /// One of the services that a plugin's constructor may ask for, such as <see cref="ISimplexSolver"/>.
    /// </summary>
    /// <typeparam name="T">The service's interface.</typeparam>
    /// <exception cref="InvalidOperationException">The host has no such service.</exception>
    public T GetService<T>()
        where T : class => services.GetRequiredService<T>();

    /// <summary>Tests that an object keeps the contract, on small seeded problems. It need not be registered.</summary>
    /// <exception cref="PluginException">Its id is malformed, or it is no kind of plugin.</exception>
    public PluginCheckResult CheckPlugin(
        IPlugin plugin,
        PluginCheckOptions? options = null,
        IProgress<ProgressMessage>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(plugin);
        return Check(check => check.Run(plugin), options, progress, cancellationToken);
    }

    /// <summary>Does the same for all plugins in a DLL or a folder.</summary>
    /// <exception cref="InvalidInputException">There is no plugin at that path.</exception>
    public PluginCheckResult CheckPluginFiles(
        string path,
        PluginCheckOptions? options = null,
        IProgress<ProgressMessage>? progress = null,
        CancellationToken cancellationToken = default
    ) => Check(check => check.Run(path), options, progress, cancellationToken);

    /// <summary>Starts a plugin project with a working example.</summary>
    /// <param name="name">The project's name. In kebab case, it is the plugin's id.</param>
    /// <param name="folder">Where to write it. Null means a folder of that name.</param>
    /// <param name="kind">The kind of example.</param>
    /// <exception cref="InvalidInputException">The name is malformed or taken, or a file would be replaced.</exception>
    public HostResult CreatePluginProject(
        string name,
        string? folder = null,
        PluginKind kind = PluginKind.Regularizer
    ) =>
        Terms.Guard(() =>
        {
            string id = Scaffold.Write(name, folder ?? name, kind, Catalog);
            return new ProjectSummary(id, name, folder ?? name, kind);
        });

    /// <summary>
    /// The plugins of every kind with their parameters, as <c>simplex plugins list</c> shows them.
    /// </summary>
    public HostResult DescribePlugins() =>
        new PluginListing(
            Estimators,
            [.. ScenarioCatalog.All(this)],
            Listed(BuiltInLoss.All, Catalog.Losses),
            Listed(BuiltInMetric.All, Catalog.Metrics),
            PluginErrors
        );

    /// <summary>
    /// The version, the backend, the threads and the plugin folders, as <c>simplex info</c> shows them.
    /// </summary>
    /// <exception cref="InvalidInputException">The backend that was asked for cannot be used.</exception>
    public HostResult Describe() => new HostSummary(Backend, Options.Threads, Folders);

    private static Loaded<IPlugin>[] Listed<T>(IEnumerable<IPlugin> builtIn, IEnumerable<Loaded<T>> loaded)
        where T : IPlugin =>
        [
            .. builtIn.Select(plugin => new Loaded<IPlugin>(plugin, null)),
            .. loaded.Select(entry => new Loaded<IPlugin>(entry.Plugin, entry.File)),
        ];

    private PluginCheckResult Check(
        Func<PluginCheck, IEnumerable<PluginFinding>> run,
        PluginCheckOptions? options,
        IProgress<ProgressMessage>? progress,
        CancellationToken cancellation
    ) =>
        Terms.Guard(() =>
            new PluginCheckResult(
                run(new PluginCheck(this, options ?? new())),
                new Reporter(progress, Terms),
                cancellation
            )
        );
}
