using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Sessions;
using SparseSimplex.Numerics.Simplex;
using SparseSimplex.Numerics.States;
using static System.FormattableString;

namespace SparseSimplex.Fitting;

/// <summary>
/// Trusts nothing that an estimator says: it checks the weights, and computes their risk and gap from the data.
/// </summary>
internal static class Judge
{
    /// <summary>How far the sum and the limits may be missed.</summary>
    private const double Slack = 1e-9;

    /// <summary>A negative weight this small is a zero with rounding.</summary>
    private const double RoundedZero = 1e-14;

    public static FitResult Examine(
        EstimatorInfo estimator,
        Problem problem,
        Estimate? estimate,
        Estimate? minimiser,
        ILinearAlgebra algebra,
        List<string> notes
    )
    {
        bool mayBeNegative = estimator.Estimator is IUnconstrainedEstimator && problem is MatrixProblem;
        if (
            (Infeasibility(problem, estimate, mayBeNegative) ?? EigenvectorFault(problem, estimate!, algebra)) is
            { } fault
        )
        {
            throw new PluginException($"{estimator.Title} returned {fault}.");
        }

        double[] weights = estimate!.Weights.ToArray();
        foreach (ref double weight in weights.AsSpan())
        {
            weight = weight is > 0 or < -RoundedZero ? weight : 0;
        }

        if (weights.Min() < 0)
        {
            notes.Add(Invariant($"The result is not a state: its lowest eigenvalue is {weights.Min():G4}."));
        }

        estimate = WithLossTuning(
            problem,
            estimate.WithWeights(weights).WithTangents(estimate.Tangents).WithRowPrices(estimate.RowPrices)
        );
        if (BrokenLimit(problem, estimate) is { } broken)
        {
            throw new DeclinedException(
                $"{estimator.Id} does not honour {broken}. Choose an estimator that does, such as {(problem is MatrixProblem ? "iht" : "best-subset")}."
            );
        }

        var (risk, certificate) = Measure(problem, estimate, minimiser, algebra);
        if (!double.IsFinite(risk + certificate.Gap))
        {
            throw new DeclinedException(
                $"{estimator.Id} found only weights under which some observation is impossible, or too unlikely to compute. Allow more components."
            );
        }

        List<string> doubts = [];
        if (estimate.Status == FitStatus.Optimal && !certificate.ProvesOptimality)
        {
            estimate = estimate.WithStatus(FitStatus.Stationary);
            notes.Add(
                Invariant(
                    $"{estimator.Id} claims the lowest risk, but its gap of {certificate.Gap:G3} does not prove that."
                )
            );
            doubts.Add(notes[^1]);
        }

        if (estimate.Status == FitStatus.Limit)
        {
            notes.Add(
                $"{estimator.Id} stopped at a limit before it converged. The weights are feasible, but may not be its best."
            );
        }

        if (
            problem.Sigma == 0
            && (
                problem is VectorProblem { Loss: SquaredLoss loss }
                    ? !Residuals.AreRounding(loss, weights)
                    : problem is MatrixProblem && risk > certificate.Tolerance
            )
        )
        {
            notes.Add(
                Invariant($"An exact fit was asked for, and these weights leave a mean squared residual of {risk:G3}.")
            );
        }

        var own = (problem as VectorProblem)?.Loss;
        bool isCoarse =
            own is not null && estimate.Status != FitStatus.Optimal && certificate.IsCoarseFor(own, weights, risk);
        RiskBound? proof =
            certificate.ProvesOptimality && weights.Min() >= 0 && !isCoarse ? certificate.BoundUnder(risk) : null;
        return new FitResult(estimator.Id, algebra.Backend, estimate, risk, certificate.Gap, notes)
        {
            HasLowestRisk = certificate.ProvesOptimality,
            Proof = proof is { Value: < 0 } low && own is SquaredLoss ? low with { Value = 0 } : proof,
            Doubts = doubts,
            Gradient = certificate.Gradient,
        };
    }

    private static Estimate WithLossTuning(Problem problem, Estimate estimate)
    {
        if (problem is VectorProblem { Loss: PointwiseLoss loss })
        {
            foreach (var (name, value) in loss.Function.Tuning)
            {
                estimate = estimate.WithTuning(LossChoice.Prefix + name, value);
            }
        }

        return estimate;
    }

    private static (double Risk, Certificate Certificate) Measure(
        Problem problem,
        Estimate estimate,
        Estimate? minimiser,
        ILinearAlgebra algebra
    )
    {
        if (problem is VectorProblem vector)
        {
            var region = Region.Under(vector);
            Certificate With(Tangents? tangents, double[]? multipliers) =>
                Certificate.Of(
                    vector.Loss,
                    estimate.Weights.Span,
                    region,
                    tangents: tangents,
                    multipliers: multipliers
                );

            // The solver's own multipliers spare a linear program, if they prove the weights.
            Certificate By(Tangents? tangents) =>
                region.Rows?.MultipliersOf(estimate) is { } own
                && With(tangents, own) is { ProvesOptimality: true } proof
                    ? proof
                    : With(tangents, null);

            // At a kink, the lines that prove the minimiser bound any other weights too.
            var certificate = By(null);
            if (
                (minimiser?.Tangents ?? estimate.Tangents) is { } proposed
                && By(proposed) is var other
                && other.Gap < certificate.Gap
            )
            {
                certificate = other;
            }

            double risk = vector.Risk(estimate);
            bool needsProof = estimate.Status == FitStatus.Optimal;
            return (risk, needsProof ? Witness.Tighten(certificate, vector, estimate, risk, algebra) : certificate);
        }

        var matrix = ((MatrixProblem)problem).WithoutUnseen();
        double[] values = matrix.Measurements.Apply(estimate);
        return (matrix.RiskOf(values), MatrixCertificate.Of(matrix, values, algebra, out _));
    }

    public static string? Infeasibility(Problem problem, Estimate? estimate, bool mayBeNegative)
    {
        if (estimate is null || estimate.Weights.Length != problem.Components || !Enum.IsDefined(estimate.Status))
        {
            return estimate is null
                ? "no estimate"
                : $"{estimate.Weights.Length} weights with status {estimate.Status}, for {problem.Components} components";
        }

        return SimplexFault(estimate.Weights.Span, mayBeNegative);
    }

    public static string? SimplexFault(ReadOnlySpan<double> weights, bool mayBeNegative)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            if (!double.IsFinite(weights[j]) || (weights[j] < -RoundedZero && !mayBeNegative))
            {
                return Invariant(
                    $"{(weights[j] < 0 ? "a negative weight" : "a weight that is not finite")}: {weights[j]} for component {j + 1}"
                );
            }
        }

        double sum = Vectors.Sum(weights);
        return Math.Abs(sum - 1) > Slack ? Invariant($"weights that sum to {sum}, not 1") : null;
    }

    private static string? EigenvectorFault(Problem problem, Estimate estimate, ILinearAlgebra algebra)
    {
        int size = problem.Components;
        int count = estimate.Eigenvectors.Length / size;
        if (
            problem is not MatrixProblem
            || estimate.Eigenvectors.Length % size != 0
            || count > size
            || estimate.Support()[^1] >= count
        )
        {
            return problem is MatrixProblem
                ? $"{estimate.Eigenvectors.Length} numbers for the eigenvectors, which are not one vector of {size} for each eigenvalue in use"
                : null;
        }

        using var gram = ComplexBlock.Product(
            algebra,
            estimate.EigenvectorMatrix,
            Operand.Adjoint,
            estimate.EigenvectorMatrix
        );
        for (int j = 0; j < count; j++)
        {
            gram.Span[j, j] -= 1;
        }

        return Vectors.Norm(gram.Parts) <= Slack * count ? null : "eigenvectors that are not orthonormal";
    }

    public static string? BrokenLimit(Problem problem, Estimate estimate)
    {
        var limits = problem.Limits;
        double[] used = Vectors.Gather(estimate.Weights.Span, estimate.Support());
        if (used.Length > limits.MaxNonzero)
        {
            return problem is MatrixProblem
                ? $"--max-rank {limits.MaxNonzero}: its answer has {used.Length} non-zero eigenvalues"
                : $"--max-nonzero {limits.MaxNonzero}: its answer has {used.Length} non-zero weights";
        }

        if (limits.MaxWeight < 1 && used.Max() > limits.MaxWeight + Slack)
        {
            return Invariant($"--max-weight {limits.MaxWeight}: its answer has a weight of {used.Max():G6}");
        }

        if (limits.MinWeight > 0 && used.Min() < limits.MinWeight - Slack)
        {
            return Invariant($"--min-weight {limits.MinWeight}: its answer has a weight of {used.Min():G6}");
        }

        var weights = estimate.Weights.Span;
        if (!limits.IsUniform && limits.StrayComponent(weights) is >= 0 and var stray)
        {
            return Invariant($"the bounds of {problem.NameOf(stray)}: its answer has a weight of {weights[stray]:G6}");
        }

        if (limits.BrokenRow(weights) is { } row)
        {
            string limit = row.Holdings is null ? $"the limits of {row.Name}" : "--max-turnover";
            return Invariant($"{limit}: its answer has a total of {row.ValueAt(weights):G6}");
        }

        return problem.Admits(estimate) ? null : "the minimum return";
    }
}
