using SparseSimplex.Jobs;
using SparseSimplex.Messages;
using SparseSimplex.Plugins.Python;
using SparseSimplex.Suites.Execution;
using SparseSimplex.Suites.Reports;
using SparseSimplex.Suites.Runs;

namespace SparseSimplex.Suites;

/// <summary>
/// The course of a suite: read it, plan its fits, run those that the journal lacks, and write the report.
/// </summary>
internal sealed class SuiteRunner(
    SimplexHost host,
    SuiteRequest request,
    Reporter reporter,
    CancellationToken cancellation
)
{
    private const int DefaultShards = 16;

    private bool RunsHere => request.WorkerCommand is null;

    public SuiteResult Run()
    {
        request.Check();
        cancellation.ThrowIfCancellationRequested();
        host.Preload();
        foreach (string error in host.PluginErrors)
        {
            reporter.Warn(error);
        }

        var studies = ReadSuite();
        string name = Path.GetFileNameWithoutExtension(request.Suite);
        string folder = request.Out ?? Path.Combine("results", name);
        RefuseToReplaceData(studies, folder);
        RefuseObjectsForWorkers(studies);

        var plan = new Plan(host, RunsHere);
        var fits = plan.Fits(studies);
        using var stored = new RunFolder(folder);
        var pending = Pending(fits, stored.Journal);
        RequireFunctions(pending);
        Execute(pending, stored.Journal, folder);

        var records = stored.Journal.Read();
        var run = new RunDescriber(host, plan, RunsHere).Describe(name, fits, records);
        string report = stored.Write(run, reporter.Note);
        int untabled = StoredRun.Untabled(folder, records.Values, run.Rows).Count;
        if (untabled > 0)
        {
            reporter.Note(
                $"The journal also keeps {untabled:N0} older results that are in no table. 'simplex report {folder}' shows them."
            );
        }

        run.TellOfAbsences(reporter);
        return new SuiteResult(run, reporter.Terms, folder)
        {
            Report = report,
            Backend = host.Backend,
            Ran = pending.Count,
        };
    }

    /// <summary>Going trial by trial keeps the mix of work even, and so the estimate of the time left.</summary>
    private static List<FitRequest> Pending(List<PlannedFit> fits, Journal journal)
    {
        var known = journal.Read();
        var requests = fits.OrderBy(fit => fit.Trial).Select(fit => fit.Request);
        return [.. requests.Where(fit => !known.ContainsKey(fit.Key)).DistinctBy(fit => fit.Key)];
    }

    // A function that does not load is the suite's fault, and must not fill the journal with failures.
    private void RequireFunctions(List<FitRequest> pending)
    {
        foreach (var use in pending.Select(fit => fit.Python).OfType<PythonUse>().Distinct())
        {
            reporter.Progress($"loading {use.Function}");
            using var rival = new RivalProcess(use, []);
            rival.Prepare();
        }
    }

    private static void RefuseToReplaceData(List<Study> studies, string folder)
    {
        var files = studies.SelectMany(study => new[] { study.Settings.Data, study.Settings.Groups }).OfType<string>();
        if (files.FirstOrDefault(file => RunFolder.Replaces(folder, file)) is { } replaced)
        {
            throw new InvalidInputException($"The report would replace the input {replaced}. Choose another --out.");
        }
    }

    private List<Study> ReadSuite()
    {
        string[]? chosen = request.Estimators?.ToArray();
        var overrides = new SuiteOverrides(
            request.Trials,
            request.Seed,
            request.TimeLimit?.TotalSeconds,
            request.Data,
            request.Target,
            chosen
        );
        var studies = new SuiteReader(host, overrides, reporter.Note).Read(request.Suite);
        if (studies.TrueForAll(study => study.Settings.Data is null))
        {
            Rules.Refuse(
                "to this suite, which reads no file",
                new("--data", request.Data),
                new("--target", request.Target)
            );
        }

        var labels = studies.SelectMany(study => study.Entrants).Select(entrant => entrant.Label);
        if (chosen?.Except(["all", "plugins", .. labels]).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException(
                $"--estimators names '{unknown}', which is no label of the suite, and no estimator for its studies."
            );
        }

        return studies;
    }

    private void RefuseObjectsForWorkers(List<Study> studies)
    {
        var sources = studies.SelectMany(new Sources(host).Of);
        if (!RunsHere && sources.FirstOrDefault(source => source.Registration is not null).Id is { } id)
        {
            throw new InvalidInputException(
                $"{id} is an object of this process, which no worker can reach. Leave WorkerCommand null, or load it from a DLL."
            );
        }
    }

    private void Execute(List<FitRequest> pending, Journal journal, string folder)
    {
        var countdown = new Countdown(reporter, pending.Count, "fits");
        if (request.WorkerCommand is not { } command)
        {
            using var worker = new Worker(host);
            worker.RunAll(pending, journal, done => countdown.Show(done), cancellation);
        }
        else if (request.Slurm)
        {
            var launcher = Launcher.For(host, command, request.MemoryLimit, workers: 1);
            var array = new SlurmArray(
                Path.GetFullPath(Path.Combine(folder, "slurm")),
                launcher,
                journal,
                request.Sbatch,
                reporter.Note
            );
            array.Run(pending, request.Jobs ?? DefaultShards, done => countdown.Show(done), cancellation);
        }
        else
        {
            int workers = request.Jobs ?? host.Options.Threads;
            var launcher = Launcher.For(host, command, request.MemoryLimit, workers);
            WorkerPool.Run(pending, workers, launcher, journal, done => countdown.Show(done), cancellation);
        }
    }
}
