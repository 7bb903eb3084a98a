namespace SparseSimplex.Tests.Plugins;

public sealed class ContractTests
{
    private static readonly IModelSelector Selector = Hosts.Default.GetService<IModelSelector>();

    [Fact]
    public void With_keeps_to_a_parameters_range()
    {
        var list = Parameter.NumberList("costs", 0, 1, "");
        var count = Parameter.OptionalCount("size", 1, 9, "");
        Assert.Throws<ArgumentOutOfRangeException>(() => Settings.Defaults.With(count, 10));
        Assert.Throws<ArgumentOutOfRangeException>(() => Settings.Defaults.With(PathParameters.Lambda, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Settings.Defaults.With(list, [0.5, 2]));
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            Settings.Defaults.With(Parameter.Choice("step", ["a", "b"], ""), "c")
        );
        Assert.Equal([0.1, 1.0 / 3], Settings.Defaults.With(list, [0.1, 1.0 / 3]).Get(list));
        Assert.Null(Settings.Defaults.With(count, 3).With(count, null).Get(count));
    }

    [Fact]
    public void Meeting_the_limits_is_a_projection_that_never_sees_the_loss()
    {
        var loss = new Random(1).Regression(20, 5, 2, 0.1).Loss;
        var given = new Estimate((double[])[0.05, 0.55, 0.3, 0.1, 0], FitStatus.Stationary);
        double[] Under(WeightLimits limits, LinearFloor floor = null) =>
            Selector.MeetLimits(new VectorProblem(loss) { Limits = limits, Floor = floor }, given).Weights.ToArray();

        Assert.Same(given, Selector.MeetLimits(new VectorProblem(loss), given));
        Check.Close([0, 0.625, 0.375, 0, 0], Under(new() { MaxNonzero = 2 }), 1e-14);
        Check.Close([0.1, 0.4, 0.35, 0.15, 0], Under(new() { MaxWeight = 0.4 }), 1e-14);
        Check.Close([0, 0.55, 0.3, 0.15, 0], Under(new() { MinWeight = 0.15 }), 1e-14);
        Check.Close([0, 0.5, 0.5, 0, 0], Under(new() { MaxNonzero = 2 }, new((double[])[0, 0, 1, 0, 0], 0.5)), 1e-12);
        Assert.Throws<DeclinedException>(() => Under(new() { MaxNonzero = 2 }, new((double[])[0, 0, 0, 0, 1], 0.5)));
    }

    [Fact]
    public void An_estimator_that_swaps_in_its_own_loss_is_refitted_by_that()
    {
        var (data, truth) = new Random(1).Regression(60, 10, 3, 0);
        var spoilt = data.WithOutliers(new Random(1), 50);
        var own = new VectorProblem(spoilt) { Limits = new() { MaxNonzero = 3 } }.WithLoss(
            Pointwise.Loss("quantile", spoilt)
        );
        Check.Close(
            truth,
            Selector.Refit(own, new FitContext(), new Estimate(truth, FitStatus.Stationary)).Weights.ToArray(),
            1e-12
        );
    }

    [Fact]
    public void A_plugin_keeps_an_id_that_a_later_release_bundles()
    {
        using var host = new SimplexHost();
        host.Register(new Mine("frank-wolfe"));
        Assert.Equal("Mine", Assert.Single(host.Estimators, estimator => estimator.Id == "frank-wolfe").Description);
        Assert.Throws<PluginException>(() => host.Register(new Mine("frank-wolfe")));
        Assert.Throws<PluginException>(() => host.Register(new Mine("erm")));
    }

    [Fact]
    public void Satellite_folders_are_no_broken_plugins_and_every_kind_is_listed()
    {
        using var folder = new Folder();
        string satellite = Directory.GetFiles(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../../sdk"),
            "FSharp.Core.resources.dll",
            SearchOption.AllDirectories
        )[0];
        folder.Write("de/FSharp.Core.resources.dll", File.ReadAllBytes(satellite));
        folder.Write("Discoveries.dll", File.ReadAllBytes(Repository.Built("examples/Discoveries", "Discoveries.dll")));
        var list = Tool.Json("plugins", "list", "--plugins", folder.Root);
        Assert.Empty(list.Items("errors"));
        Assert.Equal(
            ["downside", "huber", "logistic", "poisson", "quantile", "squared"],
            list.Items("losses").Select(loss => loss.Text("id")).Order()
        );
        Assert.False(
            list.Items("metrics")
                .Single(metric => metric.Text("id") == "false-discoveries")
                .GetProperty("higher_is_better")
                .GetBoolean()
        );
    }

    private sealed class Mine(string id) : IEstimator<VectorProblem>
    {
        public string Id => id;

        public string Description => "Mine";

        public Estimate Fit(VectorProblem problem, FitContext context) =>
            throw new DeclinedException("it only holds an id");
    }
}
