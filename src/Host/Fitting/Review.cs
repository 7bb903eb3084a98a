using System.Globalization;
using SparseSimplex.Numerics;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Paths;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Fitting;

/// <summary>
/// A second look, off the clock, at an answer that a user will see: is it far worse than the best, or one of many?
/// </summary>
internal sealed class Review(LinearAlgebra algebra, FitOptions options)
{
    /// <summary>
    /// A squared error this many times the lowest is far worse. For a Gaussian that is log 2 in likelihood.
    /// </summary>
    private const double FarRatio = 4;

    /// <summary>A density is far worse if its added squared error is this share of the best one's own square.</summary>
    private const double FarDensityShare = 0.25;

    /// <summary>A gap of this share of the risk proves little, though rounding explains it.</summary>
    private const double BlurredGap = 0.1;

    private const int MostNamed = 4;

    private readonly SimplexSolver solver = new(algebra, ThreadTeam.OneThread);

    /// <summary>Adds what it finds to the fit's notes, and lists the limits that bind.</summary>
    /// <param name="fit">The judged fit.</param>
    /// <param name="problem">The problem as its estimator was given it.</param>
    /// <param name="name">What to call a component.</param>
    public void Annotate(FitResult fit, Problem problem, Func<int, string> name)
    {
        string?[] findings = [Shortfall(fit, problem), Blur(fit, problem) ?? Ambiguity(fit, problem, name)];
        fit.Notes = [.. fit.Notes, .. findings.OfType<string>()];
        fit.Binding = ShadowPrices.Of(problem, fit, algebra);
    }

    /// <summary>
    /// Marks a fit whose risk is far above the lowest. Under a limit on its size, the measure is the minimiser cut down
    /// to that.
    /// </summary>
    public string? Shortfall(FitResult fit, Problem problem)
    {
        bool limitsSize = !problem.Limits.IsConvex;
        if (
            fit.HasLowestRisk
            || fit.Proved
            || (limitsSize ? CutMinimiser(fit, problem) : Minimiser(fit, problem)) is not { } best
        )
        {
            return null;
        }

        double lowest = problem.Risk(best);
        fit.IsFarFromLowest = fit.Objective - lowest > FarExcess(problem, best, lowest);
        if (!fit.IsFarFromLowest)
        {
            return null;
        }

        string rival = limitsSize ? "erm cut down to the same limits" : "erm";
        var (own, least) = ToldApart(fit.Objective, lowest);
        string warning = $"{fit.Estimator} fits far worse than {rival}: its risk is {own}, against {least}.";
        return
            problem is VectorProblem { Rows: > 0, Loss: not MeanVarianceLoss { Ridge: > 0 } }
            && 2 * best.Nonzero > problem.Rows
            ? $"{warning} But erm uses {best.Nonzero} weights for {problem.Rows} rows, and so fits much noise. Compare the two out of sample."
            : $"{warning} It may have left out what matters.";
    }

    /// <summary>
    /// The minimiser that the estimator met on its way, or else one found now. Null for a fit that was out of time.
    /// </summary>
    public Estimate? Minimiser(FitResult fit, Problem problem)
    {
        if (
            fit.Minimiser is not null
            || fit.Status == FitStatus.Limit
            || problem is MatrixProblem { Limits.MaxWeight: < 1 }
        )
        {
            return fit.Minimiser;
        }

        return fit.Minimiser = Solve(problem, session => problem switch
            {
                MatrixProblem { IsLikelihood: true } => session.Minimize(new Subproblem { Gap = 1e-6 }),
                MatrixProblem => session.Minimize(new Subproblem { MaxNonzero = problem.Components }),
                _ => session.Minimize(),
            });
    }

    /// <summary>The minimiser with a proof, or null if the time limit allows none.</summary>
    public Estimate? Proved(FitResult fit, Problem problem) =>
        fit.Minimiser is { Status: FitStatus.Optimal } met ? met : Relaxed(problem);

    /// <summary>The minimiser under the convex limits alone, or null if the time limit allows none.</summary>
    public Estimate? Relaxed(Problem problem) =>
        Solve(problem, session => session.Minimize()) is { Status: FitStatus.Optimal } best ? best : null;

    private Estimate Solve(Problem problem, Func<ISolverSession, Estimate> solve)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        if (options.TimeLimit is { TotalDays: < Fitter.LongestTimerDays } limit)
        {
            stop.CancelAfter(limit);
        }

        using var session = solver.Open(problem, new FitContext { Cancellation = stop.Token });
        return solve(session);
    }

    /// <summary>Three digits, or as many as show two of the difference.</summary>
    private static (string, string) ToldApart(double high, double low)
    {
        int shared = (int)Math.Clamp(Math.Log10(Math.Abs(high) / (high - low)), 0, 12);
        string format = $"G{3 + shared}";
        return (
            high.ToString(format, CultureInfo.InvariantCulture),
            low.ToString(format, CultureInfo.InvariantCulture)
        );
    }

    private static double FarExcess(Problem problem, Estimate best, double lowest)
    {
        var weights = best.Weights.Span;
        return (problem as VectorProblem)?.Loss switch
        {
            IRowLoss => Math.Log(FarRatio) / 2,
            PointwiseLoss loss => (FarRatio - 1) * (new Scatter(loss, weights).Dispersion() ?? double.PositiveInfinity),
            MeanVarianceLoss loss => (FarRatio - 1) * (lowest + (loss.Tau * Vectors.Dot(loss.Means.Span, weights))),
            ReturnsLoss loss => (FarRatio - 1) * Math.Abs(lowest + (loss.Tau * Vectors.Dot(loss.Means, weights))),
            QuadraticLoss loss => (loss.Sample is null ? FarRatio - 1 : FarDensityShare)
                * (lowest + (2 * Vectors.Dot(loss.Linear.Span, weights))),
            _ => problem is MatrixProblem { IsLikelihood: true } ? Math.Log(FarRatio) / 2 : (FarRatio - 1) * lowest,
        };
    }

    private Estimate? CutMinimiser(FitResult fit, Problem problem)
    {
        if (problem is not VectorProblem || Minimiser(fit, problem) is not { } whole)
        {
            return null;
        }

        try
        {
            var selector = new ModelSelector(solver, algebra, ThreadTeam.OneThread);
            return selector.Refit(problem, new FitContext { Cancellation = options.Cancellation }, whole);
        }
        catch (DeclinedException)
        {
            // So few of its components cannot meet the other limits.
            return null;
        }
    }

    /// <summary>
    /// Under rows the solver has only the Gram matrix, whose rounding may be as large as a tiny risk.
    /// </summary>
    private static string? Blur(FitResult fit, Problem problem) =>
        fit.Status == FitStatus.Optimal
        && fit.Gap > BlurredGap * fit.Objective
        && problem is VectorProblem { Loss: SquaredLoss loss } vector
        && Region.Under(vector).Rows is not null
        && !Residuals.AreRounding(loss, fit.Weights.Span)
            ? "The residual is a tiny share of the data. Under limits on groups or rows, rounding may then hide weights that fit closer still."
            : null;

    private string? Ambiguity(FitResult fit, Problem problem, Func<int, string> name)
    {
        if (fit.Status != FitStatus.Optimal || problem is not VectorProblem vector)
        {
            return null;
        }

        bool isSolvers = fit.Minimiser?.Weights.Span.SequenceEqual(fit.Weights.Span) == true;
        int[] rivals = Uniqueness.FindSubstitutes(vector, fit.Estimate, fit.Gradient!, isSolvers, algebra);
        if (rivals.Length == 0)
        {
            return null;
        }

        string names =
            string.Join(", ", rivals.Take(MostNamed).Select(name)) + (rivals.Length > MostNamed ? " and others" : "");
        return $"The weights are not unique: {(rivals.Length > 1 ? "a blend of " : "")}{names} can stand in for some of the chosen components at practically the same risk.";
    }
}
