using Google.OrTools.LinearSolver;

namespace SparseSimplex.Tests.Jobs.Portfolio;

/// <summary>A seeded market with limits, and a second solver for it: plain formulas and Kelley's method on GLOP.</summary>
internal sealed class Desk
{
    private const int Assets = 6;

    public Desk(int seed, PortfolioRisk risk, bool isLimited, bool isSparse)
    {
        var random = new Random(seed);
        double[] market = random.Normals(random.Next(25, 60));
        Returns = [.. Enumerable.Range(0, Assets).Select(_ => Asset(random, market))];
        Means = [.. Returns.Select(asset => asset.Average())];
        bool Maybe() => isLimited && random.Next(2) == 0;
        double[] group = [1, 1, 0, 0, 1, 0];
        var limits = new WeightLimits
        {
            MaxWeight = Maybe() ? 0.6 : 1,
            MaxNonzero = isSparse ? random.Next(2, 4) : null,
            MinWeight = isSparse && Maybe() ? 0.2 : 0,
            Bounds = Maybe() ? [new(0) { Min = 0.1 }, new(2) { Max = 0.3 }] : [],
            Rows = Maybe() ? [new("group", group) { Min = 0.3, Max = 0.7 }] : [],
        };
        Held = Maybe() ? [0.3, 0.1, 0, 0.4, 0, 0.2] : null;
        Request = new PortfolioRequest
        {
            Prices = DataSource.FromColumns(Returns),
            Returns = true,
            Risk = risk,
            Confidence = risk == PortfolioRisk.Cvar ? new[] { 0.8, 0.9, 0.95 }[seed % 3] : null,
            Limits = limits,
            Prove = isSparse,
            Holdings = Held,
            MaxTurnover = Held is null ? null : 0.35 + (0.2 * random.NextDouble()),
        };
    }

    public PortfolioRequest Request { get; }

    public double[][] Returns { get; }

    public double[] Means { get; }

    public double[] Held { get; }

    public double Mean(double[] weights) => Dot(Means, weights);

    /// <summary>The risk, and a subgradient.</summary>
    public (double Value, double[] Slope) Risk(double[] weights)
    {
        int periods = Returns[0].Length;
        double[] series =
        [
            .. Enumerable.Range(0, periods).Select(i => Returns.Select((asset, j) => asset[i] * weights[j]).Sum()),
        ];
        if (Request.Risk == PortfolioRisk.Cvar)
        {
            double tail = (1 - Request.Confidence.Value) * periods;
            var shares = new double[periods];
            foreach (var (rank, i) in Enumerable.Range(0, periods).OrderBy(i => series[i]).Index())
            {
                shares[i] = -Math.Clamp(tail - rank, 0, 1) / tail;
            }

            return (Dot(shares, series), [.. Returns.Select(asset => Dot(shares, asset))]);
        }

        bool isSemi = Request.Risk == PortfolioRisk.Semivariance;
        double[] deviations =
        [
            .. series.Select(value => value - Mean(weights)).Select(value => isSemi ? Math.Min(value, 0) : value),
        ];
        double divisor = isSemi ? periods : periods - 1;
        double Slope(double[] asset, int j) => 2 * (Dot(deviations, asset) - (Means[j] * deviations.Sum())) / divisor;
        return (Dot(deviations, deviations) / divisor, [.. Returns.Select(Slope)]);
    }

    /// <summary>The risk in the units of a return, which is convex too.</summary>
    public (double Value, double[] Slope) Size(double[] weights)
    {
        var (risk, slope) = Risk(weights);
        return Request.Risk == PortfolioRisk.Cvar
            ? (risk, slope)
            : (Math.Sqrt(risk), [.. slope.Select(entry => entry / (2 * Math.Sqrt(risk)))]);
    }

    public void AssertMet(double[] weights)
    {
        Polyhedron.AssertMet(Frame(Request.Limits, null), weights);
        if (Held is not null)
        {
            Assert.InRange(
                weights.Zip(Held, (own, held) => Math.Abs(own - held)).Sum() / 2,
                0,
                Request.MaxTurnover.Value + 1e-10
            );
        }
    }

    /// <summary>No weights within the limits, and with at least a return, have convex(β) − tau × return below a level.</summary>
    public void AssertNoneBelow(
        double level,
        Func<double[], (double Value, double[] Slope)> convex,
        double tau,
        double[] start,
        double? least = null
    )
    {
        var limits = Request.Limits;
        foreach (
            int[] support in limits.IsConvex
                ?
                [
                    [.. Enumerable.Range(0, Assets)],
                ]
                : Check.Subsets(Assets, limits.MaxNonzero.Value)
        )
        {
            using var solver = Polyhedron.Glop();
            var weights = Polyhedron.Weights(solver, Frame(limits, least));
            foreach (var (j, weight) in weights.Index())
            {
                solver.Add(support.Contains(j) ? weight >= limits.MinWeight : weight <= 0);
            }

            if (Held is not null)
            {
                var changes = solver.MakeNumVarArray(Assets, 0, 1);
                foreach (var (j, change) in changes.Index())
                {
                    solver.Add(change >= weights[j] - Held[j]);
                    solver.Add(change >= Held[j] - weights[j]);
                }

                solver.Add(changes.Sum() <= 2 * Request.MaxTurnover.Value);
            }

            LinearExpr Weighted(double[] values) => weights.Select((weight, j) => values[j] * weight).ToArray().Sum();
            var top = solver.MakeNumVar(-100, 100, "top");
            solver.Minimize(top - (tau * Weighted(Means)));
            double[] at = start;
            for (int round = 0; ; round++)
            {
                var (value, slope) = convex(at);
                Assert.True(
                    round < 300 && (round == 0 || value - (tau * Mean(at)) >= level),
                    $"[{string.Join(", ", at)}] is better."
                );
                solver.Add(top - Weighted(slope) >= value - Dot(slope, at));
                if (solver.Solve() == Solver.ResultStatus.INFEASIBLE || solver.Objective().Value() >= level)
                {
                    break;
                }

                at = [.. weights.Select(weight => weight.SolutionValue())];
            }
        }
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private static double[] Asset(Random random, double[] market)
    {
        var (mean, exposure, own) = (
            0.01 * random.NextDouble(),
            0.04 * random.NextDouble(),
            0.02 + (0.04 * random.NextDouble())
        );
        return [.. market.Select(move => mean + (exposure * move) + (own * random.Normal()))];
    }

    private VectorProblem Frame(WeightLimits limits, double? least) =>
        new(new SquaredLoss(new ColumnMatrix(1, Assets, Means), new double[1]))
        {
            Limits = limits,
            Floor = least is { } floor ? new LinearFloor(Means, floor) : null,
        };
}
