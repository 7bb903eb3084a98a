using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.States;

namespace SparseSimplex.Numerics.Paths;

/// <summary>Estimates the noise of a least-squares problem from the residual of its minimiser.</summary>
internal static class Noise
{
    /// <summary>
    /// A probe moves the data by a share of the residual, or for an exact fit by a share of the data themselves.
    /// </summary>
    private const double NudgeOfResidual = 0.2;
    private const double LeastNudge = 1e-6;

    /// <summary>Few measurements are probed several times, until about so many values have been.</summary>
    private const int ProbedValues = 500;
    private const int MostProbes = 16;

    public static bool IsSquared(Problem problem) =>
        problem is VectorProblem { Loss: SquaredLoss } or MatrixProblem { IsLikelihood: false };

    /// <summary>
    /// The problem's σ, or RSS over the degrees of freedom that the fit leaves; null if it leaves too few.
    /// </summary>
    public static double? Sigma(Problem problem, FitContext context, ILinearAlgebra algebra) =>
        Measure(problem, context, algebra)?.Sigma;

    /// <summary><see cref="Sigma"/>, with how well it is known.</summary>
    public static NoiseLevel? Measure(Problem problem, FitContext context, ILinearAlgebra algebra)
    {
        if (!IsSquared(problem))
        {
            throw new DeclinedException(
                problem is VectorProblem { Loss: PointwiseLoss }
                    ? "it needs the noise's standard deviation, which only a squared residual has"
                    : "this risk has no residuals to give a noise level, which RIC needs. Use --select cv or holdout"
            );
        }

        if (problem.Sigma is { } given)
        {
            return new NoiseLevel(given, double.PositiveInfinity);
        }

        var (count, risk, used) = problem is MatrixProblem matrix
            ? Residual(matrix, context, algebra)
            : Residual((VectorProblem)problem, context, algebra);
        double freedom = count - used;
        return IsEnough(freedom, count) ? new NoiseLevel(Math.Sqrt(risk * count / freedom), freedom) : null;
    }

    /// <summary>What stands for σ² under a plugin's loss; or null if the fit leaves too little to tell it by.</summary>
    public static double? Dispersion(VectorProblem problem, FitContext context, ILinearAlgebra algebra)
    {
        using var session = new VectorSession(problem, context, algebra);
        var scatter = new Scatter(
            (PointwiseLoss)problem.Loss,
            session.Minimize().Weights.Span,
            problem.Limits.MaxWeight
        );
        return IsEnough(scatter.Freedom, problem.Rows) ? scatter.Dispersion() : null;
    }

    /// <summary>λ₀, given a way to get σ where that is needed.</summary>
    public static double Level(Problem problem, Func<double> sigma)
    {
        double logarithm = Math.Log(Math.Max(problem.Components, 2));
        return problem switch
        {
            MatrixProblem { IsLikelihood: false } matrix => 2
                * sigma()
                * TypicalNorm(matrix.Measurements)
                * Math.Sqrt(logarithm / matrix.Measurements.Count),
            VectorProblem { Loss: SquaredLoss loss } => sigma()
                * Math.Sqrt(
                    Vectors.Sum(loss.Design.SquaredNorms) / loss.Design.Values.Length * 2 * logarithm / loss.Rows
                ),

            // For a density, a row's term of the gradient varies as the components do over the sample.
            VectorProblem { Loss: QuadraticLoss { Sample: { } sample } loss } => Math.Sqrt(
                2 * logarithm / loss.Rows * LargestVariance(loss, sample)
            ),
            _ => throw new DeclinedException("it needs a noise level, which only a squared residual or a density has"),
        };
    }

    private static bool IsEnough(double freedom, int count) => freedom >= Math.Max(2, count / 4);

    // The fit is a projection on a face of the columns' hull, whose dimension is its degrees of freedom.
    private static (int Count, double Risk, double Used) Residual(
        VectorProblem problem,
        FitContext context,
        ILinearAlgebra algebra
    )
    {
        using var session = new VectorSession(problem, context, algebra);
        var fit = session.Minimize();
        int capped = problem.Limits.MaxWeight < 1 ? fit.Weights.Span.Count(problem.Limits.MaxWeight) : 0;
        return (problem.Rows, problem.Risk(fit), Math.Max(0, fit.Nonzero - capped - 1));
    }

    // The states form a curved set, so the degrees of freedom are measured: they are how far the fit follows random
    // signs added to the data.
    private static (int Count, double Risk, double Used) Residual(
        MatrixProblem problem,
        FitContext context,
        ILinearAlgebra algebra
    )
    {
        double[] Fitted(MatrixProblem data)
        {
            using var session = new MatrixSession(data, context, algebra);
            return data.Measurements.Apply(session.Approach());
        }

        double[] fitted = Fitted(problem);
        double[] nudged = problem.Response.ToArray();
        double risk = problem.RiskOf(fitted);
        double nudge =
            Math.Max(NudgeOfResidual * Math.Sqrt(risk), LeastNudge * Vectors.Norm(nudged) / Math.Sqrt(nudged.Length))
            + 1e-100;
        double used = 0;
        int probes = Math.Clamp(ProbedValues / nudged.Length, 1, MostProbes);
        for (int probe = 0; probe < probes; probe++)
        {
            problem.Response.CopyTo(nudged);
            Vectors.AddScaled(nudge, Signs(nudged.Length, context.Seed + probe), nudged);
            used +=
                Vectors.DotOfDifferences(
                    Fitted(new MatrixProblem(problem.Measurements, nudged)),
                    fitted,
                    nudged,
                    problem.Response.Span
                ) / (nudge * nudge * probes);
        }

        return (nudged.Length, risk, used);
    }

    /// <summary>The root mean square of the measurement matrices' eigenvalues: one for bare Paulis.</summary>
    private static double TypicalNorm(MeasurementOperator measurements)
    {
        using var sum = new ComplexBlock(measurements.Dimension, measurements.Dimension);
        measurements.Adjoint(Signs(measurements.Count, 0), sum.Span);
        return Vectors.Norm(sum.Parts) / Math.Sqrt((double)measurements.Count * measurements.Dimension);
    }

    private static double[] Signs(int count, int seed) => new Random(seed).GetItems([-1.0, 1.0], count);

    /// <summary>The largest variance of a component's density over the sample.</summary>
    private static double LargestVariance(QuadraticLoss loss, ColumnMatrix sample)
    {
        double Variance(int j) => (sample.SquaredNorms[j] / loss.Rows) - Math.Pow(loss.Linear.Span[j], 2);
        return Math.Max(0, Enumerable.Range(0, loss.Components).Max(Variance));
    }
}
