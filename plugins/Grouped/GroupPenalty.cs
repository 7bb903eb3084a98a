namespace SparseSimplex.Grouped;

/// <summary>
/// Ω = Σ log(1 + w/ε) over the groups, where w is a group's summed weight. A further member of a group in use costs
/// little, and a further group much. A component without a group is one of its own.
/// </summary>
public sealed class GroupPenalty : IRegularizer
{
    private static readonly Parameter<double> Epsilon = Parameter.Number(
        "epsilon",
        0.01,
        1e-12,
        1,
        "Keeps the slope finite at zero."
    );

    private int[][] Groups { get; init; } = [];

    public string Id => "group";

    public string Description => "Few groups of components, from --groups: the sum of the logarithms of their weights";

    public IReadOnlyList<Parameter> Parameters => [Epsilon];

    public IRegularizer ForProblem(Problem problem, Settings settings)
    {
        if (problem.Groups.Count == 0)
        {
            throw new DeclinedException(
                problem is MatrixProblem
                    ? "eigenvalues have no groups"
                    : "it needs the components' groups, which --groups gives"
            );
        }

        int[][] given = [.. problem.Groups.Select(group => group.Members.ToArray())];
        var alone = Enumerable.Range(0, problem.Components).Except(given.SelectMany(members => members));
        return new GroupPenalty { Groups = [.. given, .. alone.Select(j => new[] { j })] };
    }

    public double Value(ReadOnlySpan<double> weights, Settings settings)
    {
        double epsilon = settings.Get(Epsilon);
        double sum = 0;
        foreach (int[] members in Groups)
        {
            sum += Math.Log(1 + (WeightOf(members, weights) / epsilon));
        }

        return sum;
    }

    public void Supergradient(ReadOnlySpan<double> weights, Settings settings, Span<double> result)
    {
        double epsilon = settings.Get(Epsilon);
        result.Clear();
        foreach (int[] members in Groups)
        {
            double slope = 1 / (WeightOf(members, weights) + epsilon);
            foreach (int j in members)
            {
                result[j] += slope;
            }
        }
    }

    private static double WeightOf(int[] members, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        foreach (int j in members)
        {
            sum += weights[j];
        }

        return sum;
    }
}
