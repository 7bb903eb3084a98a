using System.Diagnostics;
using SparseSimplex.Files.Output;
using SparseSimplex.Files.Tables;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Messages;

namespace SparseSimplex.Jobs;

/// <summary>
/// The course of every job: check the request, read the data, fit with one estimator or several, and write the outputs.
/// </summary>
internal sealed class JobRunner
{
    private readonly JobSession session;
    private readonly OutputFile? output;
    private readonly OutputFile? plot;
    private readonly OutputFile? path;
    private readonly List<JobResult> results = [];
    private readonly List<Absence> absences = [];
    private bool isCompared;

    /// <summary>Checks the settings and the outputs' names, before any file is read.</summary>
    public JobRunner(SimplexHost host, JobRequest request, Reporter reporter, CancellationToken cancellation)
    {
        host.Preload(request.NeedsBackend);
        request.Check();
        cancellation.ThrowIfCancellationRequested();
        session = new JobSession(host, request, reporter, cancellation);
        var inputs = session.Origin.Files;
        output = request.Out is null ? null : new OutputFile(request.Out, "--out", ResultFiles.Extensions, inputs);
        plot = request.Plot is null ? null : new OutputFile(request.Plot, "--plot", [ResultFiles.Picture], inputs);
        path = request.PathFile is null
            ? null
            : new OutputFile(request.PathFile, "--path", PathFile.Extensions, inputs);
        if (path is not null && (path.IsSameAs(output) || path.IsSameAs(plot)))
        {
            throw new InvalidInputException($"--path {request.PathFile}: another output has that name too.");
        }
    }

    /// <param name="compared">The estimators of a comparison, or null for the request's own.</param>
    public ResultSet Run(string[]? compared)
    {
        isCompared = compared is not null;
        using var workload = Read();
        Rules.Refuse("to many targets", new Setting("--path", path is not null && workload.Rows is not null));
        var entrants = ChooseEntrants(workload, compared);
        if (workload.Rows is { } layout && output is not null && entrants.Count > 0)
        {
            // Many targets go to the file as they are fitted, so that they need not all be in memory.
            int? estimators = isCompared ? entrants.Count : null;
            output.Write(stream =>
                RowFile.Write(stream, output.Extension, layout, estimators, write => FitAll(workload, entrants, write))
            );
        }
        else
        {
            FitAll(workload, entrants, write: null);
        }

        if (isCompared && results.Count > 0)
        {
            workload.Measure(results);
        }

        PassOnNotes();
        RequireAResult();
        RequireAPath();
        return new ResultSet(results)
        {
            IsCompared = isCompared,
            Absences = absences,
            Scoring = workload.Scoring,
        };
    }

    /// <summary>
    /// Writes the files that the request names. If one fails, the exception carries the answer, so a full disk does not
    /// cost it.
    /// </summary>
    public void WriteOutputs(ResultSet set, HostResult answer)
    {
        try
        {
            // Many targets were written as they were fitted.
            if (output is not null && set.First.Outcome.Batch is null)
            {
                ResultFiles.Write(output, set);
            }

            if (plot is not null)
            {
                ResultFiles.Write(plot, set);
            }

            if (path is not null)
            {
                PathFile.Write(path, set);
            }
        }
        catch (IOException failure)
        {
            throw new OutputException(answer, failure);
        }
    }

    private IWorkload Read()
    {
        var watch = Stopwatch.StartNew();
        var workload = session.Open();
        session.Origin.ReadTime = watch.Elapsed;
        return workload;
    }

    private List<Fitter> ChooseEntrants(IWorkload workload, string[]? compared)
    {
        session.Options.Read.Kept.RequireAllFound();
        foreach (string error in session.Host.PluginErrors)
        {
            session.Reporter.Warn(error);
        }

        var lineup = new Lineup(session.Host, workload.Specimen, workload.FitOptions, session.Options.Loss)
        {
            Guests = session.Request.Guests,
        };
        if (compared is null)
        {
            return [lineup.One(session.Request.Estimator ?? workload.DefaultEstimator)];
        }

        List<Fitter> entrants = [];
        foreach (var fitter in lineup.Several(compared))
        {
            session.Reporter.Progress($"{fitter.Estimator.Id}: scoring");
            Attempt(fitter, () =>
            {
                workload.Audition(fitter);
                entrants.Add(fitter);
            });
        }

        return entrants;
    }

    private void FitAll(IWorkload workload, List<Fitter> entrants, RowWriter? write)
    {
        foreach (var fitter in entrants)
        {
            session.Reporter.Progress($"{fitter.Estimator.Id}: fitting");
            Attempt(fitter, () => results.Add(workload.Fit(fitter, write)));
        }
    }

    /// <summary>In a comparison, an estimator that declines or fails is recorded, and the others go on.</summary>
    private void Attempt(Fitter fitter, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is DeclinedException or PluginException)
        {
            // A fit that was cut short may fail for that reason alone.
            session.Cancellation.ThrowIfCancellationRequested();
            if (!isCompared)
            {
                throw;
            }

            absences.Add(
                new Absence(
                    fitter.Estimator.Id,
                    session.Reporter.Terms.Say(failure.Message),
                    failure is PluginException
                )
                {
                    StackTrace = PluginException.TraceOf(failure),
                }
            );
        }

        session.Cancellation.ThrowIfCancellationRequested();
    }

    private void PassOnNotes()
    {
        foreach (var outcome in results.Select(result => result.Outcome))
        {
            var kind = outcome.FallsShort ? MessageKind.Warning : MessageKind.Note;
            foreach (string note in outcome.Notes)
            {
                session.Reporter.Tell(kind, isCompared ? $"{outcome.Estimator}: {note}" : note);
            }
        }

        foreach (var absence in absences)
        {
            session.Reporter.Tell(absence.Failed ? MessageKind.Warning : MessageKind.Skipped, absence.Reason);
        }
    }

    private void RequireAPath()
    {
        string[] lacking = [.. results.Where(result => result.Outcome.Path is null).Select(result => result.Estimator)];
        if (path is null || lacking.Length == 0)
        {
            return;
        }

        string names = Naming.List(lacking);
        if (lacking.Length < results.Count)
        {
            session.Reporter.Note($"--path leaves out {names}, whose answers were not chosen from a path.");
            return;
        }

        string remedy = results.Exists(result => result.Status == FitStatus.Limit)
            ? "Allow it more time"
            : "Choose an estimator that selects from one, such as neg-l2 or threshold";
        throw new InvalidInputException(
            $"--path has nothing to write: the answer of {names} was not chosen from a path. {remedy}."
        );
    }

    private void RequireAResult()
    {
        if (results.Count > 0)
        {
            return;
        }

        // A listener has just heard the reasons.
        var reasons = absences.Where(_ => !session.Reporter.HasListener).Select(absence => absence.Reason);
        string message = string.Join(
            ' ',
            reasons.Prepend("None of the estimators that --compare names gave a result.")
        );
        if (absences.Exists(absence => absence.Failed))
        {
            throw new PluginException(session.Reporter.Terms.Say(message));
        }

        throw new DeclinedException(message);
    }
}
