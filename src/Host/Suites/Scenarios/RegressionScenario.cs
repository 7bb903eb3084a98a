using SparseSimplex.Files.Tables;

namespace SparseSimplex.Suites.Scenarios;

/// <summary>A Gaussian design, with noise or without.</summary>
internal sealed class RegressionScenario(bool isNoisy) : IScenario
{
    /// <summary>Ten times the deviation of an entry of the design.</summary>
    private const double GrossError = 10;

    private static readonly Parameter<double?> Sigma = Parameter.OptionalNumber(
        "sigma",
        0,
        1e6,
        "The noise's standard deviation. Unset, 1/s."
    );

    private static readonly Parameter<double> Rho = Parameter.Number(
        "rho",
        1.7,
        0,
        100,
        "The smallest weight, as a multiple of the noise level."
    );

    private static readonly Parameter<double> Outliers = Parameter.Number(
        "outliers",
        0,
        0,
        1,
        "The share of responses with a gross error, of deviation 10."
    );

    private static readonly Parameter<int?> MaxNonzero = Parameter.OptionalCount(
        "max-nonzero",
        1,
        int.MaxValue,
        "At most this many weights."
    );

    public string Id => isNoisy ? "regression" : "compressed-sensing";

    public string Description =>
        isNoisy ? "A Gaussian design with Gaussian noise" : "Exact Gaussian measurements of sparse weights";

    public IReadOnlyList<Parameter> Parameters =>
        [
            SparseTruth.Components,
            SparseTruth.Nonzero,
            SparseTruth.Rows,
            .. isNoisy ? [Sigma, Rho, Outliers, MaxNonzero] : Array.Empty<Parameter>(),
        ];

    public Instance Generate(Settings cell, Random random)
    {
        int components = cell.Get(SparseTruth.Components);
        int nonzero = cell.Get(SparseTruth.Nonzero);
        int rows = cell.Get(SparseTruth.Rows);
        double sigma = isNoisy ? cell.Get(Sigma) ?? (1.0 / nonzero) : 0;
        Table.CheckSize("The design", (double)rows * components);
        var truth = SparseTruth.Draw(
            components,
            SparseTruth.Support(nonzero, components, random),
            cell.Get(Rho) * sigma * Math.Sqrt(2 * Math.Log(components) / rows),
            random
        );
        var design = new ColumnMatrix(rows, components, SparseTruth.AddNoise(new double[rows * components], 1, random));
        double[] response = SparseTruth.AddNoise(design.Combine(truth.Weights.Span), sigma, random);
        int outliers = (int)Math.Round(cell.Get(Outliers) * rows);
        for (int i = 0; i < outliers; i++)
        {
            response[i] += GrossError * random.NextNormal();
        }

        // With outliers, σ is not the noise that least squares would meet.
        return new Instance(
            new VectorProblem(new SquaredLoss(design, response))
            {
                Sigma = outliers == 0 ? sigma : null,
                Limits = new() { MaxNonzero = cell.Get(MaxNonzero) },
            }
        )
        {
            Truth = truth,
        };
    }
}
