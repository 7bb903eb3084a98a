namespace SparseSimplex.Tests.Support;

/// <summary>Seeded problems that mix losses and limits. Round limits make for degenerate vertices, and many conflict.</summary>
internal static class RandomLimits
{
    public static string[] Losses =>
        [
            "squared",
            "portfolio",
            "covariance",
            "squared",
            "portfolio",
            "mixture",
            "logistic",
            "huber",
            "quantile",
            "poisson",
            "downside",
        ];

    /// <summary>Often with fewer rows than columns, twin columns, an exact fit, or zeros that make a likelihood vanish.</summary>
    public static Loss Loss(string kind, Random random, int components)
    {
        int rows = random.Next(2) == 0 ? random.Next(3, components + 2) : random.Next(components, 3 * components);
        var data = random
            .Regression(rows, components, Math.Min(components, random.Next(2, 7)), random.Next(6) == 0 ? 0 : 0.3)
            .Loss;
        if (random.Next(4) == 0)
        {
            data = data.Columns([.. Enumerable.Range(0, components).Select(j => j % 4 == 3 ? j - 1 : j)]);
        }

        var sparse = Sample.Matrix(rows, components, (i, j) =>
            data.Design[i, j] < -0.6 && j != i % components ? 0 : Math.Exp(data.Design[i, j])
        );
        return kind switch
        {
            "squared" => data,
            "portfolio" => new MeanVarianceLoss(data.Design, random.Next(2)),
            "covariance" => data.ToQuadratic(Hosts.Default.Algebra),
            "mixture" => new MixtureLoss(sparse),
            "logistic" => new LogisticLoss(data.Design, data.Response.ToArray().Select(y => y > 0 ? 1.0 : 0).ToArray()),
            "poisson" => Pointwise.Loss(
                kind,
                new(sparse, data.Response.ToArray().Select(y => Math.Round(3 * y)).ToArray())
            ),
            _ => Pointwise.Loss(kind, data),
        };
    }

    public static VectorProblem Convex(Loss loss, Random random)
    {
        int size = loss.Components;
        bool isRound = random.Next(2) == 0;
        double Share(double low, double high) =>
            double.Lerp(low, high, random.NextDouble()) is var share && isRound ? Math.Round(share, 1) : share;
        double Maybe(double value, double otherwise) => random.Next(2) == 0 ? value : otherwise;
        var bounds = Enumerable
            .Range(0, size)
            .Where(_ => random.Next(size) < 2)
            .Select(j => new WeightBound(j) { Min = Maybe(Share(0, 0.15), 0), Max = Maybe(Share(0, 0.5), 1) });
        LinearLimit Row(int index)
        {
            if (random.Next(6) == 0)
            {
                double least = Share(-0.5, 0.3);
                return new LinearLimit($"f{index}", random.Normals(size)) { Min = least, Max = Maybe(least, 1) };
            }

            double[] members = [.. Enumerable.Range(0, size).Select(_ => random.Next(3) == 0 ? 1.0 : 0)];
            double min = Share(0, 0.5);
            return new LinearLimit($"g{index}", members) { Min = Maybe(min, 0), Max = Maybe(min + Share(0, 0.3), 1) };
        }

        double cap = Maybe(1, Math.Max(Share(0.25, 0.7), 1.0 / size));
        double[] means = random.Normals(size);
        var floor = new LinearFloor(
            means,
            new LinearFloor(means, 0).Highest(cap) - Maybe(1.5 * random.NextDouble(), Share(0, 0.5))
        );
        return new VectorProblem(loss)
        {
            Limits = new()
            {
                MaxWeight = cap,
                Bounds = random.Next(2) == 0 ? [.. bounds] : [],
                Rows = [.. Enumerable.Range(0, random.Next(3) == 0 ? 0 : random.Next(1, 3 + (size / 5))).Select(Row)],
            },
            Floor = random.Next(3) == 0 ? floor : null,
        };
    }

    /// <summary>With a count, least holdings, or both.</summary>
    public static VectorProblem Sparse(Loss loss, Random random)
    {
        var convex = Convex(loss, random);
        var limits = convex.Limits;
        bool holds = random.Next(2) == 0;
        double Held(double most) => holds && random.Next(2) == 0 ? most * random.NextDouble() : 0;
        WeightBound Own(int j) =>
            (limits.Bounds.FirstOrDefault(bound => bound.Component == j) ?? new(j)) with
            {
                MinHeld = Held(0.4),
            };
        double least = Held(1.0 / limits.FewestNonzero);
        return convex.WithLimits(
            limits with
            {
                MaxNonzero = holds && random.Next(3) == 0 ? null : limits.FewestNonzero + random.Next(4),
                MinWeight = Math.Min(least, limits.MaxWeight),
                Bounds =
                    holds && random.Next(2) == 0
                        ? [.. Enumerable.Range(0, loss.Components).Select(Own)]
                        : limits.Bounds,
                Rows = [.. limits.Rows.Select(row => row.Name[0] == 'g' ? row with { MinHeld = Held(0.6) } : row)],
            }
        );
    }
}
