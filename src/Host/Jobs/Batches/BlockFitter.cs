using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs.Batches;

/// <summary>
/// Fits and judges a block of targets on their first rows: all at once where the estimator can, and otherwise one by
/// one.
/// </summary>
internal sealed class BlockFitter(JobSession session, BatchJob job, int training, Fitter fitter, BatchTally tally)
{
    /// <param name="whole">The targets, with the rows that are held out.</param>
    /// <param name="weights">Takes the weights of one target after another.</param>
    /// <param name="progress">Takes the number of a target that is done.</param>
    public Verdict[] Fit(Observations whole, double[] weights, Action<int> progress)
    {
        var design = job.Design.Slice(0, training);
        var targets = whole.Slice(0, training);
        var timer = fitter.StartTimer();
        bool isAtOnce =
            fitter.FitsMany
            && job.Options.Loss.IsSquared
            && job.Options is { Groups: null, Bounds: null }
            && job.Options.Sigma != 0
            && job.Options.Limits == WeightLimits.None;
        var verdicts = new Verdict[targets.Columns];
        var claim = FitStatus.Stationary;
        ColumnMatrix matrix;
        ColumnMatrix? columns;
        do
        {
            matrix = design.ToMatrix();
            columns = isAtOnce ? targets.ToMatrix() : null;
            if (columns is null)
            {
                FitOneByOne(matrix, targets, [.. Enumerable.Range(0, targets.Columns)], weights, verdicts, progress);
            }
            else
            {
                claim = fitter.FitMany(
                    matrix,
                    columns,
                    weights.AsMemory(0, columns.Columns * matrix.Columns),
                    tally.TakeNote
                );
            }

            timer.EndLap();
        } while (timer.Laps < session.Request.Repeat);

        tally.Elapsed += timer.Median;
        if (columns is null)
        {
            return verdicts;
        }

        // A shared Gram matrix cannot resolve every scale. Where its answer is not proved, the target gets a fit of its
        // own.
        new BlockJudge(fitter.Estimator, claim, matrix, session.Host).Examine(columns, weights, verdicts);
        int[] unproved =
        [
            .. Enumerable
                .Range(0, verdicts.Length)
                .Where(i => claim == FitStatus.Optimal && verdicts[i].Status != claim),
        ];
        if (unproved.Length > 0)
        {
            var retimer = fitter.StartTimer();
            FitOneByOne(matrix, targets, unproved, weights, verdicts, progress);
            retimer.EndLap();
            tally.Elapsed += retimer.Median;
        }

        return verdicts;
    }

    private void FitOneByOne(
        ColumnMatrix design,
        Observations targets,
        int[] chosen,
        double[] weights,
        Verdict[] verdicts,
        Action<int> progress
    )
    {
        var notes = new IReadOnlyList<string>?[chosen.Length];
        session.Host.Team.For(chosen.Length, i =>
        {
            session.Cancellation.ThrowIfCancellationRequested();
            int target = chosen[i];
            verdicts[target] = FitOne(
                design,
                targets.Values.Slice(target * training, training),
                weights.AsMemory(target * design.Columns),
                out notes[i]
            );
            progress(target);
        });
        foreach (string note in notes.SelectMany(own => own ?? []))
        {
            tally.TakeNote(note);
        }
    }

    private Verdict FitOne(
        ColumnMatrix design,
        ReadOnlyMemory<double> target,
        Memory<double> weights,
        out IReadOnlyList<string>? notes
    )
    {
        try
        {
            var problem = job.Pose(design, target);
            var fit = fitter.Fit(() => problem);
            fitter.Prover.Complete(fit, problem);
            fit.Weights.CopyTo(weights);
            notes = fit.Notes;
            return new Verdict(fit.Objective, fit.Gap, fit.Status)
            {
                Bound = fit.Bound,
                Proved = fit.Proved,
                IsFarFromLowest = fitter.Review.Shortfall(fit, problem) is not null,
                Function = LossChoice.FunctionOf(problem),
            };
        }
        catch (DeclinedException declined)
        {
            notes = null;
            return new Verdict(0, 0, default, declined);
        }
    }
}
