namespace SparseSimplex.Tests.Fitting;

/// <summary>What a result says of itself: that it is optimal, that it is the only one, and what computed it.</summary>
public sealed class ClaimTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1e6, 1)]
    [InlineData(1e8, 1)]
    [InlineData(1e10, 1)]
    [InlineData(1e8, 0.4)]
    public void A_very_long_column_in_the_answer_does_not_hide_the_short_ones(double scale, double cap) =>
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 10)), seed =>
        {
            var (loss, plain) = WithLongColumn(scale, seed);
            var fit = new VectorProblem(loss) { Limits = new() { MaxWeight = cap } }.Fit();
            Assert.InRange(fit.Objective, 0, loss.Value(plain));
            if (cap == 1)
            {
                Check.Relative(new ExactQuadratic(loss).Minimum(), fit.Objective, 1e-3);
            }
        });

    [Fact]
    public void Nor_does_it_among_many_targets()
    {
        var (loss, _) = WithLongColumn(1e8, 1);
        string x = folder.Write(
            "x.csv",
            Enumerable.Range(0, 20).Select(i => Enumerable.Range(0, 8).Select(j => loss.Design[i, j]))
        );
        string y = folder.Write("y.csv", loss.Response.ToArray().Select(value => Enumerable.Repeat(value, 40)));
        var fit = Tool.Json("fit", "--design", x, "--response", y);
        Check.Relative(new ExactQuadratic(loss).Minimum(), fit.Number("objective"), 1e-3);
    }

    [Fact]
    public void Under_rows_such_a_fit_is_right_or_says_that_it_may_not_be() =>
        Assert.All(Enumerable.Range(0, Repository.Seeds(usually: 10)), seed =>
        {
            var (loss, plain) = WithLongColumn(1e8, seed);
            var limits = new WeightLimits
            {
                Rows = [new("group", new double[] { 0, 0, 0, 1, 1, 1, 1, 1 }) { Max = 0.001 }],
            };
            var fit = new VectorProblem(loss) { Limits = limits }.Fit();
            Assert.True(
                fit.Objective <= loss.Value(plain) || fit.Notes.Any(note => note.Contains("rounding may then hide"))
            );
        });

    [Fact]
    public void The_search_for_other_answers_ends_among_nearly_dependent_columns()
    {
        var random = new Random(5);
        var decays = Sample.Matrix(200, 400, (i, j) => Math.Exp(-i / 199.0 * Math.Pow(10, (5.0 * j / 399) - 2)));
        for (int trial = 0; trial < 20; trial++)
        {
            double[] clean = decays.Times(random.SparseWeights(400, 5));
            var loss = new SquaredLoss(decays, Array.ConvertAll(clean, value => value + (1e-6 * random.Normal())));
            var fit = new VectorProblem(loss) { Limits = new() { MaxWeight = 0.3 } }.Fit();
            Check.Stationary(fit.Weights.ToArray(), Check.Gradient(loss, fit.Weights.ToArray()), 1e-9, cap: 0.3);
        }
    }

    [Theory]
    [InlineData(1e34)]
    [InlineData(-1e34)]
    [InlineData(1e12)]
    public void One_huge_cell_excuses_no_gap_for_one_target_or_many(double cell)
    {
        var random = new Random(1);
        var plain = random.Gaussian(20, 5);
        var design = Sample.Matrix(20, 5, (i, j) => (i, j) == (3, 2) ? cell : plain[i, j]);
        double[][] targets =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(_ =>
                    plain.Times(random.SparseWeights(5, 4)).Select(value => value + (0.1 * random.Normal())).ToArray()
                ),
        ];
        double[] lowest = [.. targets.Select(target => new ExactQuadratic(new SquaredLoss(design, target)).Minimum())];
        string x = folder.Write(
            "x.csv",
            Enumerable.Range(0, 20).Select(i => Enumerable.Range(0, 5).Select(j => design[i, j]))
        );

        foreach (int count in (int[])[1, 8])
        {
            string y = folder.Write(
                "y.csv",
                Enumerable.Range(0, 20).Select(i => targets[..count].Select(target => target[i]))
            );
            var fit = Tool.Json("fit", "--design", x, "--response", y);
            Assert.Equal("optimal", fit.Text("status"));
            Check.Relative(lowest[..count].Average(), fit.Number("objective"), 1e-9);
            Assert.InRange(fit.Number("gap"), 0, 1e-9 * lowest.Max());
            Assert.Equal(Math.Abs(cell) > 1e15, fit.Notes().Contains("row 4, column 3"));
        }
    }

    [Theory]
    [InlineData("0,1,2", 1, true)]
    [InlineData("0,1,2", 0.5, true)]
    [InlineData("1,2,3", 1, false)]
    [InlineData("1,1,3", 1, true)]
    [InlineData("0,2,5", 0.5, false)]
    [InlineData("0,2,2", 0.5, true)]
    public void A_tie_gets_a_note_exactly_when_other_weights_fit_as_well(string levels, double cap, bool isTied)
    {
        // Each column is a constant, and the target is one.
        string table = folder.Write("t.csv", $"a,b,c,y\n{levels},1\n{levels},1\n");
        Assert.Equal(
            isTied,
            Tool.Json("fit", table, "--target", "y", "--max-weight", $"{cap}").Notes().Contains("not unique")
        );
    }

    [Fact]
    public void An_exact_fit_is_called_one_of_many_exactly_when_a_linear_program_finds_another()
    {
        var seen = new HashSet<bool>();
        for (int seed = 0; seed < 30; seed++)
        {
            var loss = new Random(seed).Regression(8, 40, 1 + (seed % 4), 0).Loss;
            var fit = new VectorProblem(loss).Fit();
            var matrix = Sample.Matrix(9, 40, (i, j) => i < 8 ? loss.Design[i, j] : 1);
            (double, double)[] rows = [.. loss.Response.ToArray().Append(1).Select(value => (value, value))];
            double[] offSupport = [.. fit.Weights.ToArray().Select(weight => weight < 1e-12 ? -1.0 : 0)];
            var (status, objective) = Numerics.Linear.LinearProgramTests.OrTools(
                matrix,
                rows,
                [.. offSupport.Select(_ => (0.0, 1.0))],
                offSupport
            );
            bool hasOther = objective < -1e-7;

            Assert.Equal(LinearStatus.Optimal, status);

            Assert.Equal((seed, hasOther), (seed, fit.Notes.Any(note => note.Contains("not unique"))));
            seen.Add(hasOther);
        }

        Assert.Equal(2, seen.Count);
    }

    [Theory]
    [InlineData("0.01,0.03,0.03", true)]
    [InlineData("0.01,0.03,0.02", false)]
    public void Under_a_least_return_twins_tie_only_if_their_returns_do(string means, bool isTied)
    {
        string covariance = folder.Write("c.csv", "1,0,0\n0,4,4\n0,4,4\n");
        var fit = Tool.Json(
            "portfolio",
            "--covariance",
            covariance,
            "--mean",
            folder.Write("m.csv", means),
            "--min-return",
            "0.02"
        );
        Assert.Equal(isTied, fit.Notes().Contains("not unique"));
    }

    [Fact]
    public void A_limit_on_the_size_excuses_only_what_it_causes()
    {
        var loss = new Random(1).Regression(60, 12, 4, 0.001).Loss;
        bool Warns(int most, string estimator, params string[] settings) =>
            new VectorProblem(loss) { Limits = new WeightLimits { MaxNonzero = most } }
                .Fit(estimator, settings)
                .Notes.Any(note => note.Contains("far worse"));
        Assert.True(Warns(8, "iht", "sparsity=1"));
        Assert.False(Warns(1, "best-subset"));
    }

    [Fact]
    public void Columns_of_very_unequal_length_get_a_gap_that_bounds_the_risk()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var design = Sample.Matrix(60, 8, (_, j) => Math.Pow(10, (2 * j) - 6) * random.Normal());
            double[] response =
            [
                .. design
                    .Times([0.3, 0.3, 0.2, 0.1, 0.1 - 1e-3, 0, 0, 1e-3])
                    .Select(value => value + (0.05 * random.Normal())),
            ];
            var fit = new VectorProblem(new SquaredLoss(design, response)).Fit();
            Assert.Equal(FitStatus.Optimal, fit.Status);

            // The longest column's gradient rounds at more than the whole risk, so the plain gap would say nothing.
            Assert.InRange(fit.Gap, 0, fit.Objective / 2);
        }
    }

    [Theory]
    [ClassData(typeof(Backends))]
    public void A_result_says_whether_the_backend_computed_any_of_it(string backend)
    {
        _ = Hosts.On(backend);
        string[] small = ["fit", Repository.Example("synthetic-blend.csv"), "--target", "y", "--blas", backend];
        string[] state =
        [
            "tomography",
            Repository.Example("synthetic-paulis.csv"),
            "--blas",
            backend,
            "--time-limit",
            "60",
        ];
        static bool Used(string[] command) =>
            Tool.Json(command).GetProperty("backend").GetProperty("used").GetBoolean();

        Assert.Equal((true, backend == "managed"), (Used(state), Used(small)));
        Assert.Equal(backend != "managed", Tool.Run(small).Output.Contains("was not needed"));
    }

    private static (SquaredLoss Loss, double[] Truth) WithLongColumn(double scale, int seed)
    {
        var random = new Random(seed);
        var plain = random.Gaussian(20, 8);
        var design = Sample.Matrix(20, 8, (i, j) => plain[i, j] * (j == 0 ? scale : 1));
        double[] truth = [0.35, 0.35, 0.3, 0, 0, 0, 0, 0];
        return (
            new SquaredLoss(design, Array.ConvertAll(design.Times(truth), value => value + (0.01 * random.Normal()))),
            truth
        );
    }
}
