namespace SparseSimplex.Tests.Support;

/// <summary>Convex functions of many shapes, beyond the bundled ones, and data for them.</summary>
internal static class Pointwise
{
    public static string[] Bundled => ["huber", "quantile", "downside", "poisson"];

    public static string[] Shapes =>
        [.. Bundled, "narrow-huber", "low-quantile", "tube", "power", "reverse-huber", "smooth"];

    /// <summary>The named loss on a regression's data. For counts, those are made non-negative.</summary>
    public static PointwiseLoss Loss(string shape, SquaredLoss data)
    {
        double[] sizes =
        [
            .. data
                .Response.ToArray()
                .Select((y, i) => Math.Abs(y - data.Design[i, 0]))
                .Where(size => size > 0)
                .Order(),
        ];
        double unit = sizes.Length > 0 ? sizes[sizes.Length / 2] / 10 : 1;
        data = shape == "poisson" ? data.Map(Math.Abs) : data;
        PointwiseLoss Plugin(string id, string name = null, double value = 0)
        {
            var parameters = name is null
                ? []
                : new Dictionary<string, string> { [name] = FormattableString.Invariant($"{value}") };
            return (PointwiseLoss)
                SparseSimplex.Fitting.LossChoice.Of(Hosts.Default, id, parameters).Fitted(data.Design, data.Response);
        }

        PointwiseLoss OfResidual(Func<double, double> value, Func<double, double> slope) =>
            new(
                data.Design,
                data.Response,
                new((p, y) => value(Math.Abs(p - y)), (p, y) => Math.Sign(p - y) * slope(Math.Abs(p - y)))
            );

        return shape switch
        {
            "narrow-huber" => Plugin("huber", "delta", 1e-5 * unit),
            "low-quantile" => Plugin("quantile", "level", 0.05),
            "tube" => OfResidual(r => Math.Max(0, r - (unit / 10)), r => r > unit / 10 ? 1 : 0),
            "power" => OfResidual(r => Math.Pow(r, 1.2), r => 1.2 * Math.Pow(r, 0.2)),
            "reverse-huber" => OfResidual(
                r => r < unit ? r : ((r * r) + (unit * unit)) / (2 * unit),
                r => Math.Max(1, r / unit)
            ),
            "smooth" => OfResidual(r => double.Hypot(r, unit), r => r / double.Hypot(r, unit)),
            _ => Plugin(shape),
        };
    }

    public static SquaredLoss WithOutliers(this SquaredLoss data, Random random, double size) =>
        new(
            data.Design,
            data.Response.ToArray()
                .Select((y, i) => i % 10 == 3 ? y + (size * (1 + random.NextDouble()) * (random.Next(2) - 0.5) * 2) : y)
                .ToArray()
        );

    /// <summary>The rows of a table whose last column is the response.</summary>
    public static IEnumerable<IEnumerable<double>> Rows(SquaredLoss data) =>
        data
            .Response.ToArray()
            .Select((y, i) => Enumerable.Range(0, data.Components).Select(j => data.Design[i, j]).Append(y));

    public static string Header(int components) =>
        string.Join(',', Enumerable.Range(1, components).Select(j => $"x{j}").Append("y"));
}
