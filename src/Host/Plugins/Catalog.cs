using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using SparseSimplex.Numerics.Paths;

namespace SparseSimplex.Plugins;

/// <summary>The plugins that a host knows, by kind and id.</summary>
internal sealed class Catalog
{
    /// <summary>Marks a bundled DLL whose ids a user's plugin may take, since it may have had them first.</summary>
    private const string YieldsIds = "SparseSimplex.YieldsIds";

    private readonly IServiceProvider services;
    private readonly Lock adding = new();

    // Adding replaces these, so that a thread that reads them is never disturbed.
    private EstimatorInfo[] estimators = [];
    private Loaded<IScenario>[] scenarios = [];
    private Loaded<ILoss>[] losses = [];
    private Loaded<IMetric>[] metrics = [];

    private Catalog(IServiceProvider services) => this.services = services;

    public IReadOnlyList<EstimatorInfo> Estimators => estimators;

    public IReadOnlyList<Loaded<IScenario>> Scenarios => scenarios;

    public IReadOnlyList<Loaded<ILoss>> Losses => losses;

    public IReadOnlyList<Loaded<IMetric>> Metrics => metrics;

    /// <summary>What did not load.</summary>
    public IReadOnlyList<LoadFault> Faults { get; private set; } = [];

    public bool IsEmpty => estimators.Length + scenarios.Length + losses.Length + metrics.Length + Faults.Count == 0;

    public static Catalog Load(IEnumerable<string> folders, IServiceProvider services)
    {
        var catalog = new Catalog(services);
        catalog.Faults = new PluginLoader(services, (plugin, path) => catalog.Add(plugin, path, null)).Load(folders);
        return catalog;
    }

    /// <summary>Whether a plugin keeps its id from any that comes later.</summary>
    public static bool HoldsId(IPlugin plugin)
    {
        var code = plugin is EstimatorInfo estimator ? estimator.Code : plugin;
        return code.GetType()
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .All(mark => mark.Key != YieldsIds);
    }

    /// <summary>Adds an object that the program made itself.</summary>
    public void Register(IPlugin plugin)
    {
        lock (adding)
        {
            try
            {
                Add(plugin, plugin.GetType().Assembly.Location, Guid.NewGuid());
            }
            catch (PluginException fault)
            {
                throw new PluginException($"{plugin.GetType().Name} cannot be registered: {fault.Message}.", fault);
            }
        }
    }

    public EstimatorInfo Find(string id, Problem problem)
    {
        var named = estimators.Where(estimator => estimator.Id.Equals(id, StringComparison.OrdinalIgnoreCase)).ToList();
        if (named.Find(estimator => estimator.Takes(problem)) is { } found)
        {
            return found;
        }

        string fault =
            named.Count == 0
                ? $"Unknown estimator '{id}'."
                : $"{id} is for {string.Join(" and ", named[0].Kinds)} problems.";
        string others = string.Join(", ", For(problem).Select(estimator => estimator.Id));
        throw new InvalidInputException($"{fault} For this problem there are {others}.");
    }

    public IEnumerable<EstimatorInfo> For(Problem problem) => estimators.Where(estimator => estimator.Takes(problem));

    private static bool IsId(string? id) =>
        id is [not '-', ..] and not ("all" or "plugins")
        && id.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-');

    private static void RequireDistinctParameters(IPlugin plugin)
    {
        if (
            plugin.Parameters.GroupBy(parameter => parameter.Name).FirstOrDefault(group => group.Count() > 1) is
            { } twice
        )
        {
            throw new PluginException($"it has two parameters named '{twice.Key}'");
        }
    }

    private static Loaded<T>[] With<T>(Loaded<T>[] known, T plugin, string path, Guid? registration)
        where T : IPlugin
    {
        var owner = Array.Find(known, other => other.Plugin.Id == plugin.Id);
        if (owner is not null && HoldsId(owner.Plugin))
        {
            throw new PluginException($"the id '{plugin.Id}' is already taken by {owner.File}");
        }

        return [.. known.Where(other => other != owner), new Loaded<T>(plugin, path) { Registration = registration }];
    }

    private void Add(IPlugin plugin, string path, Guid? registration)
    {
        if (!IsId(plugin.Id))
        {
            throw new PluginException($"its id '{plugin.Id}' must be made of lower-case letters, digits and hyphens");
        }

        switch (plugin)
        {
            case IScenario scenario:
                scenarios = With(scenarios, scenario, path, registration);
                break;
            case ILoss when BuiltInLoss.All.Any(own => own.Id == plugin.Id):
            case IMetric when BuiltInMetric.Reserves(plugin.Id):
                throw new PluginException($"the id '{plugin.Id}' is already taken by the host");
            case ILoss loss:
                RequireDistinctParameters(loss);
                losses = With(losses, loss, path, registration);
                break;
            case IMetric metric:
                RequireDistinctParameters(metric);
                metrics = With(metrics, metric, path, registration);
                break;
            default:
                AddEstimator(plugin, path, registration);
                break;
        }
    }

    private void AddEstimator(IPlugin plugin, string path, Guid? registration)
    {
        var regularizer = plugin as IRegularizer;
        var whole = regularizer is null
            ? plugin
            : new RegularizedEstimator(
                regularizer,
                services.GetRequiredService<ISimplexSolver>(),
                (ModelSelector)services.GetRequiredService<IModelSelector>()
            );
        var estimator = new EstimatorInfo(whole, regularizer, path) { Registration = registration };
        if (estimator.Kinds.Count == 0)
        {
            throw new PluginException($"it implements none of {PluginLoader.Interfaces}");
        }

        RequireDistinctParameters(estimator);
        var rivals = Array.FindAll(estimators, estimator.Clashes);
        if (Array.Find(rivals, HoldsId) is { } owner)
        {
            throw new PluginException($"the id '{estimator.Id}' is already taken by {owner.File}");
        }

        estimators = [.. estimators.Except(rivals), estimator];
    }
}
