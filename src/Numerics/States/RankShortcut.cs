namespace SparseSimplex.Numerics.States;

/// <summary>
/// Ends a creep towards an exact fit. Near the threshold of recovery the exact fits shrink to one low-rank state, where
/// the gradient vanishes and nothing pushes the faint eigenvalues to zero. Steps at that rank converge linearly, and
/// any exact fit that they reach is a minimiser.
/// </summary>
internal static class RankShortcut
{
    /// <summary>It is tried after so many steps of a solve, and after each doubling of those.</summary>
    private const int FirstStep = 128;

    /// <summary>
    /// The risk must be under this share of the data's size, and one eigenvalue so many times the next.
    /// </summary>
    private const double NearlyExact = 1e-5;
    private const double Cliff = 8;

    /// <summary>The square of an exact fit's relative residual.</summary>
    private const double Exact = 1e-21;

    /// <summary>It gives up unless the risk falls by this factor in each so many steps.</summary>
    private const double Fall = 30;
    private const int StepsPerCheck = 60;

    public static bool IsDue(int step) => step >= FirstStep && int.IsPow2(step);

    /// <summary>Moves the steps to an exact fit of lower rank, if it finds one.</summary>
    public static bool TryTake(
        MatrixProblem problem,
        GradientSteps steps,
        ILinearAlgebra algebra,
        CancellationToken cancellation
    )
    {
        double size = problem.DataSize;
        if (
            problem.IsLikelihood
            || problem.RiskOf(steps.Values) > NearlyExact * size
            || RankAtCliff(steps.Current) is not { } rank
        )
        {
            return false;
        }

        var risk = new MatrixRisk(problem.Response, isLikelihood: false);
        using var trial = new GradientSteps(problem.Measurements, 1, algebra);
        trial.MoveTo(steps.Current.Copy());
        double goal = double.PositiveInfinity;
        for (int step = 0; !cancellation.IsCancellationRequested; step++)
        {
            trial.Step(risk, [], new Spectra(rank));
            double reached = problem.RiskOf(trial.Values);
            if (reached <= Exact * size)
            {
                steps.MoveTo(trial.Current.Copy());
                return true;
            }

            if (step % StepsPerCheck == 0 && !(reached < goal))
            {
                return false;
            }

            goal = step % StepsPerCheck == 0 ? reached / Fall : goal;
        }

        return false;
    }

    /// <summary>The first rank after which the eigenvalues drop steeply, though not to zero.</summary>
    private static int? RankAtCliff(Iterate state)
    {
        int rank = Enumerable
            .Range(1, state.Rank - 1)
            .FirstOrDefault(count => state.Weights[count - 1] > Cliff * state.Weights[count]);
        return rank > 0 ? rank : null;
    }
}
