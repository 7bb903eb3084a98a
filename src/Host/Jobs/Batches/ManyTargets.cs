using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs.Batches;

/// <summary>
/// The workload of a <see cref="BatchJob"/>. It is read and fitted block by block, so it may be larger than memory.
/// </summary>
internal sealed class ManyTargets(JobSession session, BatchJob job) : IWorkload
{
    /// <summary>A comparison cross-validates only so many targets.</summary>
    private const int ScoredTargets = 50;

    /// <summary>A mean squared residual this many times the data's own mean square shows a mismatch of units.</summary>
    private const double MismatchRatio = 4;

    /// <summary>Each target gets this share of the search that a lone one would.</summary>
    private const double SearchShare = 0.005;

    private readonly double[] missing = [.. job.Names.Select(_ => double.NaN)];
    private readonly Dictionary<Fitter, BatchTally> auditioned = [];

    public Problem Specimen => job.Specimen();

    public string? DefaultEstimator => null;

    /// <summary>Progress counts the targets, and not the steps of their fits.</summary>
    public FitOptions FitOptions { get; } = session.FitOptions with { Progress = null, Generosity = SearchShare };

    public RowLayout Rows => job.Rows;

    public string? Scoring
    {
        get
        {
            if (Training < job.Design.Rows)
            {
                return $"on the last {job.Design.Rows - Training} rows of each target";
            }

            return Training >= RowSplit.FewestRows
                ? $"by cross-validation on up to {ScoredTargets} evenly spaced targets"
                : null;
        }
    }

    private int Training => job.Options.TrainingRows(job.Design.Rows, "rows of each target");

    public void Audition(Fitter fitter)
    {
        var tally = new BatchTally(job, session.Request.KeepsTargets);
        var targets = SampleTargets();
        int training = Training;
        var design = job.Design.Slice(0, training).ToMatrix();
        var scores = new double?[targets.Count];
        var refusals = new DeclinedException?[targets.Count];
        session.Host.Team.For(targets.Count, i =>
        {
            session.Cancellation.ThrowIfCancellationRequested();
            try
            {
                scores[i] = Audition(fitter, job.Pose(design, targets[i].AsMemory(0, training)), tally);
            }
            catch (DeclinedException declined)
            {
                refusals[i] = declined;
            }
        });
        foreach (double score in scores.OfType<double>())
        {
            tally.AddScore(score);
        }

        if (refusals is [{ } first, ..] && refusals.All(refusal => refusal is not null))
        {
            throw first;
        }

        auditioned[fitter] = tally;
    }

    public JobResult Fit(Fitter fitter, RowWriter? write)
    {
        bool isCompared = auditioned.TryGetValue(fitter, out var tally);
        tally ??= new BatchTally(job, session.Request.KeepsTargets);
        using var use = new BackendUse(session.Host.Algebra.Slot);
        try
        {
            FitBlocks(fitter, tally, write);
        }
        catch (Exception failure)
            when (isCompared && write is not null && failure is DeclinedException or PluginException)
        {
            throw Abandon(fitter, tally, write, failure);
        }

        return job.Interpret(
            new Outcome
            {
                Origin = session.Origin,
                Estimator = fitter.Estimator.Id,
                Backend = session.Host.NamedBackend,
                BackendUsed = use.IsUsed,
                Names = job.Names,
                Estimate = tally.MeanWeights,
                Nonzero = tally.MeanNonzero,
                Objective = tally.Objective,
                Gap = tally.Gap,
                Bound = tally.Bound,
                Proved = tally.Proved == tally.Fitted,
                Score = tally.Score,
                Elapsed = tally.Elapsed,
                JobRiskName = job.RiskName,
                RiskName = job.RiskName,
                Notes = [.. tally.Notes],
                FallsShort = tally.Stopped + tally.Declined + tally.FarFromLowest > 0,
                Batch = tally,
            }
        );
    }

    public void Measure(IReadOnlyList<JobResult> compared) { }

    public void Dispose() => job.Targets.File?.Dispose();

    /// <summary>Fits one target, and cross-validates it unless later rows will score it.</summary>
    private double? Audition(Fitter fitter, Problem problem, BatchTally tally)
    {
        fitter.Fit(() => problem);
        if (problem.Rows < job.Design.Rows || problem.Rows < RowSplit.FewestRows)
        {
            return null;
        }

        var folds = Splitter.Folds(problem, FitOptions.Seed);
        return fitter.CrossValidate(
            folds,
            split => (split.TrainingPart(problem), split.ScoringPart(problem)),
            tally.TakeNote
        );
    }

    /// <summary>Evenly spaced targets, without those that have no data.</summary>
    private List<double[]> SampleTargets()
    {
        var source = job.Targets;
        var line = new double[source.Samples * source.Length];
        long count = Math.Min(ScoredTargets, source.Count);
        List<double[]> targets = [];
        for (int i = 0; i < count; i++)
        {
            long target = ((2 * i) + 1) * source.Count / (2 * count);
            var present = source.ReadLines((int)(target / source.Samples), 1, line);
            int place = present.IndexOf((int)(target % source.Samples));
            if (place >= 0)
            {
                targets.Add(line.AsSpan(place * source.Rows, source.Rows).ToArray());
            }
        }

        return targets;
    }

    private void FitBlocks(Fitter fitter, BatchTally tally, RowWriter? write)
    {
        var source = job.Targets;
        int size = job.Names.Length;
        int training = Training;
        long lineValues = (long)source.Samples * Math.Max(source.Length, size / 2);
        int linesPerBlock = (int)Math.Clamp(Targets.BlockValues / lineValues, 1, source.Lines);
        var block = new double[(long)linesPerBlock * source.Samples * source.Length];
        var weights = new double[(long)linesPerBlock * source.Samples * size];
        var later = training < source.Rows ? job.Design.Slice(training, source.Rows).ToMatrix() : null;
        var blockFitter = new BlockFitter(session, job, training, fitter, tally);
        var countdown = new Countdown(session.Reporter, source.Count, $"targets with {fitter.Estimator.Id}");
        long absent = 0;
        double squares = 0;
        DeclinedException? refusal = null;
        for (int first = 0; first < source.Lines; first += linesPerBlock)
        {
            int lines = Math.Min(linesPerBlock, source.Lines - first);
            long start = (long)first * source.Samples;
            var present = source.ReadLines(first, lines, block);
            var targets = new Observations(source.Rows, block.AsMemory(0, present.Count * source.Rows));
            squares += job.ExpectsLikeScales ? Vectors.Dot(targets.Values.Span, targets.Values.Span) : 0;
            var verdicts =
                present.Count == 0 ? [] : blockFitter.Fit(targets, weights, done => countdown.Show(start + done));
            session.Cancellation.ThrowIfCancellationRequested();

            // The block was packed without its missing targets, which now get their places back.
            int packed = 0;
            for (int place = 0; place < lines * source.Samples; place++)
            {
                ReadOnlySpan<double> own = missing;
                if (packed == present.Count || present[packed] != place)
                {
                    absent++;
                }
                else if (verdicts[packed].Refusal is { } declined)
                {
                    refusal ??= declined;
                    packed++;
                }
                else
                {
                    own = weights.AsSpan(packed * size, size);
                    tally.Add(start + place, own, verdicts[packed]);
                    if (later is not null)
                    {
                        var heldOut = block.AsSpan(packed * source.Rows, source.Rows)[training..];
                        Score(later, heldOut.ToArray(), verdicts[packed], own, tally);
                    }

                    packed++;
                }

                write?.Invoke(fitter.Estimator.Id, start + place, own);
            }

            tally.Passed = start + ((long)lines * source.Samples);
            countdown.Show(tally.Passed);
        }

        Conclude(tally, absent, squares, refusal);
    }

    private void Score(
        ColumnMatrix later,
        double[] heldOut,
        Verdict verdict,
        ReadOnlySpan<double> weights,
        BatchTally tally
    )
    {
        var loss = job.Options.Loss;
        if (loss.Objection(heldOut, areResponses: true) is null)
        {
            tally.AddScore(loss.HeldOut(later, heldOut, verdict.Function).Value(weights));
        }
        else
        {
            tally.TakeNote($"The score leaves out targets whose later rows the loss {loss.Id} cannot take.");
        }
    }

    /// <summary>
    /// Writes a failed estimator's remaining rows as missing, so that those of the others keep their places.
    /// </summary>
    private Exception Abandon(Fitter fitter, BatchTally tally, RowWriter write, Exception failure)
    {
        for (long target = tally.Passed; target < job.Targets.Count; target++)
        {
            write(fitter.Estimator.Id, target, missing);
        }

        string message =
            $"{failure.Message} It keeps its place in --out, without weights from target {tally.Passed + 1} on.";
        return failure is PluginException ? new PluginException(message, failure) : new DeclinedException(message);
    }

    private void Conclude(BatchTally tally, long absent, double squares, DeclinedException? refusal)
    {
        long count = job.Targets.Count;
        if (tally.Fitted == 0)
        {
            throw refusal ?? (Exception)new InvalidInputException($"None of the {count:N0} targets has data.");
        }

        void NoteShare(long share, string predicate)
        {
            if (share > 0)
            {
                tally.Notes.Add($"{share:N0} of {count:N0} targets {predicate}");
            }
        }

        tally.Declined = count - absent - tally.Fitted;
        NoteShare(absent, "have no data, and so no weights.");
        NoteShare(tally.Stopped, "stopped at a limit. Their weights are feasible, but may not be the best.");
        NoteShare(tally.FarFromLowest, "are fitted far worse than by erm.");
        NoteShare(tally.Declined, $"have no weights. {refusal?.Message}");

        var design = job.Design.Values.Span;
        double meanSquare = Math.Min(
            Vectors.Dot(design, design) / design.Length,
            squares / (count - absent) / job.Design.Rows
        );
        if (job.ExpectsLikeScales && job.Options.Loss.IsSquared && tally.Objective > MismatchRatio * meanSquare)
        {
            tally.Notes.Add(
                "The residual is larger than the spectra or the pixels themselves. If the cube is in other units than the library, give --scale."
            );
        }
    }
}
