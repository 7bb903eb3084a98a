using Microsoft.Extensions.DependencyInjection;
using SparseSimplex.Fitting;
using SparseSimplex.Messages;
using SparseSimplex.Numerics;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Linear;
using SparseSimplex.Numerics.Measurements;
using SparseSimplex.Numerics.Paths;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;
using SparseSimplex.Numerics.Subsets;
using SparseSimplex.Plugins;

namespace SparseSimplex;

/// <summary>
/// Finds the estimators, gives them their services, and runs and checks their fits. One host serves any number of
/// threads.
/// </summary>
public sealed partial class SimplexHost : IDisposable
{
    private readonly ServiceProvider services;
    private readonly Lazy<Catalog> catalog;
    private bool isDisposed;
    private bool isPreloaded;

    /// <summary>Sets up a host. The plugins and the backend load at their first use.</summary>
    /// <exception cref="InvalidInputException">
    /// A plugin folder does not exist, or the number of threads is not positive.
    /// </exception>
    public SimplexHost(HostOptions? options = null)
    {
        Options = options ??= new HostOptions();
        if (options.Threads < 1)
        {
            throw new InvalidInputException($"The number of threads must be at least 1, not {options.Threads}.");
        }

        string blas = options.Blas
            ?? (Environment.GetEnvironmentVariable("SIMPLEX_BLAS") is { Length: > 0 } chosen ? chosen : "auto");
        Terms = new Terms(options.Vocabulary);
        Team = new ThreadTeam(options.Threads);
        Algebra = new LinearAlgebra(new BackendSlot(blas), Team);
        Measurements = new MeasurementFactory(Algebra, Team);
        Solver = new SimplexSolver(Algebra, Team);
        services = new ServiceCollection()
            .AddSingleton<ILinearAlgebra>(Algebra)
            .AddSingleton(Measurements)
            .AddSingleton<IProjections>(new Projections())
            .AddSingleton<ILinearPrograms>(new LinearPrograms())
            .AddSingleton(Solver)
            .AddSingleton<ISubsetSearch>(new SubsetSearch(Algebra, Team))
            .AddSingleton<IModelSelector>(new ModelSelector(Solver, Algebra, Team))
            .BuildServiceProvider();
        Folders = PluginFolders.Resolve(options.PluginFolders);
        catalog = new Lazy<Catalog>(() => Catalog.Load(Folders, services));
    }

    /// <summary>The estimators that loaded, bundled ones first.</summary>
    public IReadOnlyList<EstimatorInfo> Estimators => Catalog.Estimators;

    /// <summary>A sentence on each plugin that did not load. The others still work.</summary>
    public IReadOnlyList<string> PluginErrors => [.. Catalog.Faults.Select(fault => fault.Message)];

    /// <summary>The linear algebra library in use. Asking loads and tests it.</summary>
    /// <exception cref="InvalidInputException">The backend that was asked for cannot be used.</exception>
    public Backend Backend => Terms.Guard(() => Algebra.Slot.Blas.Backend);

    /// <summary>Makes the operators of a <see cref="MatrixProblem"/>.</summary>
    public IMeasurements Measurements { get; }

    internal static string Version => typeof(SimplexHost).Assembly.GetName().Version!.ToString(3);

    /// <summary>The backend that a result names. It may not have been needed, and so not loaded.</summary>
    internal Backend NamedBackend => Algebra.Backend;

    internal HostOptions Options { get; }

    internal Terms Terms { get; }

    internal IReadOnlyList<string> Folders { get; }

    internal IServiceProvider Services => services;

    internal Catalog Catalog
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);

            return catalog.Value;
        }
    }

    internal LinearAlgebra Algebra { get; }

    internal ISimplexSolver Solver { get; }

    internal ThreadTeam Team { get; }

    /// <summary>Fits a problem and checks the answer.</summary>
    /// <exception cref="InvalidInputException">
    /// The estimator or a parameter is unknown, or the problem is not convex.
    /// </exception>
    /// <exception cref="DeclinedException">
    /// The estimator does not apply to the problem, or cannot meet its limits.
    /// </exception>
    /// <exception cref="PluginException">
    /// The estimator failed, or returned weights that are not on the simplex.
    /// </exception>
    public FitResult Fit(Problem problem, string estimator = "erm", FitOptions? options = null)
    {
        return Terms.Guard(() =>
        {
            var fitter = FitterFor(Catalog.Find(estimator, problem), options ?? new FitOptions());
            var result = fitter.Reviewed(fitter.Fit(() => problem), problem, j => $"component {j + 1}");
            fitter.Prover.Complete(result, problem);
            result.Notes = [.. result.Notes.Select(Terms.Say)];
            return result;
        });
    }

    /// <summary>Releases the services. Loaded plugins stay in the process.</summary>
    public void Dispose()
    {
        isDisposed = true;
        services.Dispose();
    }

    internal Fitter FitterFor(EstimatorInfo estimator, FitOptions options, TimeSpan? grace = null) =>
        new(Algebra, Team, estimator, options, grace);

    /// <summary>Starts what a fit will need, so that it overlaps with reading files.</summary>
    /// <param name="needsBackend">
    /// Whether the work is sure to reach the library. If not, the spare core compiles the vector solver.
    /// </param>
    internal void Preload(bool needsBackend = true)
    {
        if (Interlocked.Exchange(ref isPreloaded, true))
        {
            return;
        }

        // A failure is kept, and thrown again at the first real use.
        Task.Run(() => needsBackend ? Backend : NamedBackend);
        Task.Run(() =>
        {
            _ = Catalog;
            if (!needsBackend && Environment.ProcessorCount > 1)
            {
                WarmUp.VectorSolver(Solver);
            }
        });
    }
}
