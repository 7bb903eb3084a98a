using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

/// <summary>
/// The options of every command that fits a user's data, and the call to the host that all those commands end in.
/// </summary>
internal sealed class JobFlags(HostFlags shared, Terminal terminal, bool takesPairwise = false)
{
    private readonly Option<string[]> set = Flags.Repeatable(
        "--set",
        "name=value",
        "A parameter of the estimator; id.name for one of several, loss.name for the loss. Repeatable."
    );
    private readonly Option<double?> timeLimit = Flags.Number(
        "--time-limit",
        "S",
        "Stop a fit after this many seconds, at its best feasible point.",
        0
    );
    private readonly Option<int?> seed = Flags.Count(
        "--seed",
        "N",
        "Fixes the folds and any other randomness. By default 0.",
        0
    );
    private readonly Option<Chosen<Selection>?> select = Flags.Choice(
        "--select",
        "How a path method chooses its model.",
        ("ric", Selection.Ric),
        ("holdout", Selection.Holdout),
        ("cv", Selection.CrossValidation)
    );

    private readonly Option<string?> path = Flags.Text(
        "--path",
        "FILE",
        "Write a path method's candidates as .csv, or draw them as .svg."
    );

    public ReadFlags Read { get; } = new(takesPairwise);

    public Option<string?> Estimator { get; } =
        Flags.Text("--estimator", "ID", "The method. 'simplex plugins list' shows them all.");

    public Option<string?> Compare { get; } =
        Flags.Text("--compare", "all|ID,ID", "Run several methods head to head, scored out of sample.");

    public Option<string?> Loss { get; } =
        Flags.Text(
            "--loss",
            "squared|logistic|huber|quantile|downside|poisson",
            "What a row's error costs. A plugin's id works too: see 'simplex plugins list'."
        );

    public Option<string?> Groups { get; } =
        Flags.Text(
            "--groups",
            "F",
            "A table with the columns name and group, for --bounds and for estimators that use groups."
        );

    public Option<string?> Bounds { get; } =
        Flags.Text(
            "--bounds",
            "F",
            "A table with the column name, for a component or a group, and any of min, max and min-held."
        );

    public Option<bool> Prove { get; } =
        new("--prove")
        {
            Description =
                "Search until the best weights within all limits are proved, or until --time-limit or Ctrl-C.",
        };

    public Option<int?> MaxNonzero { get; init; } = Flags.Count("--max-nonzero", "K", "At most this many weights.");

    public Option<double?> MaxWeight { get; } = Flags.Number("--max-weight", "W", "A cap on each weight.");

    public Option<double?> MinWeight { get; } =
        Flags.Number("--min-weight", "W", "Each weight is zero or at least this.");

    public Option<int?> Train { get; } = Flags.Count("--train", "N", "Fit on the first N rows, and score on the rest.");

    public Option<double?> Sigma { get; } =
        Flags.Number(
            "--sigma",
            "S",
            "The noise's standard deviation. Estimated if absent; 0 asks for an exact fit.",
            0
        );

    public Option<string[]> Ignore { get; } = Flags.Repeatable("--ignore", "COL,...", "Columns to leave out.");

    public Option<string?> Out { get; } =
        Flags.Text("--out", "FILE", "Write the result at full precision, as .csv, .json or .npy.");

    public Option<string?> Plot { get; } = Flags.Text("--plot", "FILE.svg", "Draw the result.");

    public Option<int?> Repeat { get; } =
        Flags.Count("--repeat", "N", "Fit N times from the raw arrays, and report the median time.");

    /// <summary>Gives a command all of these but those that do not apply to it.</summary>
    public void AddTo(GroupedCommand command, params Option[] except)
    {
        void Add(string heading, params Option[] options) => command.AddUnder(heading, options.Except(except));
        Add("Limits", MaxNonzero, MaxWeight, MinWeight, Bounds, Groups, Prove);
        Add("Output", Out, Plot, path);
        Add("Method", Estimator, set, Compare, Loss, Train, select, Sigma, timeLimit, seed, Repeat);
        Add("Reading files", [Ignore, .. Read.All]);
    }

    /// <summary>Adds these options to a command's own request, has the host run it, and prints the result.</summary>
    public void Run<TResult>(ParseResult parsed, JobRequest<TResult> own)
        where TResult : JobResult
    {
        if (shared.Call is { } call)
        {
            call.Run(
                shared.Options(parsed),
                Complete(parsed, own),
                parsed.GetValue(Compare) is { } all ? Flags.Items(all) : null
            );
            return;
        }

        using var interruption = parsed.GetValue(Prove) ? new Interruption(terminal) : null;
        var request = Complete(parsed, own) with { StopProving = interruption?.Token ?? default };
        bool asJson = parsed.GetValue(shared.Json);
        using var host = shared.CreateHost(parsed);
        try
        {
            if (parsed.GetValue(Compare) is not { } ids)
            {
                terminal.Show(host.Run(request, terminal), asJson);
                return;
            }

            var comparison = host.Compare(request, Flags.Items(ids), terminal);
            terminal.Show(comparison, asJson);
            if (parsed.GetValue(shared.Verbose))
            {
                terminal.StackTraces(comparison.Absences.Select(absence => (absence.Estimator, absence.StackTrace)));
            }
        }
        catch (OutputException failure)
        {
            // A full disk must not cost the result.
            terminal.Show(failure.Result, asJson);
            throw;
        }
    }

    private JobRequest<TResult> Complete<TResult>(ParseResult parsed, JobRequest<TResult> own)
        where TResult : JobResult =>
        own with
        {
            Estimator = parsed.GetValue(Estimator),
            Parameters = Flags.Settings(parsed.GetValue(set)),
            Limits = new WeightLimits
            {
                MaxNonzero = parsed.GetValue(MaxNonzero),
                MaxWeight = parsed.GetValue(MaxWeight) ?? 1,
                MinWeight = parsed.GetValue(MinWeight) ?? 0,
            },
            Train = parsed.GetValue(Train),
            Selection = parsed.GetValue(select)?.Value,
            Sigma = parsed.GetValue(Sigma),
            Ignore = Flags.Items(parsed.GetValue(Ignore)),
            Read = Read.Settings(parsed),
            Seed = parsed.GetValue(seed) ?? 0,
            TimeLimit = Flags.Seconds(parsed.GetValue(timeLimit)),
            Repeat = parsed.GetValue(Repeat) ?? 1,
            Out = parsed.GetValue(Out),
            Plot = parsed.GetValue(Plot),
            PathFile = parsed.GetValue(path),
            Loss = parsed.GetValue(Loss) ?? own.Loss,
            Groups = shared.Data(parsed.GetValue(Groups)),
            Bounds = shared.Data(parsed.GetValue(Bounds)),
            Prove = parsed.GetValue(Prove),
            KeepsTargets = false,
        };
}
