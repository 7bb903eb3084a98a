using SparseSimplex.Numerics.Penalties;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.States;

/// <summary>A session whose weights are a density matrix's eigenvalues.</summary>
internal sealed class MatrixSession(MatrixProblem problem, FitContext context, ILinearAlgebra algebra) : ISolverSession
{
    /// <summary>
    /// How far the grid of λ reaches on either side of the value at which penalty and risk trade evenly.
    /// </summary>
    private const double BelowBreakEven = 200;
    private const double AboveBreakEven = 3;

    /// <summary>Smaller eigenvalues do not count towards the rank.</summary>
    private const double LeastEigenvalue = 1e-6;

    private static readonly Region Unbounded = new(double.PositiveInfinity);

    private readonly Lazy<StateSolver> solver = new(() => Start(problem, context, algebra));

    private Estimate? last;
    private Estimate? fixedBasis;
    private VectorSession? onBasis;

    public Estimate Minimize() => Minimize(gap: 0);

    public Estimate Minimize(Subproblem subproblem)
    {
        if (subproblem.Support is not null)
        {
            return MinimizeOnBasis(subproblem, subproblem.Basis ?? last ?? Minimize());
        }

        if (subproblem is { Cost.IsEmpty: true, MaxNonzero: null, SumsToOne: true })
        {
            return Minimize(subproblem.Gap);
        }

        Vectors.Check(
            subproblem.Cost.Span,
            "The cost",
            subproblem.Cost.IsEmpty ? 0 : problem.Components,
            "eigenvalues"
        );
        solver.Value.Begin(new Spectra(Math.Max(1, subproblem.MaxNonzero ?? problem.Components), subproblem.SumsToOne));
        bool solved = solver.Value.Solve(subproblem.Cost.Span, Unbounded, context.Cancellation);
        last = solver.Value.Estimate(solved ? FitStatus.Stationary : FitStatus.Limit);
        if (subproblem.Cost.IsEmpty && solver.Value.Spectra == new Spectra(problem.Components))
        {
            context.ObserverOf(problem)?.FoundMinimiser(last);
        }

        return last;
    }

    public Estimate Descend(IRegularizer regularizer, double lambda)
    {
        if (last is null || solver.Value.Spectra != new Spectra(problem.Components))
        {
            Approach();
        }

        solver.Value.Begin(new Spectra(problem.Components));
        var descent = new Descent(
            solver.Value,
            Unbounded,
            new Penalty(regularizer, context.Settings, lambda),
            algebra,
            context.Cancellation
        );
        return last = solver.Value.Estimate(descent.Run()).WithTuning("lambda", lambda);
    }

    // A state's rank falls all along the range, so no probing for its lower end is needed.
    public double[] Lambdas(IRegularizer regularizer, int count)
    {
        double breakEven = LambdaGrid.BreakEven(problem, Approach(), regularizer, context.Settings);
        return PathParameters.Grid(breakEven / BelowBreakEven, breakEven * AboveBreakEven, count);
    }

    public void Dispose()
    {
        onBasis?.Dispose();
        if (solver.IsValueCreated)
        {
            solver.Value.Dispose();
        }
    }

    /// <summary>The risk's minimiser, to the accuracy of a local solution and without a proof.</summary>
    public Estimate Approach() => Minimize(new Subproblem { MaxNonzero = problem.Components });

    private Estimate Minimize(double gap)
    {
        solver.Value.Begin(new Spectra(problem.Components));
        last = solver.Value.Estimate(solver.Value.SolveCertified(gap));

        // An exact fit's zero eigenvalues have no gradient to push them, so they only fade. Try without the faint ones.
        int rank = last.Weights.ToArray().Count(eigenvalue => eigenvalue > LeastEigenvalue);
        bool IsExact() => solver.Value.Risk <= MatrixCertificate.Tolerance(problem, 0);
        if (last.Status == FitStatus.Optimal && rank < last.Nonzero && IsExact())
        {
            var whole = last;
            last =
                Minimize(new Subproblem { MaxNonzero = rank }) is var cut && IsExact()
                    ? cut.WithStatus(FitStatus.Optimal)
                    : whole;
        }

        context.ObserverOf(problem)?.FoundMinimiser(last);
        return last;
    }

    private Estimate MinimizeOnBasis(Subproblem subproblem, Estimate basis)
    {
        if (fixedBasis is null || !fixedBasis.Eigenvectors.Equals(basis.Eigenvectors))
        {
            onBasis?.Dispose();
            fixedBasis = basis;
            onBasis = new VectorSession(
                new VectorProblem(Eigenbasis.LossOn(problem, basis.Eigenvectors.Span, algebra)),
                context,
                algebra
            );
        }

        int rank = basis.Eigenvectors.Length / problem.Components;
        var fit = onBasis!.Minimize(
            subproblem with
            {
                Cost = subproblem.Cost[..Math.Min(rank, subproblem.Cost.Length)],
            }
        );
        return Estimate.OfMatrix(
            (double[])[.. fit.Weights.Span, .. new double[problem.Components - rank]],
            basis.Eigenvectors,
            basis.Status == FitStatus.Limit ? basis.Status : fit.Status
        );
    }

    private static StateSolver Start(MatrixProblem problem, FitContext context, ILinearAlgebra algebra)
    {
        if (problem.Limits.MaxWeight < 1)
        {
            throw new DeclinedException("a density matrix takes no cap on its eigenvalues");
        }

        return new StateSolver(problem.WithoutUnseen(), context, algebra) { Observer = context.ObserverOf(problem) };
    }
}
