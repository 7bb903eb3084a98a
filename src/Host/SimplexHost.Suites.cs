using SparseSimplex.Messages;
using SparseSimplex.Suites;
using SparseSimplex.Suites.Runs;

namespace SparseSimplex;

public sealed partial class SimplexHost
{
    /// <summary>
    /// Runs the fits of a suite that its folder's journal lacks, and writes the tables and the report there.
    /// </summary>
    /// <param name="request">The suite.</param>
    /// <param name="progress">Takes progress and notes.</param>
    /// <param name="cancellationToken">
    /// Stops the run. The results so far are kept, and the same request goes on from them.
    /// </param>
    /// <exception cref="InvalidInputException">The suite, its data or the settings are at fault.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SuiteResult RunSuite(
        SuiteRequest request,
        IProgress<ProgressMessage>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        return Terms.Guard(() =>
            new SuiteRunner(this, request, new Reporter(progress, Terms), cancellationToken).Run()
        );
    }

    /// <summary>
    /// Reads runs that any release stored, and merges the studies that they made on the same instances. It fits nothing
    /// and writes nothing.
    /// </summary>
    /// <param name="folders">The folder of each run.</param>
    /// <param name="progress">Takes notes.</param>
    /// <exception cref="InvalidInputException">A folder holds no run, or a damaged one.</exception>
    public SuiteResult ReadRuns(IEnumerable<string> folders, IProgress<ProgressMessage>? progress = null)
    {
        ArgumentNullException.ThrowIfNull(folders);
        return Terms.Guard(() => StoredRuns.Read(folders, new Reporter(progress, Terms)));
    }
}
