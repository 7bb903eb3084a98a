using System.Globalization;
using SparseSimplex.Suites.Reports;

namespace SparseSimplex.Suites.Figures;

/// <summary>
/// The entrants that a list of numbers for one parameter gave. Their labels tell it, as in <c>mcp theta=0.1</c>, so the
/// runs of any release have their families.
/// </summary>
/// <param name="Name">The label without that parameter.</param>
/// <param name="Parameter">The parameter's name.</param>
/// <param name="Members">In ascending order of its value.</param>
internal sealed record Family(string Name, string Parameter, IReadOnlyList<(double Value, Standing Entrant)> Members)
{
    /// <summary>Where several parameters are lists, the one with the most values makes the families.</summary>
    public static List<Family> Of(IEnumerable<Standing> entrants)
    {
        var candidates = entrants
            .SelectMany(Readings)
            .GroupBy(
                reading => (reading.Name, reading.Parameter),
                (key, own) =>
                    new Family(
                        key.Name,
                        key.Parameter,
                        [.. own.Select(reading => (reading.Value, reading.Entrant)).OrderBy(member => member.Value)]
                    )
            )
            .Where(family => family.Members.Count > 1)
            .OrderByDescending(family => family.Members.Count);
        var placed = new HashSet<string>();
        List<Family> families = [];
        foreach (
            var family in candidates.Where(family =>
                !family.Members.Any(member => placed.Contains(member.Entrant.Label))
            )
        )
        {
            families.Add(family);
            placed.UnionWith(family.Members.Select(member => member.Entrant.Label));
        }

        return families;
    }

    private static IEnumerable<(string Name, string Parameter, double Value, Standing Entrant)> Readings(
        Standing entrant
    )
    {
        string[] words = entrant.Label.Split(' ');
        for (int place = 1; place < words.Length; place++)
        {
            if (
                words[place].Split('=') is [var parameter, var text]
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value)
            )
            {
                yield return (string.Join(' ', words.Where((_, other) => other != place)), parameter, value, entrant);
            }
        }
    }
}
