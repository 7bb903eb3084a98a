using System.Diagnostics;
using SparseSimplex.Files.Output;
using SparseSimplex.Fitting;

namespace SparseSimplex.Authoring;

/// <summary>Something to try a plugin on.</summary>
internal interface ISample
{
    /// <summary>What a finding calls it, after "on".</summary>
    string Name { get; }
}

/// <summary>
/// Runs the checks of one plugin under their shared time limit, and turns what happens into findings.
/// </summary>
internal sealed class Examiner(IPlugin plugin, PluginCheckOptions options)
{
    /// <summary>The samples are small, so a plugin that needs longer than this for all of them is slow.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(15);

    private TimeSpan spent;
    private (TimeSpan Time, string Place) slowest = (TimeSpan.Zero, "");

    /// <summary>Whether the time has run out, so that no more checks may start.</summary>
    public bool IsOutOfTime { get; private set; }

    /// <summary>Fires when the time has run out.</summary>
    public CancellationToken Cancellation { get; private set; }

    /// <summary>The user's values for this plugin.</summary>
    public Dictionary<string, string> Parameters { get; } =
        options
            .Parameters.Where(entry => plugin.Parameters.Any(parameter => parameter.Name == entry.Key))
            .ToDictionary();

    public Settings Settings => Settings.Parse(plugin, Parameters);

    public PluginFinding Finding(string check, string status, string? detail = null) =>
        new(plugin.Id, check, status, detail);

    /// <summary>
    /// Passes if no sample shows a fault. One that the plugin declines is passed over, and if it declines all the check
    /// is skipped.
    /// </summary>
    public PluginFinding Examine<T>(string check, IEnumerable<T> samples, Func<T, string?> fault)
        where T : ISample
    {
        string? declined = null;
        int examined = 0;
        foreach (var sample in samples.TakeWhile(_ => !IsOutOfTime))
        {
            try
            {
                if (Timed(check, sample, fault) is { } found)
                {
                    return Finding(check, "fail", $"on {sample.Name}, {found}");
                }

                examined++;
            }
            catch (DeclinedException reason)
            {
                declined = reason.Message;
            }
            catch (Exception failure)
            {
                string reason = failure is PluginException ? failure.Message : PluginException.Explain(failure);
                return new PluginFinding(plugin.Id, check, "fail", $"on {sample.Name}, {reason}")
                {
                    StackTrace = PluginException.TraceOf(failure),
                };
            }
        }

        return examined > 0
            ? Finding(check, "pass")
            : Finding(check, "skip", IsOutOfTime ? "the time has run out" : declined);
    }

    /// <summary>A warning if the checks ended in time, but took long.</summary>
    public PluginFinding? Speed() =>
        spent > Slow && !IsOutOfTime
            ? Finding("speed", "warning", $"its checks took {Readable.Time(spent)} on small problems. {Slowest()}")
            : null;

    private string Slowest() => $"The slowest was {slowest.Place}, with {Readable.Time(slowest.Time)}";

    // A thread cannot be stopped, so one that runs on is left behind.
    private string? Timed<T>(string check, T sample, Func<T, string?> fault)
        where T : ISample
    {
        using var stop = new CancellationTokenSource();
        Cancellation = stop.Token;
        var watch = Stopwatch.StartNew();
        var work = FitThread.Run(() => fault(sample));
        double left = Math.Clamp((options.TimeLimit - spent).TotalMilliseconds, 0, int.MaxValue);
        IsOutOfTime = Task.WaitAny([work], (int)left) < 0;
        spent += watch.Elapsed;
        slowest = watch.Elapsed > slowest.Time ? (watch.Elapsed, $"{check} on {sample.Name}") : slowest;
        if (!IsOutOfTime)
        {
            return work.GetAwaiter().GetResult();
        }

        stop.Cancel();
        return $"it was still running when its checks reached their limit of {Readable.Time(options.TimeLimit)}. {Slowest()}. Make it faster, or raise --time-limit";
    }
}
