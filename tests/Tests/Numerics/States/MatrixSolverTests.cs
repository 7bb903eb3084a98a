using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparseSimplex.Numerics.Splits;
using SparseSimplex.Numerics.States;

namespace SparseSimplex.Tests.Numerics.States;

public sealed class MatrixSolverTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(6)]
    [InlineData(48)]
    public void Denoising_meets_the_closed_form_of_the_proposition(int size)
    {
        var random = new Random(size);
        var entries = Hosts.Default.Measurements.SymmetricEntries(size);
        double[] data =
        [
            .. entries
                .Apply(random.State(size, 3, isReal: true))
                .Select(value => value + (0.05 * random.Normal() / Math.Sqrt(size))),
        ];
        var noisy = Matrix<Complex>.Build.Dense(size, size);
        entries.Adjoint(data, new(noisy.AsColumnMajorArray(), size, size));
        var spectrum = noisy.Real().Evd(Symmetricity.Symmetric);
        foreach (double share in (double[])[0, 0.2, 0.7, 1.5])
        {
            double[] values = [.. spectrum.EigenValues.Select(value => value.Real)];
            values =
                share < 1
                    ? Check.Projection([.. values.Select(value => value / (1 - share))])
                    : [.. values.Select(value => value == values.Max() ? 1.0 : 0)];
            var expected =
                spectrum.EigenVectors
                * Matrix<double>.Build.DenseOfDiagonalArray(values)
                * spectrum.EigenVectors.Transpose();
            var fit = new MatrixProblem(entries, data).Fit(
                "neg-l2",
                $"lambda={share / entries.Count:R}",
                "refit=false"
            );

            // Above dimension 32 a local solution stops at 1e-4 of the noise.
            Assert.InRange((fit.Estimate.Dense() - expected.ToComplex()).FrobeniusNorm(), 0, size <= 32 ? 1e-8 : 1e-3);
            Assert.Equal(values.Count(value => value > 1e-15), fit.Estimate.Nonzero);
        }
    }

    [Theory]
    [InlineData(3, 50)]
    [InlineData(7, 2500)]
    [InlineData(9, 9000)]
    public void The_gap_of_erm_is_confirmed_by_a_full_eigendecomposition(int qubits, int count)
    {
        var (problem, _) = Study(qubits, 1, count, 0.1, 1);
        var fit = problem.Fit();
        int size = 1 << qubits;
        double[] values = problem.Measurements.Apply(fit.Estimate),
            slopes = [.. values.Zip(problem.Response.ToArray(), (a, b) => 2 * (a - b) / count)],
            eigenvalues = new double[size];
        var gradient = new Complex[size * size];
        problem.Measurements.Adjoint(slopes, new(gradient, size, size));
        Hosts.Default.Algebra.Eigendecompose(new MatrixSpan<Complex>(gradient, size, size), eigenvalues);

        Assert.Equal(FitStatus.Optimal, fit.Status);
        Assert.InRange(slopes.Zip(values, (a, b) => a * b).Sum() - eigenvalues[0], -1e-15, fit.Gap + 1e-15);
        Assert.InRange(fit.Gap, 0, 1e-9 * fit.Objective);
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(32, 100_000)]
    public void The_greatest_likelihood_is_a_fixed_point_of_r_rho_r(int rank, int shots)
    {
        var random = new Random(rank);
        var bases = Hosts.Default.Measurements.Bases(Quantum.Words("XYZ", 5));
        double[] counts = Resampling.Counts(
            [.. bases.Apply(random.State(32, rank)).Select(chance => shots * chance)],
            32,
            random
        );
        var problem = MatrixProblem.FromCounts(bases, counts, 243);
        var fit = problem.Fit("mle");
        var ratios = Matrix<Complex>.Build.Dense(32, 32);
        bases.Adjoint(
            [
                .. problem
                    .Measurements.Apply(fit.Estimate)
                    .Zip(counts, (chance, count) => count == 0 ? 0 : count / (243.0 * shots * chance)),
            ],
            new(ratios.AsColumnMajorArray(), 32, 32)
        );

        Assert.Equal(FitStatus.Optimal, fit.Status);
        Assert.InRange(((ratios * fit.Estimate.Dense()) - fit.Estimate.Dense()).FrobeniusNorm(), 0, 1e-8);
        Assert.InRange(ratios.L2Norm(), 1 - 1e-12, 1 + 1e-8);
    }

    [Fact]
    public void Without_noise_neg_l2_is_exact_from_measurements_too_few_for_erm()
    {
        foreach (double oversampling in (double[])[2.5, 3])
        {
            var (problem, truth) = Study(7, 2, (int)(oversampling * 255), 0, 1);
            Assert.InRange(problem.Fit("neg-l2").Estimate.Distance(truth), 0, 1e-6);
            Assert.InRange(problem.Fit("erm").Estimate.Distance(truth), 0.1, 2);
        }
    }

    [Fact]
    public void An_exact_fit_is_refused_for_noise_but_not_where_erm_converges_slowly()
    {
        var (problem, truth) = Study(7, 1, (int)(4.5 * 128), 0, 1);
        Assert.InRange(problem.Fit("neg-l2").Estimate.Distance(truth), 0, 1e-6);
        var noisy = Study(4, 2, 200, 0.1, 1).Item1;
        Assert.Throws<DeclinedException>(() =>
            new MatrixProblem(noisy.Measurements, noisy.Response) { Sigma = 0 }.Fit("neg-l2")
        );
    }

    [Fact]
    public void Near_the_threshold_a_creep_ends_at_the_exact_fit_of_low_rank()
    {
        var (problem, truth) = Study(7, 1, (int)(4.5 * 128), 0, 1);
        var fit = problem.Fit();
        Assert.Equal((FitStatus.Optimal, 1), (fit.Status, fit.Estimate.Nonzero));
        Assert.InRange(fit.Estimate.Distance(truth), 0, 1e-8);
    }

    [Fact]
    public void An_exact_fit_has_the_rank_of_the_truth()
    {
        var (problem, truth) = Study(4, 2, 150, 0, 2);
        var fit = problem.Fit();
        Assert.Equal((FitStatus.Optimal, 2), (fit.Status, fit.Estimate.Nonzero));
        Assert.InRange(fit.Estimate.Distance(truth), 0, 1e-8);
    }

    [Theory]
    [InlineData(2, 13, new[] { 0.067, 0.049, 0.045, 0.045 })]
    [InlineData(10, 32, new[] { 0.070, 0.058, 0.058, 0.056 })]
    public void The_noisy_study_meets_the_figures_of_a_separate_implementation(
        int rank,
        int rankOfErm,
        double[] references
    )
    {
        int count = (int)(3 * ((128 * rank) - (rank * (rank - 1) / 2)) * Math.Log(128.0 / rank));
        foreach (var (id, reference) in ((string[])["erm", "threshold", "neg-l2", "iht"]).Zip(references))
        {
            var (problem, truth) = Study(7, rank, count, 0.1, 3);
            var estimate = Hosts.Default.Fit(problem, id, new FitOptions { Truth = truth }).Estimate;
            output.WriteLine(
                $"r {rank} {id}: {estimate.Distance(truth):F3} at rank {estimate.Nonzero}, against {reference}"
            );

            // An error with 2mr degrees of freedom varies by 1/√(4mr) of itself, on both sides; this allows three times that.
            Assert.Equal(reference, estimate.Distance(truth), 0.0005 + (3 * reference / Math.Sqrt(2 * 128 * rank)));
            Assert.InRange(estimate.Nonzero, id == "erm" ? rankOfErm - 2 : rank, id == "erm" ? rankOfErm + 2 : rank);
        }
    }

    [Fact]
    public void Sigma_is_estimated_from_the_residual()
    {
        var (problem, _) = Study(6, 2, 1500, 0.1, 4);
        Assert.InRange(
            new MatrixProblem(problem.Measurements, problem.Response).Fit("threshold").Estimate.Tuning["sigma"],
            0.088,
            0.112
        );
    }

    [Theory]
    [InlineData("feasible")]
    [InlineData("neg-l2-dantzig")]
    public void A_point_of_the_dantzig_set_has_a_small_gradient(string id)
    {
        var (problem, _) = Study(4, 2, 150, 0.1, 5);
        double Level(Estimate estimate)
        {
            var half = Matrix<Complex>.Build.Dense(16, 16);
            problem.Measurements.Adjoint(
                [.. problem.Measurements.Apply(estimate).Zip(problem.Response.ToArray(), (a, b) => (a - b) / 150)],
                new(half.AsColumnMajorArray(), 16, 16)
            );
            return half.L2Norm();
        }

        double lambda = 0.9 * Level(problem.Fit().Estimate);
        Assert.InRange(
            Level(
                problem.Fit(id, [$"lambda={lambda:R}", .. id == "feasible" ? [] : (string[])["refit=false"]]).Estimate
            ),
            0.99 * lambda,
            lambda * (1 + 1e-9)
        );
    }

    [Fact]
    public void With_all_paulis_the_nuclear_norm_penalty_shrinks_the_eigenvalues()
    {
        var paulis = Hosts.Default.Measurements.Paulis(Quantum.Words("IXYZ", 2), 2);
        var state = new Random(1).State(4, 4).WithWeights((double[])[0.6, 0.3, 0.06, 0.04]);
        var fit = new MatrixProblem(paulis, paulis.Apply(state)).Fit("l1-normalized", "lambda=0.1");
        Assert.InRange(fit.Estimate.Distance(state.WithWeights((double[])[5.0 / 7, 2.0 / 7, 0, 0])), 0, 1e-8);
    }

    private static (MatrixProblem Problem, Estimate Truth) Study(
        int qubits,
        int rank,
        int count,
        double sigma,
        int seed
    )
    {
        var random = new Random(seed);
        var truth = random.State(1 << qubits, rank, isReal: true);
        var paulis = Hosts.Default.Measurements.Paulis(
            RandomStates.PauliWords(qubits, count, random),
            Math.Sqrt(1 << qubits)
        );
        double[] exact = paulis.Apply(truth);
        return (
            new MatrixProblem(paulis, exact.Select(value => value + (sigma * random.Normal())).ToArray())
            {
                Sigma = sigma,
            },
            truth
        );
    }
}
