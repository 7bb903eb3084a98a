namespace SparseSimplex.Tests.Estimators;

public sealed class BaselineTests
{
    [Fact]
    public void Frank_wolfe_takes_the_textbook_steps()
    {
        var loss = new Random(1).Regression(30, 12, 4, 0.1).Loss;
        double[] weights = [.. Enumerable.Repeat(1.0 / 12, 12)];
        for (int k = 0; k < 7; k++)
        {
            double[] gradient = Check.Gradient(loss, weights);
            int best = Array.IndexOf(gradient, gradient.Min());
            weights = [.. weights.Select((weight, j) => weight + (2.0 / (k + 2) * ((j == best ? 1 : 0) - weight)))];
        }

        var fit = new VectorProblem(loss).Fit("frank-wolfe", "iterations=7");
        Check.Close(weights, fit.Weights.ToArray(), 1e-14);
        Assert.Equal(FitStatus.Limit, fit.Status);
    }

    [Theory]
    [InlineData("squared", 1)]
    [InlineData("portfolio", 0.2)]
    [InlineData("mixture", 1)]
    [InlineData("logistic", 0.4)]
    public void Accelerated_gradient_reaches_the_proved_minimum(string type, double cap)
    {
        var problem = new VectorProblem(Unfriendly.Loss(type, "plain", new Random(2), 40, 15))
        {
            Limits = new() { MaxWeight = cap },
        };
        var fit = problem.Fit("apg", "tolerance=0");
        Assert.Equal(FitStatus.Optimal, fit.Status);
        Check.Relative(problem.Fit().Objective, fit.Objective, 1e-9);
    }

    [Theory]
    [InlineData("apg")]
    [InlineData("frank-wolfe")]
    public void On_unfriendly_data_an_answer_is_within_its_gap_and_any_shortfall_has_a_note(string estimator) =>
        Assert.All(
            Unfriendly.Kinds.SelectMany(kind =>
                ((string[])["squared", "mixture", "logistic"]).Select(type => (kind, type))
            ),
            sample =>
            {
                var problem = new VectorProblem(Unfriendly.Loss(sample.type, sample.kind, new Random(1), 20, 8));
                var fit = problem.Fit(estimator, "iterations=500");
                Assert.True(fit.Objective - fit.Gap <= problem.Fit().Objective + (1e-9 * Math.Abs(fit.Objective)));
                Assert.True(fit.Status == FitStatus.Optimal || fit.Notes.Count > 0);
            }
        );
}
