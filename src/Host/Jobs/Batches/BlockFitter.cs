using System.Diagnostics;
using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Sessions;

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
        double fitting = 1;
        var claim = FitStatus.Stationary;
        ColumnMatrix matrix;
        ColumnMatrix? columns;
        do
        {
            matrix = design.ToMatrix();
            columns = isAtOnce ? targets.ToMatrix() : null;
            if (columns is null)
            {
                fitting = FitOneByOne(matrix, targets, null, weights, verdicts, progress);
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

        tally.Elapsed += fitting * timer.Median;

        // A shared Gram matrix cannot resolve every scale. Where its answer is not proved, the target gets a fit of its
        // own.
        if (columns is not null)
        {
            new BlockJudge(fitter.Estimator, claim, matrix, session.Host).Examine(columns, weights, verdicts);
        }

        int[] unproved =
        [
            .. Enumerable
                .Range(0, verdicts.Length)
                .Where(i => verdicts[i].IsDoubtful || (claim == FitStatus.Optimal && verdicts[i].Status != claim)),
        ];
        if (unproved.Length > 0)
        {
            var retimer = fitter.StartTimer();
            fitting = FitOneByOne(matrix, targets, unproved, weights, verdicts, progress);
            retimer.EndLap();
            tally.Elapsed += fitting * retimer.Median;
        }

        return verdicts;
    }

    /// <summary>Returns the share of its time that went to the fits, and not to judging them.</summary>
    /// <param name="design">The design.</param>
    /// <param name="targets">The targets.</param>
    /// <param name="chosen">
    /// Those to fit from the data alone; or null for all, which may then share a Gram matrix.
    /// </param>
    /// <param name="weights">Takes their weights.</param>
    /// <param name="verdicts">Takes their verdicts.</param>
    /// <param name="progress">Takes the number of a target that is done.</param>
    private double FitOneByOne(
        ColumnMatrix design,
        Observations targets,
        int[]? chosen,
        double[] weights,
        Verdict[] verdicts,
        Action<int> progress
    )
    {
        var notes = new IReadOnlyList<string>?[targets.Columns];
        var team = session.Host.Team;
        long judging = 0;
        void FitTarget(int target, Func<VectorProblem> pose)
        {
            session.Cancellation.ThrowIfCancellationRequested();
            verdicts[target] = FitOne(
                pose,
                weights.AsMemory(target * design.Columns),
                out notes[target],
                out var ofJudging
            );
            Interlocked.Add(ref judging, ofJudging.Ticks);
            progress(target);
        }

        var watch = Stopwatch.StartNew();
        int pieces = chosen?.Length ?? targets.Columns;
        if (
            chosen is null
            && job.Options.Loss.IsSquared
            && job.Options.Sigma != 0
            && SharedDesign.Pays(design.Columns, pieces)
        )
        {
            BatchSolver.Share(design, targets.ToMatrix(), session.Host.Algebra, team, (target, loss) =>
                FitTarget(target, () => job.Pose(loss))
            );
            pieces = (pieces + SharedDesign.Chunk - 1) / SharedDesign.Chunk;
        }
        else
        {
            team.For(pieces, i =>
            {
                int target = chosen?[i] ?? i;
                FitTarget(target, () => job.Pose(design, targets.Values.Slice(target * training, training)));
            });
        }

        foreach (string note in notes.SelectMany(own => own ?? []))
        {
            tally.TakeNote(note);
        }

        return 1 - Math.Min(1, (double)judging / Math.Min(pieces, team.Threads) / (watch.Elapsed.Ticks + 1));
    }

    private Verdict FitOne(
        Func<VectorProblem> pose,
        Memory<double> weights,
        out IReadOnlyList<string>? notes,
        out TimeSpan judging
    )
    {
        try
        {
            var problem = pose();
            var fit = fitter.Fit(() => problem);
            long fitted = Stopwatch.GetTimestamp();
            fitter.Prover.Complete(fit, problem);
            fit.Weights.CopyTo(weights);
            bool isFar = fitter.Review.Shortfall(fit, problem) is not null;
            bool isDoubtful = fit.Doubts.Count > 0 && SharedTarget.Of(problem.Loss) is not null;
            notes = isDoubtful ? null : fit.Notes;
            judging = fit.Judging + Stopwatch.GetElapsedTime(fitted);
            return new Verdict(fit.Objective, fit.Gap, fit.Status)
            {
                IsDoubtful = isDoubtful,
                Bound = fit.Bound,
                Proved = fit.Proved,
                IsFarFromLowest = isFar,
                Function = LossChoice.FunctionOf(problem),
            };
        }
        catch (DeclinedException declined)
        {
            notes = null;
            judging = default;
            return new Verdict(0, 0, default, declined);
        }
    }
}
