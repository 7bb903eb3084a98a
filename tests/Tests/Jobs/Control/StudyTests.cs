using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace SparseSimplex.Tests.Jobs.Control;

public sealed class StudyTests : IDisposable
{
    private const int Before = 20;
    private const int Periods = 24;
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void California_matches_the_published_weights_on_predictors()
    {
        string[] predictors =
        [
            "lnincome:1980..1988",
            "retprice:1980..1988",
            "age15to24:1980..1988",
            "beer:1984..1988",
            "cigsale:1975",
            "cigsale:1980",
            "cigsale:1988",
        ];
        var fit = Tool.Json([
            .. Published("smoking.csv", "state year cigsale California 1989"),
            .. predictors.SelectMany(own => new[] { "--predictor", own }),
        ]);
        string[] states = ["Utah", "Nevada", "Montana", "Colorado", "Connecticut"];
        Check.Close(
            [0.3351, 0.2356, 0.2019, 0.1595, 0.0679, -18.9816],
            [.. states.Select(state => fit.Number("weights", state)), fit.Number("effect")],
            5e-5
        );
        Check.Close(
            [58.45661, 1.0 / 39, 24.28],
            [19 * fit.Number("objective"), fit.Number("p_value"), fit.Items("balance")[3].Number("treated")],
            5e-6
        );
    }

    [Fact]
    public void California_has_the_exact_difference_in_differences()
    {
        var fit = Tool.Json([
            .. Published("california_prop99.csv", "State Year PacksPerCapita California 1989"),
            "--method",
            "sdid",
        ]);
        Check.Close([-15.605398, 10.22623], [fit.Number("effect"), fit.Number("zeta")], 5e-6);
        Check.Close([0.3665, 0.2065, 0.4271], Values(fit, "time_weights")[^3..], 5e-5);
    }

    [Fact]
    public void Kansas_has_the_published_conformal_p_values()
    {
        var fit = Tool.Json([.. Published("kansas.csv", "state year_qtr lngdpcapita Kansas 2012.25"), "--conformal"]);
        Assert.Equal(-0.029435, fit.Number("effect"), 5e-7);
        Check.Close(
            [0.111, 0.022, 0.044, 0.111],
            fit.Items("path")[89..93].Select(period => period.Number("p_value")),
            5e-4
        );
    }

    [Fact]
    public void The_weights_are_nearest_under_their_importance_and_no_other_on_a_grid_fits_better()
    {
        for (int seed = 0; seed < Repository.Seeds(4); seed++)
        {
            var outcomes = Outcomes(seed, 7);
            outcomes[0] = [.. outcomes[0].Select((value, t) => t == 3 ? value + 15 : value)];
            var fit = Fit(outcomes, "--predictor y:3 --predictor y:5..9 --predictor y:18");
            double[][] traits =
            [
                .. new[] { 3..4, 5..10, 18..19 }.Select(span =>
                    outcomes.Select(unit => unit[span].Average()).ToArray()
                ),
            ];
            SquaredLoss Distance(double[] importance)
            {
                double Cell(int k, int unit) =>
                    Math.Sqrt(importance[k]) * (traits[k][unit] - traits[k][0]) / traits[k].StandardDeviation();
                return new SquaredLoss(Sample.Matrix(3, 6, (k, j) => Cell(k, j + 1)), new double[3]);
            }

            var error = new SquaredLoss(
                Sample.Matrix(Before, 6, (t, j) => outcomes[j + 1][t]),
                outcomes[0].AsMemory(..Before)
            );
            var own = Distance(Values(fit, "predictor_weights"));
            Check.Stationary(
                fit.Weights(),
                Check.Gradient(own, fit.Weights()),
                1e-9 * own.Value(fit.Weights()) + 1e-15
            );
            Check.Relative(error.Value(fit.Weights()), fit.Number("objective"), 1e-12);
            var steps = Enumerable.Range(-8, 17).Select(step => Math.Pow(10, step / 2.0)).ToList();
            double lowest = steps
                .SelectMany(a =>
                    steps.Select(b => error.Value(new VectorProblem(Distance([1, a, b])).Fit().Weights.Span))
                )
                .Min();
            Assert.InRange(fit.Number("objective"), 0, lowest * (1 + 1e-6));
            Assert.Equal(
                fit.Weights(),
                Fit(outcomes, "--predictor y:3 --predictor y:5..9 --predictor y:18 --threads 1").Weights()
            );
        }
    }

    [Fact]
    public void Among_exact_matches_of_the_predictors_the_outcomes_decide()
    {
        var outcomes = Outcomes(1, 8);
        outcomes[0] = [.. outcomes[2].Zip(outcomes[5], (a, b) => (0.3 * a) + (0.7 * b))];
        var fit = Fit(outcomes, "--predictor y");
        Check.Close([0, 0.3, 0, 0, 0.7, 0, 0], fit.Weights(), 1e-10);
        Assert.Contains("match all predictors exactly", fit.Notes());
    }

    [Theory]
    [InlineData("--predictor y:2 --predictor y:9 --predictor y:12 --predictor y:19")]
    [InlineData("--method sdid")]
    public void A_count_limits_the_donors(string options) =>
        Assert.InRange(Fit(Outcomes(2, 8), options + " --max-nonzero 2").Number("nonzero"), 1, 2);

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    public void Both_sets_of_sdid_weights_meet_their_conditions_and_the_error_is_that_of_the_placebos(int units)
    {
        var outcomes = Outcomes(3, units);
        var fit = Fit(outcomes, "--method sdid");
        double sigma = outcomes[1..].SelectMany(unit => unit[1..Before].Zip(unit, (a, b) => a - b)).StandardDeviation();
        double[] Slopes(double[][] columns, double[] target, double[] weights, double ridge)
        {
            double[] residuals =
            [
                .. target.Select((value, i) => columns.Select((column, j) => weights[j] * column[i]).Sum() - value),
            ];
            return
            [
                .. columns.Select(
                    (column, j) =>
                        residuals.Select((own, i) => (own - residuals.Average()) * column[i]).Sum()
                        + (ridge * weights[j])
                ),
            ];
        }

        double[] omega = fit.Weights();
        double[] lambda = Values(fit, "time_weights");
        double[][] byPeriod =
        [
            .. Enumerable.Range(0, Before).Select(t => outcomes[1..].Select(unit => unit[t]).ToArray()),
        ];
        Check.Stationary(omega, Slopes(outcomes[1..], outcomes[0][..Before], omega, 2 * sigma * sigma * Before), 1e-9);
        Check.Stationary(
            lambda,
            Slopes(byPeriod, [.. outcomes[1..].Select(unit => unit[Before..].Average())], lambda, 0),
            1e-8
        );
        double[] gaps =
        [
            .. outcomes[0].Select((value, t) => value - omega.Select((weight, j) => weight * outcomes[j + 1][t]).Sum()),
        ];
        Assert.Equal(gaps[Before..].Average() - lambda.Zip(gaps, (a, b) => a * b).Sum(), fit.Number("effect"), 1e-11);
        if (units < Before)
        {
            var placebos = outcomes[1..]
                .Select(unit => Fit([unit, .. outcomes[1..].Except([unit])], "--method sdid").Number("effect"));
            Assert.Equal(placebos.PopulationStandardDeviation(), fit.Number("standard_error"), 1e-8);
        }
    }

    [Fact]
    public void Where_all_periods_would_do_the_ridge_weighs_them_alike()
    {
        double[] common = new Random(1).Normals(Periods);
        double[][] outcomes =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(unit =>
                    common.Select((value, t) => value + (unit * unit) + (unit == 0 && t >= Before ? 3 : 0)).ToArray()
                ),
        ];
        var fit = Fit(outcomes, "--method sdid");
        Check.Close(Enumerable.Repeat(1.0 / Before, Before), Values(fit, "time_weights"), 1e-9);
        Assert.Equal(3, fit.Number("effect"), 1e-12);
    }

    [Fact]
    public void Several_treated_units_are_their_mean_and_their_placebos_are_groups()
    {
        var outcomes = Outcomes(4, 8);
        var both = Fit(outcomes, "--treated u1");
        var mean = Fit(
            [
                [.. outcomes[0].Zip(outcomes[1], (a, b) => (a + b) / 2)],
                .. outcomes[2..],
            ],
            "--seed 0"
        );
        Check.Close([.. mean.Weights(), mean.Number("effect")], [.. both.Weights(), both.Number("effect")], 1e-11);

        // Six donors make 15 pairs.
        Assert.Equal(Math.Round(16 * both.Number("p_value")), 16 * both.Number("p_value"), 1e-12);
        Check.Relative(
            Math.Pow(2, 0.25) * Fit(outcomes[1..], "--method sdid").Number("zeta"),
            Fit(outcomes, "--treated u1 --method sdid").Number("zeta"),
            1e-12
        );
    }

    [Fact]
    public void With_one_donor_the_conformal_figures_are_ranks_of_the_gaps()
    {
        var outcomes = Outcomes(5, 2);
        double[] gaps = [.. outcomes[0].Zip(outcomes[1], (a, b) => a - b)];
        var fit = Fit(outcomes, $"--conformal --plot {folder["band.svg"]}");

        // Of 21 residuals, 3 make a share above 0.1: its own, and the two largest earlier ones.
        double reach = gaps[..Before].Select(Math.Abs).OrderDescending().ElementAt(1);
        foreach (var (t, period) in fit.Items("path").Index().Skip(Before))
        {
            double share = (1 + gaps[..Before].Count(gap => Math.Abs(gap) >= Math.Abs(gaps[t]))) / 21.0;
            Check.Close(
                [share, gaps[t] - reach, gaps[t] + reach],
                [period.Number("p_value"), period.Number("lower"), period.Number("upper")],
                1e-6
            );
        }

        double[] sums =
        [
            .. Enumerable
                .Range(0, Periods)
                .Select(shift => gaps.Concat(gaps).Skip(shift).Take(Periods - Before).Sum(Math.Abs)),
        ];
        Assert.Equal(sums.Count(sum => sum >= sums[Before]) / (double)Periods, fit.Number("conformal_p_value"), 1e-15);
        Assert.Contains("90% band", File.ReadAllText(folder["band.svg"]));
        Assert.Contains("have no ends", Fit(outcomes, "--conformal --confidence 0.99").Notes());
    }

    [Fact]
    public void Leaving_the_placebos_out_changes_no_weight()
    {
        var outcomes = Outcomes(2, 6);
        var (tested, alone) = (Fit(outcomes, "--seed 0"), Fit(outcomes, "--no-placebo"));
        Assert.Equal(tested.Weights(), alone.Weights());
        Assert.Equal((true, false), (tested.TryGetProperty("p_value", out _), alone.TryGetProperty("p_value", out _)));
    }

    [Fact]
    public void A_total_is_no_donor_though_one_of_its_parts_is_ignored()
    {
        var outcomes = Outcomes(3, 7);
        double[] total = [.. Enumerable.Range(0, Periods).Select(t => outcomes.Sum(unit => unit[t]))];
        Assert.Equal(Fit(outcomes, "--ignore u2").Weights(), Fit([.. outcomes, total], "--ignore u2").Weights());
    }

    [Theory]
    [InlineData("2020-02", 31, 59)]
    [InlineData("2020Q1", 0, 90)]
    [InlineData("2020-01-05..2020-03", 4, 90)]
    public void Among_days_a_month_or_a_quarter_takes_all_of_its_own(string span, int first, int last)
    {
        var rows = Enumerable
            .Range(0, 130)
            .Select(day => $"{new DateOnly(2020, 1, 1).AddDays(day):O},{day},{day % 7},{200 + (day % 5)}\n");
        string panel = folder.Write("days.csv", "day,a,b,c\n" + string.Concat(rows));
        var fit = Tool.Json([
            "control",
            panel,
            .. $"--outcome y --treated a --start 2020-05-01 --predictor y:{span}".Split(' '),
        ]);
        Assert.Equal((first + last) / 2.0, fit.Items("balance")[0].Number("treated"), 1e-12);
    }

    [Theory]
    [InlineData("--predictor z", "no column 'z', which --predictor names")]
    [InlineData("--predictor y:40..50", "takes in no period")]
    [InlineData("--predictor y:soon", "The period soon is not a time")]
    [InlineData("--predictor t", "the same for all units")]
    [InlineData("--predictor y --method sdid", "--predictor does not apply to --method sdid")]
    [InlineData("--predictor y --conformal", "--conformal does not apply with --predictor")]
    [InlineData("--predictor y --max-weight 0.5", "only the donors can be chosen")]
    [InlineData("--placebo --no-placebo", "--no-placebo does not apply with --placebo")]
    [InlineData("--confidence 0.8", "without --conformal")]
    [InlineData("--treated U0", "--treated names u0 twice")]
    public void What_makes_no_sense_is_refused(string options, string reason) =>
        Tool.Refuses(Command(Outcomes(1, 5), options), reason);

    private static double[] Values(JsonElement fit, string field) =>
        [.. fit.GetProperty(field).EnumerateObject().Select(entry => entry.Value.GetDouble())];

    private static string[] Published(string file, string names) =>
        [
            "control",
            Repository.Data($"control/{file}"),
            .. "--unit --time --outcome --treated --start"
                .Split(' ')
                .Zip(names.Split(' '))
                .SelectMany(pair => new[] { pair.First, pair.Second }),
        ];

    private static double[][] Outcomes(int seed, int units)
    {
        var random = new Random(seed);
        double[] trend = random.Normals(Periods);
        double[] Unit(double level, double exposure) =>
            [.. trend.Select(move => level + (exposure * move) + random.Normal())];
        return [.. Enumerable.Range(0, units).Select(_ => Unit(10 + (2 * random.Normal()), 2 * random.NextDouble()))];
    }

    private string[] Command(double[][] outcomes, string options)
    {
        var rows = outcomes.SelectMany(
            (unit, j) => unit.Select((value, t) => FormattableString.Invariant($"u{j},{t},{value}\n"))
        );
        return
        [
            "control",
            folder.Write("panel.csv", "unit,t,y\n" + string.Concat(rows)),
            .. $"--unit unit --time t --outcome y --treated u0 --start {Before} {options}".Split(' '),
        ];
    }

    private JsonElement Fit(double[][] outcomes, string options) => Tool.Json(Command(outcomes, options));
}
