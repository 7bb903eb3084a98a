using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.States;

/// <summary>
/// Decides when the gradient steps have arrived. To <see cref="Penalties.Descent"/>, its weights are the sorted
/// eigenvalues.
/// </summary>
internal sealed class StateSolver(MatrixProblem problem, FitContext context, ILinearAlgebra algebra) : IConvexSolver
{
    /// <summary>
    /// Up to this dimension a step on the whole space is cheap. From it on, a likelihood gains from a start on a
    /// factor.
    /// </summary>
    private const int LargestDense = 32;

    /// <summary>A large least-squares problem starts with so many eigenvectors.</summary>
    private const int FirstRank = 4;

    /// <summary>
    /// The movement at which a local solution counts as settled: for dense steps, and the bounds for all others.
    /// </summary>
    private const double DenseStillness = 1e-10;
    private const double FinestStillness = 1e-12;
    private const double CoarsestStillness = 1e-6;

    /// <summary>Between those bounds it is this share of the relative residual.</summary>
    private const double StillnessPerResidual = 1e-4;

    /// <summary>After so many steps the demand eases, as this power of their number.</summary>
    private const double EasingSteps = 150;
    private const double EasingPower = 6;

    /// <summary>A move this small is rounding.</summary>
    private const double RoundingMove = 1e-15;

    /// <summary>After so many of those, further steps cannot help.</summary>
    private const int MostRoundingMoves = 50;

    /// <summary>A likelihood takes a logarithm for each outcome, so it is updated only this often.</summary>
    private const int StepsBetweenLikelihoods = 32;

    /// <summary>A risk this far under the tolerance is an exact fit, and worth a proof whatever the force.</summary>
    private const double VanishingRisk = 1e-6;

    /// <summary>A failed proof puts off the next until the force has fallen by a factor between these.</summary>
    private const double LeastBackOff = 1.5;
    private const double MostBackOff = 100;

    /// <summary>A gap of so many tolerances shows a direction that the tracked eigenvectors lack.</summary>
    private const double FarFromProof = 100;

    private const int MostSteps = 20_000;
    private const int PolishingSteps = 200;

    /// <summary>
    /// Gradient steps get at least so many turns, and about as much time as the <see cref="CentralPath"/> would take.
    /// </summary>
    private const int Patience = 2000;

    private readonly MatrixRisk risk = new(problem.Response, problem.IsLikelihood);
    private readonly double dataSize = problem.DataSize;
    private int firstStep;

    // A likelihood is finite at the maximally mixed state. A large least-squares problem starts, and stays, at low
    // rank.
    public GradientSteps Steps { get; } =
        new(
            problem.Measurements,
            problem.IsLikelihood || problem.Components <= LargestDense ? problem.Components : FirstRank,
            algebra
        );

    /// <summary>Is told of each step.</summary>
    public IFitObserver? Observer { get; init; }

    public Spectra Spectra { get; private set; } = new(problem.Components);

    public ReadOnlySpan<double> Weights => Steps.Current.Weights;

    public double Risk => problem.RiskOf(Steps.Values);

    /// <summary>
    /// A local solution need only be settled far below its own statistical error, which the residual shows. Where the
    /// data leave the state undetermined the steps creep, so the demand eases to 1e-6 as they go on.
    /// </summary>
    public double Stillness
    {
        get
        {
            double demand =
                problem.IsLikelihood || problem.Components <= LargestDense
                    ? DenseStillness
                    : Math.Max(
                        FinestStillness,
                        StillnessPerResidual * Math.Sqrt(Risk / (Risk + dataSize + double.Epsilon))
                    );
            return Math.Clamp(
                demand * Math.Pow((Steps.Count - firstStep) / EasingSteps, EasingPower),
                demand,
                Math.Max(demand, CoarsestStillness)
            );
        }
    }

    public int? StepsBetweenProofs => null;

    /// <summary>Starts a new solve over these spectra.</summary>
    public void Begin(Spectra spectra)
    {
        Spectra = spectra;
        firstStep = Steps.Count;
    }

    public Estimate Estimate(FitStatus status) =>
        SparseSimplex.Estimate.OfMatrix(Weights.ToArray(), Steps.Current.Vectors.ToArray(Steps.Current.Rank), status);

    /// <summary>Minimises the risk until its gap is under <paramref name="enough"/>, or proves optimality.</summary>
    public FitStatus SolveCertified(double enough)
    {
        bool startsClose = problem is { IsLikelihood: true, Components: >= LargestDense } && Steps.Count == 0;
        if (startsClose)
        {
            using var descent = new FactorDescent(problem, context, algebra);
            Steps.MoveTo(descent.Run(Math.Max(enough, MatrixCertificate.Tolerance(problem, Risk) / 4) / 2));
        }

        int size = problem.Components;
        bool hasFallback = size <= CentralPath.LargestDimension;
        var status = StepToProof(
            enough,
            hasFallback ? Math.Clamp(size * size * size / 4, Patience, MostSteps) : MostSteps,
            startsClose
        );
        return status == FitStatus.Limit && hasFallback && !context.Cancellation.IsCancellationRequested
            ? FollowCentralPath(enough)
            : status;
    }

    private bool TakesShortcut(int step) =>
        RankShortcut.IsDue(step)
        && Spectra == new Spectra(problem.Components)
        && RankShortcut.TryTake(problem, Steps, algebra, context.Cancellation);

    private FitStatus FollowCentralPath(double enough)
    {
        using var path = new CentralPath(problem, context, algebra);
        var crept = Steps.Current.Copy();
        double creptRisk = Risk;
        var interior = path.Run(enough);

        // Projected steps turn its faint eigenvalues into exact zeros. Should that spoil the proof, the state stays as
        // it was.
        Steps.MoveTo(interior.Copy());
        var status = StepToProof(enough, PolishingSteps, startsClose: true);
        if (status == FitStatus.Limit)
        {
            Steps.MoveTo(interior.Copy());
            status = StepToProof(enough, 0, startsClose: true);
        }

        if (status == FitStatus.Limit && creptRisk < Risk)
        {
            Steps.MoveTo(crept.Copy());
        }

        crept.Vectors.Dispose();
        interior.Vectors.Dispose();
        return status;
    }

    private FitStatus StepToProof(double enough, int mostSteps, bool startsClose)
    {
        // The force is a cheap stand-in for the gap. Their ratio at a failed proof tells when to try the next.
        double ratio = 1;
        double current = Risk;
        for (
            int step = 1, settled = 0;
            step <= mostSteps && settled < MostRoundingMoves && !context.Cancellation.IsCancellationRequested;
            step++
        )
        {
            Step(risk, []);
            bool isExact = TakesShortcut(step);
            current = !problem.IsLikelihood || step % StepsBetweenLikelihoods == 0 ? Risk : current;
            settled += Steps.Movement < RoundingMove ? 1 : 0;
            double tolerance = Math.Max(enough, MatrixCertificate.Tolerance(problem, current) / 4);
            if (
                Steps.Force * ratio <= tolerance
                || current <= VanishingRisk * tolerance
                || (startsClose && step == 1)
                || isExact
            )
            {
                var certificate = MatrixCertificate.Of(problem, Steps.Values, algebra, out var steepest);
                if (certificate.Gap <= Math.Max(enough, certificate.Tolerance / 2))
                {
                    return certificate.ProvesOptimality ? FitStatus.Optimal : FitStatus.Stationary;
                }

                ratio = Math.Clamp(certificate.Gap / Steps.Force, LeastBackOff * ratio, MostBackOff * ratio);
                if (steepest is not null && certificate.Gap > FarFromProof * tolerance)
                {
                    Steps.Track(steepest);
                }
            }
        }

        if (context.Cancellation.IsCancellationRequested)
        {
            return FitStatus.Limit;
        }

        var last = MatrixCertificate.Of(problem, Steps.Values, algebra, out _);
        if (last.ProvesOptimality)
        {
            return FitStatus.Optimal;
        }

        return last.Gap <= enough ? FitStatus.Stationary : FitStatus.Limit;
    }

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        // The first step always runs, since it is what brings the state under a new limit on its rank.
        int still = 0;
        for (
            int step = 0;
            step < MostSteps && still < 2 && (step == 0 || !cancellation.IsCancellationRequested);
            step++
        )
        {
            Step(risk, cost);
            still = Steps.Movement <= Stillness ? still + 1 : 0;
            if (cost.IsEmpty && TakesShortcut(step))
            {
                return true;
            }
        }

        return still == 2;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) => Step(risk, cost);

    public void Step(IMatrixRisk of, ReadOnlySpan<double> cost)
    {
        Steps.Step(of, cost, Spectra);
        if (Observer is { WantsIterates: true } && Spectra.SumsToOne)
        {
            Observer.Iterate(() => Estimate(FitStatus.Stationary));
        }

        context.Progress(
            FormattableString.Invariant(
                $"step {Steps.Count}, rank {Steps.Current.Rank}, last move {Steps.Movement:0.0e0}"
            )
        );
    }

    public int[] FreeComponents() => [];

    public void CopyFreeHessian(MatrixSpan<double> hessian)
    {
        // No component is ever free, so the block is empty.
    }

    public void Dispose() => Steps.Dispose();
}
