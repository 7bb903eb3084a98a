using System.Collections.Concurrent;

namespace SparseSimplex.Fitting;

/// <summary>
/// Threads for fits that may have to be left behind. One that returns serves the next fit, with the work memory
/// it has kept; and none waits for the shared pool, whose delay would count as the fit's time.
/// </summary>
internal static class FitThread
{
    private static readonly ConcurrentStack<BlockingCollection<Action<Action>>> Idle = new();

    private static int running;

    /// <summary>Between jobs, this means that a fit has been left behind and still runs.</summary>
    public static bool IsAnyRunning => Volatile.Read(ref running) > 0;

    public static Task<T> Run<T>(Func<T> work)
    {
        var result = new TaskCompletionSource<T>();

        // Made here, the task takes the caller's execution context along.
        var task = new Task<T>(work);
        Interlocked.Increment(ref running);
        (Idle.TryPop(out var inbox) ? inbox : Start()).Add(release =>
        {
            task.RunSynchronously(TaskScheduler.Default);
            Interlocked.Decrement(ref running);
            release();
            result.SetFromTask(task);
        });
        return result.Task;
    }

    private static BlockingCollection<Action<Action>> Start()
    {
        var inbox = new BlockingCollection<Action<Action>>();
        new Thread(() =>
        {
            foreach (var work in inbox.GetConsumingEnumerable())
            {
                work(() => Idle.Push(inbox));
            }
        })
        {
            IsBackground = true,
        }.Start();
        return inbox;
    }
}
