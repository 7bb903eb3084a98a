using MathNet.Numerics.LinearAlgebra;
using SparseSimplex.Numerics.Paths;

namespace SparseSimplex.Tests.Paths;

public sealed class SelectionTests
{
    [Fact]
    public void Ric_equals_least_squares_by_qr_plus_its_price()
    {
        var random = new Random(1);
        var loss = random.Regression(30, 50, 4, 0.2).Loss.Map(value => value + 100);
        int[][] supports = [.. Enumerable.Range(1, 35).Select(size => random.GetItems([.. Enumerable.Range(0, 50)], 2 * size).Distinct().Take(size).Order().ToArray())];
        double Expected(int[] support)
        {
            var x = Matrix<double>.Build.Dense(30, support.Length, (i, j) => loss.Design[i, support[j]]);
            var y = Vector<double>.Build.Dense(loss.Response.ToArray());
            return (Math.Pow(((x * x.QR().Solve(y)) - y).L2Norm(), 2) / 30) + (2 * 0.04 * Math.Log(50) * support.Length / 30);
        }

        double[] scores = RiskInflation.Score(loss, 0.2, supports, Hosts.Default.Algebra);
        Check.Close(supports.Where(support => support.Length < 30).Select(Expected), scores.Where(double.IsFinite), 1e-9);
    }

    [Theory]
    [InlineData("threshold", null)]
    [InlineData("threshold", Selection.Holdout)]
    [InlineData("threshold", Selection.CrossValidation)]
    [InlineData("neg-l2", null)]
    [InlineData("neg-l2", Selection.Holdout)]
    [InlineData("neg-l2", Selection.CrossValidation)]
    public void Selection_keeps_the_true_support_drops_most_of_the_rest_and_refits(string estimator, Selection? rule)
    {
        int extra = 0, extraOfErm = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var (loss, truth) = new Random(seed).Regression(120, 200, 6, 0.03);
            var fit = Hosts.Default.Fit(new VectorProblem(loss), estimator, new FitOptions { Selection = rule, Cancellation = TestContext.Current.CancellationToken });
            int[] support = fit.Estimate.Support();
            double[] weights = fit.Weights.ToArray(), gradient = Check.Gradient(loss, weights);
            Assert.All(Enumerable.Range(0, 200).Where(j => truth[j] > 0), j => Assert.Contains(j, support));
            Check.Stationary([.. support.Select(j => weights[j])], [.. support.Select(j => gradient[j])], 1e-12);
            (extra, extraOfErm) = (extra + support.Length - 6, extraOfErm + new VectorProblem(loss).Fit().Estimate.Nonzero - 6);
        }

        Assert.InRange(extra, 0, extraOfErm / 4);
    }

    [Fact]
    public void The_estimate_of_sigma_is_centred_on_the_truth()
    {
        double mean = Enumerable.Range(0, 30).Average(seed => new VectorProblem(new Random(seed).Regression(150, 300, 10, 0.05).Loss).Fit("threshold").Estimate.Tuning["sigma"]);
        Assert.InRange(mean, 0.045, 0.055);
    }

    [Fact]
    public void Data_that_hide_their_noise_are_selected_by_cross_validation_with_a_note()
    {
        var fit = new VectorProblem(new Random(2).Regression(15, 400, 8, 0.1).Loss).Fit("neg-l2");
        Assert.Contains(fit.Notes, note => note.Contains("cross-validation"));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(23)]
    [InlineData(208)]
    public void Folds_never_score_on_a_fitted_row_and_time_series_only_on_later_ones(int rows)
    {
        var loss = new Random(3).Regression(rows, 3, 2, 1).Loss;
        var shuffled = RowSplit.Folds(new VectorProblem(loss), 7);
        Assert.Equal(Enumerable.Range(0, rows), shuffled.SelectMany(fold => fold.Scoring).Order());
        Assert.All(shuffled, fold => Assert.Equal(Enumerable.Range(0, rows), fold.Training.Concat(fold.Scoring).Order()));

        var series = new VectorProblem(loss) { InTimeOrder = true };
        Assert.All(RowSplit.Folds(series, 7).Append(RowSplit.Holdout(series, 7)), fold =>
            Assert.True(fold.Training.Length >= 2 && fold.Scoring.Length >= 2 && fold.Training.Max() < fold.Scoring.Min()));
    }
}
