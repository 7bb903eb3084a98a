using SparseSimplex.Fitting;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Jobs;

/// <summary>What a job may do to describe a result, such as a bootstrap or a placebo test.</summary>
internal sealed class FollowUp(Fitter fitter, FitOptions options, ThreadTeam team, List<string> notes)
{
    private const int SeriesLength = 5;

    public int Seed => options.Seed;

    public CancellationToken Cancellation => options.Cancellation;

    /// <summary>Runs the same estimator, with the same options, on another problem.</summary>
    public FitResult Refit(Problem problem, SearchMemory? memory = null) =>
        Solve(own => new Solution(own.Fit(() => problem, memory: memory))).Fit;

    /// <summary>The same, for an answer that takes several fits.</summary>
    public Solution Solve(Func<Fitter, Solution> solve)
    {
        var solution = solve(fitter);
        Cancellation.ThrowIfCancellationRequested();
        if (solution.Fit.Status == FitStatus.Limit)
        {
            Note("Some of the further fits behind these figures stopped at a limit.");
        }

        return solution;
    }

    /// <summary>
    /// The minimiser of the risk that a fit was judged by, without any limit on its size; or null if it was out of
    /// time.
    /// </summary>
    public Estimate? Minimiser(FitResult fit, Problem problem) =>
        fitter.Review.Minimiser(fit, fitter.Estimator.Restate(problem));

    /// <summary>Does independent pieces of work on all threads, and shows how far they have come.</summary>
    public void Repeat(string piece, int count, Action<int> work) => team.For(count, i =>
        {
            options.Progress?.Invoke($"{fitter.Estimator.Id}: {piece} {i + 1} of {count}");
            work(i);
        });

    /// <summary>
    /// The same for pieces of which each resembles the one before, so that a search can start from what the last one
    /// learnt. Their runs do not depend on the threads. A proof takes all threads itself, and so has one run.
    /// </summary>
    public void RepeatInSeries(string piece, int count, Action<int, SearchMemory> work)
    {
        int length = options.Prove ? count : SeriesLength;
        team.For((count + length - 1) / length, run =>
        {
            var memory = new SearchMemory();
            for (int i = run * length; i < Math.Min(count, (run + 1) * length); i++)
            {
                options.Progress?.Invoke($"{fitter.Estimator.Id}: {piece} {i + 1} of {count}");
                work(i, memory);
            }
        });
    }

    public void Note(string text)
    {
        lock (notes)
        {
            if (!notes.Contains(text))
            {
                notes.Add(text);
            }
        }
    }
}
