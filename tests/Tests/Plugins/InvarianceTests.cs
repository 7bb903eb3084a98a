namespace SparseSimplex.Tests.Plugins;

/// <summary>Properties that every bundled estimator must have.</summary>
public sealed class InvarianceTests
{
    public static TheoryData<string> Estimators =>
        [
            .. Hosts
                .Default.Catalog.For(new VectorProblem(Regression(0)))
                .Select(estimator => estimator.Id)
                .Where(id => id is not ("oracle" or "group")),
        ];

    [Theory]
    [MemberData(nameof(Estimators))]
    public void The_order_of_the_columns_does_not_matter(string estimator)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var loss = Regression(seed);
            int[] order = [.. Enumerable.Range(0, loss.Components)];
            new Random(seed).Shuffle(order);
            double[] weights = Weights(loss, estimator);
            Check.Close(order.Select(j => weights[j]), Weights(loss.Columns(order), estimator), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void The_scale_of_the_data_does_not_matter(string estimator)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var loss = Regression(seed);
            double scale = seed % 2 == 0 ? 1e-6 : 1e6;
            Check.Close(Weights(loss, estimator), Weights(loss.Map(value => value * scale), estimator), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void The_same_input_gives_the_same_bits_on_any_number_of_threads(string estimator)
    {
        using var serial = new SimplexHost(new HostOptions { Threads = 1 });
        var options = new FitOptions { Selection = Selection.CrossValidation, Seed = 3 };
        Assert.Equal(
            Hosts.Default.Fit(new VectorProblem(Regression(1)), estimator, options).Weights.ToArray(),
            serial.Fit(new VectorProblem(Regression(1)), estimator, options).Weights.ToArray()
        );
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void One_component_gets_weight_one(string estimator) =>
        Assert.Equal([1.0], Weights(new Random(1).Regression(20, 1, 1, 0.01).Loss, estimator));

    private static SquaredLoss Regression(int seed) => new Random(seed).Regression(50, 30, 5, 0.05).Loss;

    private static double[] Weights(Loss loss, string estimator) =>
        new VectorProblem(loss).Fit(estimator).Weights.ToArray();
}
