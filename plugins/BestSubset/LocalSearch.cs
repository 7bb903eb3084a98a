namespace SparseSimplex.BestSubset;

/// <summary>The best weights on some components, and their risk.</summary>
internal sealed record Subset(Estimate Fit, double Risk);

/// <summary>Adds, drops and swaps single components until none of those moves lowers the risk.</summary>
internal sealed class LocalSearch(
    VectorProblem problem,
    ISolverSession session,
    int size,
    int breadth,
    CancellationToken cancellation
)
{
    /// <summary>A risk must fall by this share to count as lower, so that the search cannot cycle.</summary>
    private const double Rounding = 1e-12;

    /// <summary>While the floor is missed, its multiplier is so large that it alone ranks the newcomers.</summary>
    private const double Overriding = 1e100;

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
        var fit = session.Minimize(new Subproblem { Support = support, MinWeight = problem.Limits.MinWeight });
        return new Subset(fit, problem.Admits(fit) ? problem.Risk(fit) : double.PositiveInfinity);
    }

    private Subset? BestReplacement(int[] support, int leaving, Subset current)
    {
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
        problem.Loss.Subgradient(from.Fit, gradient);
        if (problem.Floor is { } floor)
        {
            // The gradient of the Lagrangian; from a support that cannot reach the floor, only the floor counts.
            double multiplier = problem.Admits(from.Fit)
                ? from.Fit.Tuning.GetValueOrDefault(LinearFloor.Multiplier)
                : Overriding;
            return
            [
                .. Enumerable
                    .Range(0, gradient.Length)
                    .Where(j => current.Fit.Weights.Span[j] == 0)
                    .OrderBy(j => gradient[j] - (multiplier * floor.Values.Span[j]))
                    .Take(4 * Math.Min(breadth, gradient.Length)),
            ];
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
        bool isDecisive = problem.Limits is { MaxWeight: 1, MinWeight: 0 } && from != current;
        return
        [
            .. Enumerable
                .Range(0, gradient.Length)
                .Where(j => current.Fit.Weights.Span[j] == 0 && !(isDecisive && gradient[j] >= level))
                .OrderByDescending(Gain)
                .ThenBy(j => gradient[j])
                .Take(breadth),
        ];
    }

    private double VertexRisk(int component)
    {
        var vertex = new double[problem.Components];
        vertex[component] = 1;
        return problem.Loss.Value(vertex);
    }
}
