using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Certificates;
using SparseSimplex.Numerics.Simplex;
using SparseSimplex.Numerics.Subsets;

namespace SparseSimplex.Fitting;

/// <summary>Refuses limits that no weights can meet, and names a smallest set of them that conflicts.</summary>
internal sealed class Conflicts
{
    /// <summary>
    /// The work for shortening a conflict. A search costs about the cube of its rows, counted from a few: so this is
    /// some thousand small ones.
    /// </summary>
    private const double MostWork = 5e7;
    private const int BaseRows = 25;

    private const int MostListed = 30;

    /// <summary>Limits that have passed without a floor. Every target of a batch has the same.</summary>
    private static readonly ConditionalWeakTable<WeightLimits, object> Passed = [];

    private readonly VectorProblem problem;
    private readonly List<NamedLimit> all;
    private double workLeft = MostWork;

    private Conflicts(VectorProblem problem)
    {
        this.problem = problem;
        all = NamedLimit.Of(problem);
    }

    /// <exception cref="InvalidInputException">The limits conflict.</exception>
    public static void Refuse(Problem given)
    {
        if (given is not VectorProblem problem)
        {
            return;
        }

        var limits = problem.Limits;

        if (Reach.IsPlain(limits) || (problem.Floor is null && (limits.IsUniform || Passed.TryGetValue(limits, out _))))
        {
            return;
        }

        if (IsImpossible(Reach.Any(limits, problem.Floor, problem.Components)))
        {
            throw new InvalidInputException(new Conflicts(problem).Describe());
        }

        Passed.AddOrUpdate(limits, Passed);
    }

    private static bool IsImpossible(Finding finding) => finding.Bound.Value == double.PositiveInfinity;

    private string Describe()
    {
        var conflict = Reduce(Focus());
        while (conflict.Count > 1 && Smaller([], [], conflict.Count - 1) is { } smaller)
        {
            conflict = Reduce(smaller);
        }

        var named = all.Intersect(conflict).Select(limit => limit.ToString()).ToList();
        string list =
            string.Join("; ", named.Take(MostListed))
            + (named.Count > MostListed ? $"; and {named.Count - MostListed} more" : "");
        string more = Highest(conflict) + (workLeft > 0 ? "" : " Fewer limits may conflict too.");
        return named.Count == 1
            ? $"No weights that sum to 1 meet the limit {list}.{more}"
            : $"No weights that sum to 1 meet these {named.Count} limits together: {list}.{more}";
    }

    private string Highest(List<NamedLimit> conflict)
    {
        bool hasFloor = conflict.Exists(limit => limit.Kind == LimitKind.MinReturn);
        return hasFloor && Reach.Highest(problem.Floor!.Values, problem.Limits) is { } highest
            ? FormattableString.Invariant($" Under all the other limits, a return of {highest:G6} can be reached.")
            : "";
    }

    private Finding Search(List<NamedLimit> some)
    {
        var (limits, floor) = NamedLimit.Only(some, problem);
        workLeft -= Math.Pow(BaseRows + limits.Rows.Count, 3);
        return Reach.Any(limits, floor, problem.Components);
    }

    /// <summary>The limits, without the rows that the solver's own proof of the conflict has no use for.</summary>
    private List<NamedLimit> Focus()
    {
        if (LinearMinimum.Obstacle(Region.Under(problem), problem.Components) is not { } obstacle)
        {
            return all;
        }

        var used = all.FindAll(limit => limit.Row is not { } row || Math.Abs(obstacle[RowSet.RowOf(row)]) > 1e-9);
        return IsImpossible(Search(used)) ? used : all;
    }

    /// <summary>Drops limits from a conflict, many at a time at first, until each that is left is needed.</summary>
    private List<NamedLimit> Reduce(List<NamedLimit> conflict)
    {
        for (int run = conflict.Count; run > 1; )
        {
            run = (run + 1) / 2;
            for (int start = 0; start < conflict.Count && workLeft > 0; )
            {
                List<NamedLimit> rest = [.. conflict.Take(start), .. conflict.Skip(start + run)];
                bool stillConflicts = IsImpossible(Search(rest));
                conflict = stillConflicts ? rest : conflict;
                start += stillConflicts ? 0 : run;
            }
        }

        return conflict;
    }

    /// <summary>
    /// A conflict of at most so many limits that has the chosen ones and none of the barred. Weights that meet the
    /// chosen ones must break one of its others, so only those are tried.
    /// </summary>
    private List<NamedLimit>? Smaller(List<NamedLimit> chosen, HashSet<NamedLimit> barred, int most)
    {
        if (workLeft <= 0)
        {
            return null;
        }

        var finding = Search(chosen);
        if (finding.Best is not { } weights || chosen.Count == most)
        {
            return IsImpossible(finding) ? chosen : null;
        }

        barred = [.. barred];
        foreach (
            var limit in all.Where(limit => !barred.Contains(limit) && workLeft > 0 && !limit.IsMetBy(weights, problem))
        )
        {
            barred.Add(limit);
            if (Smaller([.. chosen, limit], barred, most) is { } conflict)
            {
                return conflict;
            }
        }

        return null;
    }
}
