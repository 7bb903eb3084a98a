using System.Collections.Concurrent;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using SparseSimplex.Fitting;
using SparseSimplex.Plugins;
using SparseSimplex.Plugins.Python;
using SparseSimplex.Suites.Scenarios;

namespace SparseSimplex.Suites.Execution;

/// <summary>
/// Runs the fits of a suite in this process: for a parent process, or for a program that has no workers.
/// </summary>
internal sealed class Worker(SimplexHost host) : IDisposable
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.5);

    private readonly Dictionary<(string, StudyFiles), IScenario> scenarios = [];
    private readonly HashSet<(string, string, string?, Type)> warm = [];
    private readonly Dictionary<string, Optimum> optima = [];
    private readonly Dictionary<(PythonUse, string), RivalProcess> rivals = [];

    public void RunAll(
        IReadOnlyList<FitRequest> requests,
        Journal journal,
        Action<int> progress,
        CancellationToken cancellation
    )
    {
        foreach (var (index, request) in requests.Index())
        {
            var record = Run(request, cancellation);

            // A fit that was cut short is no result.
            cancellation.ThrowIfCancellationRequested();
            journal.Append(record);
            progress(index + 1);
        }
    }

    /// <summary>Talks over pipes of its own, so nothing that a plugin prints or reads can disturb that.</summary>
    public void Serve(string requestHandle, string replyHandle)
    {
        // Ctrl-C reaches the whole process group, and is the parent's to handle.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var replies = new StreamWriter(new AnonymousPipeClientStream(PipeDirection.Out, replyHandle))
        {
            AutoFlush = true,
        };
        using var pending = new BlockingCollection<string>();
        new Thread(() =>
        {
            using var requests = new StreamReader(new AnonymousPipeClientStream(PipeDirection.In, requestHandle));
            while (requests.ReadLine() is { } line)
            {
                pending.Add(line);
            }

            // The parent has finished or died. Even a fit that hangs must not outlive it.
            System.Diagnostics.Process.GetCurrentProcess().Kill();
        })
        {
            IsBackground = true,
        }.Start();

        host.Preload();
        replies.Write($"{host.Backend}\n");
        foreach (string line in pending.GetConsumingEnumerable())
        {
            replies.Write(JsonLine.Write(Run(JsonLine.Read<FitRequest>(line)!, CancellationToken.None)));
        }
    }

    public void Dispose()
    {
        foreach (var rival in rivals.Values)
        {
            rival.Dispose();
        }
    }

    private FitRecord Run(FitRequest request, CancellationToken cancellation)
    {
        try
        {
            var instance = Generate(request);
            if (EstimatorFor(request, instance.Problem) is not { } estimator)
            {
                return request.Result(FitRecord.Skipped, $"{request.Estimator} does not take this kind of problem.");
            }

            // Compilation is no part of a fit's time. Each fit draws its instance anew, so it shares nothing with
            // another.
            if (warm.Add((request.Scenario, request.Estimator, request.Loss?.Id, instance.Problem.GetType())))
            {
                WarmUpOn(instance, estimator, request);
                instance = Generate(request);

                // The warm-up may have ended a slow function's process.
                EstimatorFor(request, instance.Problem);
            }

            var fitter = FitterFor(instance, estimator, request, cancellation);
            return Record(request, instance, fitter, fitter.Fit(() => instance.Problem));
        }
        catch (Exception failure)
        {
            return request.Result(
                failure switch
                {
                    DeclinedException => FitRecord.Skipped,
                    PluginException { IsHang: true } => FitRecord.Timeout,
                    PluginException { InnerException: RivalException { IsCrash: true } } => FitRecord.Crashed,
                    _ => FitRecord.Failed,
                },
                failure is DeclinedException or PluginException or InvalidInputException
                    ? failure.Message
                    : $"The scenario {request.Scenario} failed: {PluginException.Explain(failure)}."
            ) with
            {
                StackTrace = PluginException.TraceOf(failure),
            };
        }
    }

    /// <summary>A Python function is loaded here, so that this counts against no time limit.</summary>
    private EstimatorInfo? EstimatorFor(FitRequest request, Problem problem)
    {
        if (request.Python is not { } use)
        {
            return host.Catalog.For(problem).FirstOrDefault(estimator => estimator.Id == request.Estimator);
        }

        var key = (use, string.Join(' ', request.Parameters.Keys));
        if (!rivals.TryGetValue(key, out var rival))
        {
            rivals[key] = rival = new RivalProcess(use, request.Parameters.Keys);
        }

        rival.Prepare();
        return rival.Info.Takes(problem) ? rival.Info : null;
    }

    private static FitTrace? TraceOf(FitResult fit, Fitter fitter, Problem given)
    {
        // A matrix that is no state may lie under the optimum.
        if (fit.Trace is not { } points || Vectors.IndexOfNegative(fit.Weights.Span) >= 0)
        {
            return null;
        }

        var problem = fitter.Estimator.Restate(given);
        var best = problem.Limits.IsConvex ? fitter.Review.Proved(fit, problem) : null;
        return new FitTrace(
            [.. points.Select(point => point.Seconds)],
            [.. points.Select(point => point.Objective)],
            best is null ? null : problem.Risk(best)
        );
    }

    private FitRecord Record(FitRequest request, Instance instance, Fitter fitter, FitResult fit)
    {
        List<string> notes = [.. fit.Notes];
        string? stackTrace = null;
        void Failed(string note, Exception? cause)
        {
            notes.Add(note);
            stackTrace ??= PluginException.TraceOf(cause);
        }

        var metrics = Metrics.Of(instance, fit, host.Algebra);
        foreach (
            var (name, value) in Metrics.OfPlugins(host.Catalog.Metrics, request.Metric, instance, fit.Estimate, Failed)
        )
        {
            metrics.TryAdd(name, value);
        }

        if (OptimumOf(request, instance.Problem, fitter) is { } optimum)
        {
            if (!optimum.IsProved)
            {
                notes.Add(
                    "The best weights within the limits were not proved, so the distance from them is not known."
                );
            }
            else if (optimum.Excess(fit.Objective) is { } excess)
            {
                metrics.TryAdd(BuiltInMetric.AboveBest, excess);
            }
        }

        var tuning = fit.Estimate.Tuning.Where(entry => double.IsFinite(entry.Value)).ToDictionary();
        return request.Result(Files.Output.Json.Word(fit.Status), null, metrics) with
        {
            BackendUsed = fit.BackendUsed,
            Tuning = tuning.Count == 0 ? null : tuning,
            Notes = notes.Count == 0 ? null : notes,
            Told = fitter.Told,
            Trace = TraceOf(fit, fitter, instance.Problem),
            StackTrace = stackTrace,
        };
    }

    /// <summary>What the search shows of an instance by itself, so that all its fits are measured alike.</summary>
    private Optimum? OptimumOf(FitRequest request, Problem given, Fitter fitter)
    {
        if (given is not VectorProblem { Limits.IsConvex: false } problem)
        {
            return null;
        }

        string key = JsonLine.Write(request with { Key = "", Estimator = "", Parameters = request.Cell });
        if (!optima.TryGetValue(key, out var optimum))
        {
            optima[key] = optimum = fitter.Prover.Yardstick(problem, []);
        }

        return optimum;
    }

    private void WarmUpOn(Instance instance, EstimatorInfo estimator, FitRequest request)
    {
        try
        {
            using var enough = new CancellationTokenSource(WarmUp);
            FitterFor(instance, estimator, request, enough.Token).Fit(() => instance.Problem);
        }
        catch (Exception failure) when (failure is not PluginException { IsHang: true })
        {
            // The timed fit will meet the same fault, if it is one.
        }
    }

    private Fitter FitterFor(
        Instance instance,
        EstimatorInfo estimator,
        FitRequest request,
        CancellationToken cancellation
    ) =>
        host.FitterFor(
            estimator,
            new FitOptions
            {
                Parameters = request.Parameters,
                Selection = request.Selection,
                Seed = request.Seed ^ 0x5eed,
                Truth = instance.Truth,
                TimeLimit = TimeSpan.FromSeconds(request.TimeLimit),
                Cancellation = cancellation,
                RecordsIterates = request.Traces,
            },
            request.Grace
        );

    private Instance Generate(FitRequest request)
    {
        var files = new StudyFiles(request.Data, request.Target, request.Groups);
        if (!scenarios.TryGetValue((request.Scenario, files), out var scenario))
        {
            scenario = ScenarioCatalog.All(host, files).First(entry => entry.Plugin.Id == request.Scenario).Plugin;
            scenarios[(request.Scenario, files)] = scenario;
        }

        var instance = scenario.Generate(Settings.Parse(scenario, request.Cell), new Random(request.Seed));
        return LossSwap.Apply(instance, request.Loss, host);
    }
}
