namespace SparseSimplex.BestSubset;

/// <summary>The best weights on some components, and their risk.</summary>
internal sealed record Subset(Estimate Fit, double Risk);

/// <summary>Adds, drops and swaps single components until none of those moves lowers the risk.</summary>
internal sealed class LocalSearch(
    VectorProblem problem,
    ISolverSession session,
    int breadth,
    CancellationToken cancellation
)
{
    /// <summary>A risk must fall by this share to count as lower, so that the search cannot cycle.</summary>
    private const double Rounding = 1e-12;

    private readonly int size = problem.Limits.MostNonzero;
    private readonly Dictionary<string, double> risks = [];
    private readonly double?[] vertexRisks = new double?[problem.Components];
    private readonly double[] gradient = new double[problem.Components];

    public Subset Improve(int[] start)
    {
        var current = Solve(start);

        // Each round goes on from the place where the last one found its swap.
        for (int place = 0, fruitless = 0; !cancellation.IsCancellationRequested; place++)
        {
            int[] support = [.. current.Fit.RankedSupport().Reverse()];
            var better = support.Length < size && fruitless == 0 ? BestAddition(support, current, current) : null;
            better ??= BestReplacement(support, support[place % support.Length], current);
            fruitless = better is null ? fruitless + 1 : 0;
            current = better ?? current;
            if (fruitless >= support.Length)
            {
                break;
            }
        }

        return current;
    }

    private static bool IsLower(double risk, double other) => risk + (Rounding * Math.Abs(risk)) < other;

    private Subset Solve(int[] support)
    {
        var fit = session.Minimize(new Subproblem { Support = support, Holds = true });
        return new Subset(
            fit,
            problem.Admits(fit) && fit.Nonzero <= size ? problem.Risk(fit) : double.PositiveInfinity
        );
    }

    private Subset? BestReplacement(int[] support, int leaving, Subset current)
    {
        if (problem.Limits.MinOf(leaving) > 0)
        {
            return null;
        }

        int[] rest = [.. support.Where(j => j != leaving)];
        var without = rest.Length >= problem.Limits.FewestNonzero ? Solve(rest) : null;
        if (without is not null && IsLower(without.Risk, current.Risk))
        {
            return without;
        }

        return BestAddition(rest, without is { Risk: < double.PositiveInfinity } ? without : current, current);
    }

    private Subset? BestAddition(int[] support, Subset from, Subset current)
    {
        Subset? best = null;
        foreach (int entering in Promising(from, current))
        {
            int[] trial = [.. support.Append(entering).Order()];
            string key = string.Join(' ', trial);
            double toBeat = (best ?? current).Risk;
            if (!risks.TryGetValue(key, out double known) || IsLower(known, toBeat))
            {
                var subset = Solve(trial);
                risks[key] = subset.Risk;
                best = IsLower(subset.Risk, toBeat) ? subset : best;
            }
        }

        return best;
    }

    /// <summary>
    /// The unused components, by how much a quadratic risk would fall on the line from these weights to their vertex.
    /// </summary>
    private List<int> Promising(Subset from, Subset current)
    {
        problem.ReducedGradient(from.Fit, gradient);
        if (problem is not { Floor: null, Limits.Rows.Count: 0 })
        {
            // A vertex may break the rows, so its risk says little.
            return [.. Unused(current).OrderBy(j => gradient[j]).Take(4 * Math.Min(breadth, gradient.Length))];
        }

        double level = from.Fit.Support().Sum(j => from.Fit.Weights.Span[j] * gradient[j]);
        double Gain(int j)
        {
            double slope = level - gradient[j];
            double curvature = (vertexRisks[j] ??= VertexRisk(j)) - from.Risk + slope;
            if (from == current && size == 1)
            {
                return -vertexRisks[j]!.Value;
            }

            if (slope <= 0)
            {
                return slope;
            }

            return slope >= 2 * curvature ? slope - curvature : slope * slope / (4 * curvature);
        }

        // Without other limits, a component whose gradient is above the support's cannot help a solved support.
        bool isDecisive = problem.Limits is { MaxWeight: 1, MinWeight: 0, IsUniform: true } && from != current;
        return
        [
            .. Unused(current)
                .Where(j => !(isDecisive && gradient[j] >= level))
                .OrderByDescending(Gain)
                .ThenBy(j => gradient[j])
                .Take(breadth),
        ];
    }

    private IEnumerable<int> Unused(Subset current) =>
        Enumerable
            .Range(0, gradient.Length)
            .Where(j => current.Fit.Weights.Span[j] == 0 && problem.Limits.MaxOf(j) > 0);

    private double VertexRisk(int component)
    {
        var vertex = new double[problem.Components];
        vertex[component] = 1;
        return problem.Loss.Value(vertex);
    }
}
