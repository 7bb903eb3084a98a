using System.ComponentModel;
using SparseSimplex.Suites.Execution;

namespace SparseSimplex;

/// <summary>
/// The two hidden commands of the <c>simplex</c> tool, by which a suite runs fits in other processes. Programs do not
/// need them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SuiteWorker
{
    /// <summary>
    /// Answers a parent's requests over two inherited pipes, and ends this process when the parent is done.
    /// </summary>
    public static void Serve(SimplexHost host, string requestPipe, string replyPipe)
    {
        using var worker = new Worker(host);
        worker.Serve(requestPipe, replyPipe);
    }

    /// <summary>
    /// Runs one task of a Slurm array in a worker of its own, and appends its results to the journal.
    /// </summary>
    public static void RunShard(
        SimplexHost host,
        string shard,
        string journalFolder,
        IReadOnlyList<string> workerCommand,
        int? memoryLimit,
        CancellationToken cancellationToken
    )
    {
        using var journal = new Journal(journalFolder);
        SlurmArray.RunShard(
            shard,
            Launcher.For(host, workerCommand, memoryLimit, workers: 1),
            journal,
            cancellationToken
        );
    }
}
