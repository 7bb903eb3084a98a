// The code of docs/library.md. Run it from a folder that holds the examples folder.
using Library;
using SparseSimplex;

// A job
using var host = new SimplexHost();
var request = new PortfolioRequest { Prices = "examples/synthetic-prices.csv", Train = 104 };
var portfolio = host.Run(request with { Limits = new() { MaxNonzero = 5 } });
Console.WriteLine($"Volatility out of sample: {portfolio.Test!.Volatility:F4}");
portfolio.Save("weights.csv");

// Your own estimator in a comparison
host.Register(new Shortlist(host.GetService<ISimplexSolver>(), size: 5));
var comparison = host.Compare(request, ["erm", "neg-l2", "shortlist"]);
foreach (var result in comparison.Ranking)
{
    Console.WriteLine($"{result.Estimator}: {result.Score:G3}");
}

// Many targets from arrays
double[] grass = [0.1, 0.4, 0.1, 0.8];
double[] soil = [0.3, 0.3, 0.5, 0.6];
double[] pixels = [0.1, 0.4, 0.1, 0.8, 0.25, 0.325, 0.4, 0.65];
var scene = host.Run(
    new UnmixRequest
    {
        Cube = DataSource.FromCube(pixels, height: 1, width: 2, bands: 4),
        Library = DataSource.FromColumns([grass, soil], ["grass", "soil"]),
    }
);
Console.WriteLine($"Soil in the second pixel: {scene.WeightsAt(row: 0, column: 1).Span[1]:F2}");

// Progress and cancellation
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
var progress = new Progress<ProgressMessage>(Console.Error.WriteLine);
var density = host.Run(new DensityRequest { Sample = "examples/synthetic-sample.csv" }, progress, patience.Token);
Console.WriteLine($"Density at -2: {density.DensityAt(-2):F1}");

// A suite
host.RunSuite(
    new SuiteRequest
    {
        Suite = "examples/suite.yaml",
        Trials = 1,
        Estimators = ["erm", "shortlist"],
        Out = "mine",
    }
);
var study = host.ReadRuns(["mine"]).Studies[0];
Console.WriteLine($"{study.Name}: {study.Ranking.Count} estimators, ranked by {study.Metric}");

// Testing a plugin
var check = host.CheckPlugin(new Shortlist(host.GetService<ISimplexSolver>(), size: 5));
Console.WriteLine($"Keeps the contract: {check.Passed}");

// A problem of your own
var design = ColumnMatrix.FromRows([
    [1, 0, 2],
    [0, 1, 2],
    [1, 1, 0],
    [2, 0, 1],
]);
double[] response = [0.25, 0.75, 1, 0.5];
var fit = host.Fit(new VectorProblem(new SquaredLoss(design, response)), "neg-l2");
Console.WriteLine(string.Join(", ", fit.Weights.ToArray().Select(weight => Math.Round(weight, 6))));

double[] exposures = [0.5, 1.5, 0.2];
var limits = new WeightLimits
{
    MaxNonzero = 2,
    Bounds = [new WeightBound(0) { Max = 0.2 }],
    Rows = [new LinearLimit("exposure", exposures) { Max = 1 }],
};
var limited = new VectorProblem(new SquaredLoss(design, response)) { Limits = limits };
var best = host.Fit(limited, "best-subset", new FitOptions { Prove = true });
Console.WriteLine($"Proved: {best.Proved}. The exposure's price: {best.Binding[^1].Price:F4}");
