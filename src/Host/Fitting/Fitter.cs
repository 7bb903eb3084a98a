using System.Collections.Concurrent;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Splits;
using SparseSimplex.Plugins.Python;

namespace SparseSimplex.Fitting;

/// <summary>
/// Runs one estimator under one set of options: it times the fit, contains its failures, and has it judged.
/// </summary>
internal sealed class Fitter(
    LinearAlgebra algebra,
    ThreadTeam team,
    EstimatorInfo estimator,
    FitOptions options,
    TimeSpan? grace
)
{
    /// <summary>A timer counts milliseconds in 31 bits, so a longer limit is none.</summary>
    public const double LongestTimerDays = 24;

    /// <summary>How long past its time limit an estimator may take to return, unless another grace is given.</summary>
    private static readonly TimeSpan UsualGrace = TimeSpan.FromSeconds(10);

    private readonly Settings settings = Settings.Parse(estimator, options.Parameters);

    public EstimatorInfo Estimator => estimator;

    public Review Review { get; } = new(algebra, options);

    public Prover Prover { get; } = new(algebra, team, options);

    /// <summary>What the estimator learns of the truth, or null.</summary>
    public string? Told => Fitting.Told.Of(estimator, options.Truth);

    public FitOptions Options => options;

    public bool FitsMany => estimator.Estimator is IBatchEstimator;

    /// <summary>
    /// Starts timing, once a faulty choice of backend has shown itself. Under a time limit the backend loads first,
    /// since that would use it up.
    /// </summary>
    public FitTimer StartTimer()
    {
        _ = options.TimeLimit is null ? algebra.Backend : algebra.Slot.Blas.Backend;
        return new FitTimer(algebra.Slot);
    }

    /// <summary>
    /// Fits the problem <paramref name="repeats"/> times and reports the median time, which includes posing it.
    /// </summary>
    public FitResult Fit(Func<Problem> pose, int repeats = 1, SearchMemory? memory = null)
    {
        using var use = new BackendUse(algebra.Slot);
        var notes = new ConcurrentQueue<string>();
        var timer = StartTimer();
        while (true)
        {
            var problem = Declining(() => estimator.Restate(pose()));
            if (timer.Laps == 0)
            {
                timer.Exclude(() =>
                {
                    problem.Check();
                    options.Check(problem);
                    Conflicts.Refuse(problem);
                    Convexity.Require(problem, algebra, notes.Enqueue);
                });
            }

            var watch = new FitWatch(problem, options, timer);
            var estimate = Declining(() =>
                Run(
                    context =>
                        FitOnce(
                            problem,
                            context with
                            {
                                Observer = watch,
                                Search = options.Search with { Memory = memory },
                            }
                        ),
                    notes.Enqueue
                )
            );
            timer.EndLap();
            if (timer.Laps >= repeats)
            {
                var result = Judge.Examine(
                    estimator,
                    problem,
                    estimate,
                    watch.Minimiser,
                    algebra,
                    [.. notes.Distinct()]
                );
                result.Elapsed = timer.Median;
                result.Minimiser = watch.Minimiser;
                result.Proof ??= watch.Bound;
                result.Trace = options.RecordsIterates ? watch.TraceTo(result) : null;
                result.Path = watch.PathOf(estimate!);
                if (watch.Objection is { } objection)
                {
                    result.Notes = [.. result.Notes, objection];
                    result.Doubts.Add(objection);
                }

                result.BackendUsed = use.IsUsed;
                result.Judging = timer.Elapsed;
                return result;
            }
        }
    }

    /// <summary>The same estimator under other options.</summary>
    public Fitter With(FitOptions other) => new(algebra, team, estimator, other, grace);

    /// <summary>Judges weights that a job has derived from this estimator's fits, as if it had returned them.</summary>
    public FitResult Judged(Problem problem, Estimate estimate, IEnumerable<string> notes)
    {
        var result = Judge.Examine(estimator, problem, estimate, minimiser: null, algebra, [.. notes]);
        result.Notes = [.. result.Notes.Distinct()];
        return result;
    }

    /// <summary>Adds the notes of a <see cref="Fitting.Review"/> to one of its fits.</summary>
    public FitResult Reviewed(FitResult fit, Problem problem, Func<int, string> name)
    {
        using var use = new BackendUse(algebra.Slot);
        Review.Annotate(fit, estimator.Restate(problem), name);
        fit.BackendUsed |= use.IsUsed;
        return fit;
    }

    /// <summary>Writes a column of weights for each target. The caller judges them.</summary>
    public FitStatus FitMany(ColumnMatrix design, ColumnMatrix targets, Memory<double> weights, Action<string> note) =>
        Declining(() =>
            Run(context => ((IBatchEstimator)estimator.Estimator).FitMany(design, targets, weights, context), note)
        );

    /// <summary>
    /// The mean risk on the folds' scoring rows, or null if the estimator declines a fold. Each fold tunes on its own
    /// training rows, so the rows that score a fit never shape it.
    /// </summary>
    public double? CrossValidate(
        Split[] folds,
        Func<Split, (Problem Training, Problem Scoring)> split,
        Action<string> note,
        Func<Problem, FitResult>? solve = null,
        Func<Problem, Estimate, double>? score = null
    )
    {
        var risks = new double[folds.Length];
        try
        {
            team.For(folds.Length, i =>
            {
                var (training, scoring) = split(folds[i]);
                var fit = solve?.Invoke(training) ?? Fit(() => training);
                risks[i] = folds[i].Size * (score?.Invoke(scoring, fit.Estimate) ?? scoring.Risk(fit.Estimate));
                if (fit.Status == FitStatus.Limit)
                {
                    note("Some of the fits behind its score stopped at a limit.");
                }
            });
            return risks.Sum() / folds.Sum(fold => fold.Size);
        }
        catch (DeclinedException declined)
        {
            note($"A score is missing. On one of the folds, {declined.Message}");
            return null;
        }
    }

    // After a cancellation the services return unfinished points, which an estimator may have built on without
    // noticing.
    private Estimate? FitOnce(Problem problem, FitContext context)
    {
        var estimate = estimator.Fit(problem, context);
        return estimate?.Status == FitStatus.Stationary && context.Cancellation.IsCancellationRequested
            ? estimate.WithStatus(FitStatus.Limit)
            : estimate;
    }

    private T Declining<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DeclinedException declined)
        {
            throw new DeclinedException($"{estimator.Id} declines: {declined.Message.TrimEnd('.')}.");
        }
    }

    private T Run<T>(Func<FitContext, T> work, Action<string> note)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        var oracle = estimator.Estimator as IOracle;
        var context = new FitContext
        {
            Settings = settings,
            Selection = options.Selection,
            Seed = options.Seed,
            Cancellation = stop.Token,
            Note = note,
            Progress = text => options.Progress?.Invoke($"{estimator.Id}: {text}"),
            Truth = oracle is { SeesWeights: true } ? options.Truth : null,
            TrueNonzero = oracle is null ? null : options.Truth?.Nonzero,
        };
        try
        {
            if (options.TimeLimit is not { TotalDays: < LongestTimerDays } limit)
            {
                return work(context);
            }

            // A thread cannot be stopped, so one that ignores the limit is left behind.
            var fit = FitThread.Run(() => work(context));
            if (Task.WaitAny([fit], limit) < 0)
            {
                stop.Cancel();
            }

            if (Task.WaitAny([fit], grace ?? UsualGrace) < 0)
            {
                throw new PluginException($"{estimator.Title} did not stop at the time limit.") { IsHang = true };
            }

            return fit.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException stopped) when (stop.IsCancellationRequested)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            throw new PluginException($"{estimator.Title} had no feasible point at the time limit.", stopped)
            {
                IsHang = stopped is AbandonedException,
            };
        }
        catch (Exception failure) when (failure is not (PluginException or DeclinedException))
        {
            throw new PluginException($"{estimator.Title} failed: {PluginException.Explain(failure)}.", failure);
        }
    }
}
