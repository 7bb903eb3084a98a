using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Formats;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Messages;

namespace SparseSimplex.Jobs;

/// <summary>
/// One run of one request: its settings in the forms that readers and fitters take, and the line to its caller.
/// </summary>
internal sealed class JobSession
{
    public JobSession(SimplexHost host, JobRequest request, Reporter reporter, CancellationToken cancellation)
    {
        Host = host;
        Request = request;
        Reporter = reporter;
        var paths = request
            .Sources.Concat([request.Groups, request.Bounds])
            .Select(source => source?.Path)
            .OfType<string>();
        Origin = new Origin([.. paths.Select(path => FilePart.Of(path).File)], reporter.Terms);
        var read = request.Read.ToOptions(Note, warning => Tell(MessageKind.Warning, warning));
        var parameters = request.Parameters.ToLookup(entry => IsForLoss(entry.Key));
        var ofLoss = parameters[true]
            .Select(entry => KeyValuePair.Create(entry.Key[LossChoice.Prefix.Length..], entry.Value));
        Options = new JobOptions
        {
            Read = read,
            Loss = LossChoice.Of(host, request.Loss, ofLoss, cancellation),
            Ignored = request.Ignore,
            Limits = request.Limits,
            Sigma = request.Sigma,
            Train = request.Train,
        };
        FitOptions = new FitOptions
        {
            Parameters = parameters[false].ToDictionary(),
            RecordsPath = request.PathFile is not null,
            Selection = request.Selection,
            Seed = request.Seed,
            Prove = request.Prove,
            StopProving = request.StopProving,
            TimeLimit = request.TimeLimit,
            Progress = text => reporter.Progress(text),
            Cancellation = cancellation,
        };
        if (request.Ignore.FirstOrDefault(Options.Read.Kept.Claim) is { } both)
        {
            throw new InvalidInputException($"--keep and --ignore both name '{both}'.");
        }

        if (Origin.Files.Count(file => file == InputFile.StandardInput) > 1)
        {
            throw new InvalidInputException("Only one file can be standard input.");
        }
    }

    public SimplexHost Host { get; }

    public JobRequest Request { get; }

    public Reporter Reporter { get; }

    public Origin Origin { get; }

    public JobOptions Options { get; private set; }

    public FitOptions FitOptions { get; }

    public CancellationToken Cancellation => FitOptions.Cancellation;

    /// <summary>Adds a note that concerns every estimator's result.</summary>
    public void Note(string text) => Tell(MessageKind.Note, text);

    /// <summary>Reads the data, and returns what there is to fit.</summary>
    public IWorkload Open()
    {
        if (Request.Groups is { } groups)
        {
            Options = Options with { Groups = new GroupTable(groups.Called(nameof(Request.Groups)), Options.Read) };
        }

        if (Request.Bounds is { } bounds)
        {
            Options = Options with
            {
                Bounds = new BoundTable(bounds.Called(nameof(Request.Bounds)), Options.Groups, Options.Read),
            };
        }

        var workload = Request.Open(this);
        try
        {
            Options.Groups?.Compare(workload.AllNames, Note);
            Options.Bounds?.Compare(workload.AllNames, Request.Ignore);
            return workload;
        }
        catch
        {
            workload.Dispose();
            throw;
        }
    }

    // An estimator may have had the id "loss" before losses had parameters.
    private bool IsForLoss(string key) =>
        key.StartsWith(LossChoice.Prefix, StringComparison.Ordinal)
        && (!Request.IsSquared || Host.Estimators.All(estimator => estimator.Id != "loss"));

    /// <summary>A note is passed on at once, since it may explain an error that follows.</summary>
    private void Tell(MessageKind kind, string text)
    {
        if (!Origin.Notes.Contains(text))
        {
            Origin.Notes.Add(text);
            Reporter.Tell(kind, text);
        }
    }
}
