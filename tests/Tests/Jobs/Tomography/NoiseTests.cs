using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SparseSimplex.Tests.Jobs.Tomography;

/// <summary>Scores, ranks and intervals, on simulated shots of known states.</summary>
public sealed class NoiseTests : IDisposable
{
    private const int Shots = 1000;

    private readonly Folder folder = new();

    public static MatrixTheoryData<string, int, string> Families =>
        new(["pure", "nearly pure", "mixed", "ghz"], [2, 3], ["mle", "erm"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Even_counts_give_the_mixed_state_though_the_gradient_vanishes_there()
    {
        string counts = folder.Write(
            "even.csv",
            "basis,outcome,count\nX,0,500\nX,1,500\nY,0,500\nY,1,500\nZ,0,500\nZ,1,500\n"
        );
        var fit = Tool.Json("tomography", counts, "--estimator", "neg-l2");
        Assert.Equal(0.5, fit.Number("purity"), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void The_interval_covers_the_true_fidelity(string family, int qubits, string estimator)
    {
        int trials = Repository.Seeds(usually: 3),
            covered = 0;
        double width = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            var target = family == "ghz" ? Lab.Ghz(qubits) : random.State(1 << qubits, 1).Dense();
            var truth = family switch
            {
                "nearly pure" => Lab.WithWhiteNoise(target, 0.03),
                "mixed" => (target + random.State(1 << qubits, 1 << qubits).Dense()) / 2,
                _ => target,
            };
            var fit = Fit(
                new Lab(truth, random).Counts(Shots),
                target,
                "--estimator",
                estimator,
                "--bootstrap",
                "40",
                "--seed",
                $"{seed}"
            );
            double[] ends = Interval(fit);
            double fidelity = (truth * target).Trace().Real;
            Assert.InRange(fit.Number("fidelity"), ends[0], ends[1]);
            covered += ends[0] <= fidelity + 1e-12 && fidelity <= ends[1] + 1e-12 ? 1 : 0;
            width += (ends[1] - ends[0]) / trials;
        }

        // Too few trials cannot show 90%. They can only fail to refute it.
        Assert.True(
            trials >= 200
                ? covered >= 0.9 * trials
                : Enumerable.Range(0, covered + 1).Sum(count => Binomial.PMF(0.9, trials, count)) > 0.01,
            $"{covered} of {trials}"
        );
        Assert.InRange(width, 0, 2 / Math.Sqrt(Shots));
        TestContext.Current.TestOutputHelper.WriteLine($"{covered} of {trials}, mean width {width:F4}");
    }

    [Fact]
    public void The_interval_corrects_a_rank_that_is_too_low_and_a_note_says_what_it_drops()
    {
        var fit = Fit(
            NoisyGhz().Counts(Shots),
            Lab.Ghz(2),
            "--estimator",
            "iht",
            "--max-rank",
            "1",
            "--bootstrap",
            "100"
        );
        Assert.InRange(fit.Number("fidelity"), 0.995, 1);
        Assert.InRange(Interval(fit)[0], 0.89, 0.925);
        Assert.Matches(@"Rank 1 drops \d\.\d% .* from 0\.9[123]\d to (0\.99\d|1\.000)", fit.Notes());
        Assert.DoesNotContain(
            "drops",
            Fit(NoisyGhz().Counts(20 * Shots), Lab.Ghz(2), "--estimator", "threshold").Notes()
        );
    }

    [Fact]
    public void The_interval_holds_where_few_shots_make_selection_drop_real_weight()
    {
        int trials = Repository.Seeds(usually: 12),
            covered = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            var target = random.State(4, 1).Dense();
            double[] ends = Interval(
                Fit(
                    new Lab(Lab.WithWhiteNoise(target, 0.1), random).Counts(100),
                    target,
                    "--estimator",
                    "threshold",
                    "--bootstrap",
                    "40"
                )
            );
            covered += ends[0] <= 0.925 && ends[1] >= 0.925 ? 1 : 0;
        }

        Assert.InRange(covered, 0.9 * trials, trials);
    }

    [Fact]
    public void A_least_eigenvalue_that_uneven_projectors_would_break_is_refused()
    {
        var state = (0.85 * Quantum.Kronecker("AL")) + (0.15 * Quantum.Kronecker("DR"));
        Tool.Refuses(
            [
                "tomography",
                folder.Write("p.csv", new Lab(state, new Random(1)).Projectors(100_000)),
                "--min-weight",
                "0.3",
            ],
            "--min-weight 0.3",
            "--max-rank"
        );
    }

    [Theory]
    [InlineData("--shots", "10000")]
    [InlineData("--sigma", "0.01")]
    public void A_complete_set_of_paulis_is_scored_and_selected_once_its_noise_is_known(string option, string value)
    {
        string data = NoisyGhz().Expectations(10_000);
        Assert.Equal(0.925, Fit(data, Lab.Ghz(2), "--estimator", "threshold", option, value).Number("fidelity"), 0.01);
        Assert.Equal(
            0.925,
            Fit(data, Lab.Ghz(2), "--estimator", "threshold", "--select", "cv", option, value).Number("fidelity"),
            0.01
        );

        // A fifth of the shots has five times the variance, and the fit on the rest adds a quarter of that.
        var scored = Fit(data, Lab.Ghz(2), "--compare", "erm,linear-inversion", option, value).Items("results");
        Assert.All(scored, result => Assert.InRange(result.Number("score"), 0.5 * 6.25e-4, 1.5 * 6.25e-4));
    }

    [Fact]
    public void Without_its_noise_a_complete_set_gets_no_guess()
    {
        string[] command =
        [
            "tomography",
            folder.Write("paulis.csv", NoisyGhz().Expectations(10_000)),
            "--target",
            "ghz",
        ];
        Tool.Refuses([.. command, "--estimator", "threshold"], "--shots", "--sigma");
        Tool.Refuses([.. command, "--bootstrap", "100"], "--shots", "--sigma");
        var compared = Tool.Run([.. command, "--compare", "erm,linear-inversion", "--json"]).Succeeded();
        Assert.Contains("For scores, give --shots", compared.Messages);
        Assert.All(JsonDocument.Parse(compared.Output).RootElement.Items("results"), result =>
            Assert.Equal(JsonValueKind.Null, result.GetProperty("score").ValueKind)
        );
    }

    [Fact]
    public void Frequencies_with_their_shots_are_counts()
    {
        string[] options = ["--estimator", "threshold", "--bootstrap", "40"];
        var counted = Fit(NoisyGhz().Counts(Shots), Lab.Ghz(2), options);
        var shared = Fit(NoisyGhz().Counts(Shots, divisor: Shots), Lab.Ghz(2), [.. options, "--shots", $"{Shots}"]);
        Assert.Equal(Interval(counted), Interval(shared));

        Tool.Refuses(["tomography", folder["data.csv"], "--target", "ghz", "--bootstrap", "40"], "--shots N");
        Tool.Refuses(
            ["tomography", folder.Write("counts.csv", NoisyGhz().Counts(Shots)), "--shots", "500"],
            "holds counts"
        );
    }

    [Fact]
    public void Projectors_get_scores_and_an_interval()
    {
        var results = Fit(NoisyGhz().Projectors(20_000), Lab.Ghz(2), "--compare", "mle,erm", "--bootstrap", "60")
            .Items("results");
        Assert.Equal(2, results.Length);
        Assert.All(results, result =>
        {
            Assert.True(result.Number("score") > 0);
            Assert.InRange(0.925, Interval(result)[0], Interval(result)[1]);
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Erm_converges_on_data_that_leave_the_state_undetermined(int qubits)
    {
        for (int seed = 0; seed < Repository.Seeds(usually: 60); seed++)
        {
            var random = new Random(seed);
            var truth = Lab.WithWhiteNoise(
                seed % 2 == 0 ? Lab.Ghz(qubits) : random.State(1 << qubits, 1).Dense(),
                0.03 * (seed % 3)
            );
            string[] words = Quantum.Words("IXYZ", qubits)[1..];
            random.Shuffle(words);
            words = words[..random.Next(2, words.Length)];
            double noise = Math.Pow(10, -random.Next(1, 5));
            double[] values = [.. words.Select(word => truth.Expect(word) + (noise * random.Normal()))];
            var fit = new MatrixProblem(Hosts.Default.Measurements.Paulis(words), values).Fit();
            Assert.True(fit.Status == FitStatus.Optimal, $"Seed {seed} ends with a gap of {fit.Gap}.");

            // At the optimum no eigenvalue of the gradient lies below its mean in the state.
            var state = fit.Estimate.Dense();
            var gradient = words
                .Select((word, i) => 2 * (state.Expect(word) - values[i]) / words.Length * Quantum.Kronecker(word))
                .Aggregate((sum, term) => sum + term);
            double lowest = gradient.Evd(Symmetricity.Hermitian).EigenValues.Min(value => value.Real);
            Assert.InRange(Math.Min((gradient * state).Trace().Real - lowest, fit.Objective), -1e-12, 1e-9);
        }
    }

    private static Lab NoisyGhz() => new(Lab.WithWhiteNoise(Lab.Ghz(2), 0.1), new Random(1));

    private static double[] Interval(JsonElement fit) =>
        [.. fit.Items("fidelity_interval").Select(end => end.GetDouble())];

    private JsonElement Fit(string data, Matrix<Complex> target, params string[] options) =>
        Tool.Json([
            "tomography",
            folder.Write("data.csv", data),
            "--target",
            folder.Write("target.csv", Lab.Text(target)),
            .. options,
        ]);
}
