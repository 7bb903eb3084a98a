using System.Diagnostics;
using System.Reflection;
using SparseSimplex.Messages;
using SparseSimplex.Plugins;

namespace SparseSimplex.Authoring;

/// <summary>Checks the declarations that all plugins have, and hands each to the checks of its kind.</summary>
internal sealed class PluginCheck(SimplexHost host, PluginCheckOptions options)
{
    public IEnumerable<PluginFinding> Run(string path)
    {
        if (!Path.Exists(path))
        {
            throw new InvalidInputException($"{path}: no such file or folder.");
        }

        var catalog = Catalog.Load([Path.GetFullPath(path)], host.Services);
        if (catalog.IsEmpty)
        {
            throw new InvalidInputException($"{path} holds no plugin. Give a built DLL, or the folder that it is in.");
        }

        PluginFinding Failed(LoadFault fault) =>
            new(Path.GetFileName(path), "loading", "fail", fault.Message)
            {
                StackTrace = PluginException.TraceOf(fault.Cause),
            };

        return catalog.Faults.Select(Failed).Concat(Run(catalog));
    }

    public IEnumerable<PluginFinding> Run(IPlugin plugin)
    {
        var catalog = Catalog.Load([], host.Services);
        catalog.Register(plugin);
        return Run(catalog);
    }

    private static string? OwnerOfId<T>(Loaded<T> entry, IEnumerable<Loaded<T>> known)
        where T : IPlugin =>
        known
            .FirstOrDefault(other =>
                other.Plugin.Id == entry.Plugin.Id && IsRival(other.Plugin, other.File, entry.File)
            )
            ?.File;

    private static bool IsRival(IPlugin other, string? otherFile, string? file) =>
        Catalog.HoldsId(other) && Path.GetFileName(otherFile) != Path.GetFileName(file);

    private static IEnumerable<PluginFinding> Declarations(Subject subject, Examiner examiner)
    {
        var type = ((subject.Plugin as EstimatorInfo)?.Code ?? subject.Plugin).GetType();
        if (type.Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true })
        {
            yield return examiner.Finding(
                "build",
                "warning",
                "this is a Debug build, which runs several times slower. Build with -c Release"
            );
        }

        if (subject.OwnerOfId is { } owner)
        {
            yield return examiner.Finding("id", "fail", $"it is already taken by {owner}");
        }

        var declared = type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(field => field.FieldType.IsAssignableTo(typeof(Parameter)))
            .Select(field => field.GetValue(null))
            .OfType<Parameter>();
        if (
            declared.FirstOrDefault(own => subject.Plugin.Parameters.All(listed => listed.Name != own.Name)) is
            { } unlisted
        )
        {
            yield return examiner.Finding(
                "parameters",
                "warning",
                $"'{unlisted.Name}' is not listed in Parameters, so no user can set it"
            );
        }
    }

    private IEnumerable<PluginFinding> Run(Catalog catalog)
    {
        Rules.RequireRange("--time-limit in seconds", options.TimeLimit.TotalSeconds, 0);
        List<Subject> subjects = [.. Subjects(catalog)];
        var names = subjects.SelectMany(subject => subject.Plugin.Parameters).Select(parameter => parameter.Name);
        if (options.Parameters.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException($"None of these plugins has a parameter '{unknown}'.");
        }

        subjects.ForEach(subject => _ = new Examiner(subject.Plugin, options).Settings);
        return subjects.SelectMany(Findings);
    }

    private IEnumerable<Subject> Subjects(Catalog catalog)
    {
        var known = host.Catalog;
        foreach (var entry in catalog.Scenarios)
        {
            yield return new(entry.Plugin, OwnerOfId(entry, known.Scenarios), examiner =>
                new ScenarioCheck(entry.Plugin, examiner).Findings()
            );
        }

        foreach (var entry in catalog.Losses)
        {
            yield return new(entry.Plugin, OwnerOfId(entry, known.Losses), examiner =>
                new LossCheck(host, entry, examiner).Findings()
            );
        }

        foreach (var entry in catalog.Metrics)
        {
            yield return new(entry.Plugin, OwnerOfId(entry, known.Metrics), examiner =>
                new MetricCheck(host, entry.Plugin, examiner).Findings()
            );
        }

        foreach (var estimator in catalog.Estimators)
        {
            var owner = known.Estimators.FirstOrDefault(other =>
                other.Clashes(estimator) && IsRival(other, other.File, estimator.File)
            );
            yield return new(estimator, owner?.File, examiner =>
                new EstimatorCheck(host, estimator, examiner).Findings()
            );
        }
    }

    private IEnumerable<PluginFinding> Findings(Subject subject)
    {
        var examiner = new Examiner(subject.Plugin, options);
        foreach (var finding in Declarations(subject, examiner).Concat(subject.Checks(examiner)))
        {
            yield return finding;
        }

        if (examiner.Speed() is { } slow)
        {
            yield return slow;
        }
    }

    /// <param name="Plugin">The plugin.</param>
    /// <param name="OwnerOfId">Another DLL of the host that has its id, if any.</param>
    /// <param name="Checks">The checks of its kind.</param>
    private sealed record Subject(IPlugin Plugin, string? OwnerOfId, Func<Examiner, IEnumerable<PluginFinding>> Checks);
}
