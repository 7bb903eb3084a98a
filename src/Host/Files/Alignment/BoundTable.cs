using System.Runtime.CompilerServices;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>A user's limits on components and groups, which are paired with those by name.</summary>
internal sealed class BoundTable
{
    public const string NameColumn = "name";

    /// <summary>The limits' columns, in the order of an entry's cells.</summary>
    public static readonly string[] LimitColumns = ["min", "max", "min-held"];

    private readonly GroupTable? groups;
    private readonly List<Entry> entries = [];

    // A batch poses a problem for each target, all with the same names and limits.
    private readonly ConditionalWeakTable<IReadOnlyList<string>, WeightLimits> paired = [];

    public BoundTable(DataSource data, GroupTable? groups, ReadOptions options)
    {
        this.groups = groups;
        var table = TableReader.Read(data, options, search => search with { WordColumns = [NameColumn] });
        int name = table.Find(NameColumn, "the format of --bounds");
        int[] columns = FindColumns(table, name, options);
        for (int row = 0; row < table.Rows; row++)
        {
            double?[] cells = Array.ConvertAll(columns, column => column < 0 ? null : Share(table, row, column));
            var entry = new Entry(table.Text(row, name).Trim(), table.Place(row, name), cells[0], cells[1], cells[2]);
            if (entry.Name.Length == 0 && cells.All(cell => cell is null))
            {
                continue;
            }

            entries.Add(
                entry.Name.Length > 0
                    ? entry
                    : throw new InvalidInputException($"{entry.Place}: these limits have no name.")
            );
        }

        if (entries.TrueForAll(entry => entry.IsEmpty))
        {
            options.Note($"{table.Source} sets no limit: its cells are empty.");
        }
    }

    /// <summary>
    /// Some limits with the file's added. A name that is not among these components or groups is left out.
    /// </summary>
    public WeightLimits AddTo(WeightLimits limits, IReadOnlyList<string> components) =>
        paired.GetValue(components, _ => Pair(limits, components));

    /// <summary>Refuses a name that is unknown, ambiguous or repeated, since its limits would be lost.</summary>
    /// <param name="components">The names of the components.</param>
    /// <param name="ignored">The names that the user left out.</param>
    public void Compare(IReadOnlyList<string> components, IReadOnlyList<string> ignored)
    {
        var find = Lookup(components);
        var isIgnored = Naming.Lookup(ignored);
        Dictionary<(int, int), Entry> seen = [];
        foreach (var entry in entries)
        {
            var (component, group) = find(entry.Name);
            if (component >= 0 && group >= 0)
            {
                throw new InvalidInputException(
                    $"{entry.Place}: {entry.Name} is both a component and a group. Rename the group."
                );
            }

            if (component < 0 && group < 0 && (isIgnored(entry.Name) < 0 || entry.Min > 0))
            {
                string others = groups is null
                    ? "For a group, give its members with --groups"
                    : $"The groups are {Naming.List(groups.Names)}";
                throw new InvalidInputException(
                    $"{entry.Place}: {entry.Name} is no group, and no component that gets a weight. The components are {Naming.List(components)}. {others}."
                );
            }

            if (Math.Max(component, group) >= 0 && !seen.TryAdd((component, group), entry))
            {
                throw new InvalidInputException(
                    $"{entry.Place}: {entry.Name} has had its limits already. Put them in one row."
                );
            }
        }
    }

    private static int[] FindColumns(Table table, int name, ReadOptions options)
    {
        static string Letters(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        string[] headings = Array.ConvertAll(table.Names(), Letters);
        int[] columns = Array.ConvertAll(LimitColumns, wanted => Array.IndexOf(headings, Letters(wanted)));
        foreach (int other in Enumerable.Range(0, table.Columns).Except([name, .. columns]))
        {
            string[] texts = [.. Enumerable.Range(0, table.Rows).Select(row => table.Text(row, other).Trim())];
            if (table.Header![other].Length == 0 && other < name)
            {
                // It is the index that pandas and R write.
                continue;
            }

            if (texts.Any(text => text is [>= '0' and <= '9', ..] || CellNumbers.IsNumber(text)))
            {
                throw new InvalidInputException(
                    $"{table.Source} has numbers in the column '{table.Name(other)}'. The columns of --bounds are name, min, max and min-held, each once."
                );
            }

            if (texts.Any(text => text.Length > 0))
            {
                options.Note($"{table.Source}: left out the column '{table.Name(other)}'.");
            }
        }

        return columns.Any(column => column >= 0)
            ? columns
            : throw new InvalidInputException(
                $"{table.Source} needs a column min, max or min-held. It has {Naming.List(table.Names())}."
            );
    }

    /// <summary>A cell's limit, or null if it is empty.</summary>
    private static double? Share(Table table, int row, int column)
    {
        string text = table.Text(row, column).Trim();
        bool isBoundless =
            text.Contains("inf", StringComparison.OrdinalIgnoreCase)
            && table.Name(column).Contains("max", StringComparison.OrdinalIgnoreCase) != text.StartsWith('-');
        bool isGap =
            CellNumbers.IsMissing(text)
            && !text.StartsWith('#')
            && !text.Contains("inf", StringComparison.OrdinalIgnoreCase);
        if (isGap || (isBoundless && text.Length <= "-infinity".Length))
        {
            return null;
        }

        if (CellNumbers.Value(text) is not { } share)
        {
            throw new InvalidInputException(
                $"{table.Place(row, column)}: '{text}' is no number. For no limit, leave the cell empty."
            );
        }

        share /= table.Name(column).Contains('%') && !text.Contains('%') ? 100 : 1;
        return share is >= 0 and <= 1
            ? share
            : throw new InvalidInputException(
                $"{table.Place(row, column)}: a limit must lie from 0 to 1, not at {text}. Write 5% as 0.05, or with its sign."
            );
    }

    /// <summary>
    /// Finds a name among the components and the groups. An exact match in one rules out a loose one in the other.
    /// </summary>
    private Func<string, (int Component, int Group)> Lookup(IReadOnlyList<string> components)
    {
        var groupNames = groups?.Names ?? [];
        var findComponent = Naming.Lookup(components);
        var findGroup = Naming.Lookup(groupNames);
        return name =>
        {
            int component = findComponent(name);
            int group = findGroup(name);
            bool isComponent = component >= 0 && components[component] == name;
            bool isGroup = group >= 0 && groupNames[group] == name;
            return (isGroup && !isComponent ? -1 : component, isComponent && !isGroup ? -1 : group);
        };
    }

    private WeightLimits Pair(WeightLimits limits, IReadOnlyList<string> components)
    {
        var find = Lookup(components);
        var present = groups?.Of(components).ToDictionary(group => group.Name);
        List<WeightBound> bounds = [];
        List<LinearLimit> rows = [.. limits.Rows];
        foreach (var entry in entries.Where(entry => !entry.IsEmpty))
        {
            var (component, group) = find(entry.Name);
            if (component >= 0)
            {
                bounds.Add(
                    new WeightBound(component)
                    {
                        Min = entry.Min ?? 0,
                        Max = entry.Max ?? 1,
                        MinHeld = entry.MinHeld ?? 0,
                    }
                );
            }
            else if (group >= 0)
            {
                string name = groups!.Names[group];
                var total = LinearLimit.On(
                    present!.GetValueOrDefault(name) ?? new ComponentGroup(name, []),
                    components.Count
                );
                rows.Add(
                    total with
                    {
                        Min = entry.Min ?? total.Min,
                        Max = entry.Max ?? total.Max,
                        MinHeld = entry.MinHeld ?? 0,
                    }
                );
            }
        }

        // A repeated name is refused by Compare, with its place.
        return limits with
        {
            Bounds = [.. limits.Bounds, .. bounds.DistinctBy(bound => bound.Component)],
            Rows = rows,
        };
    }

    private sealed record Entry(string Name, string Place, double? Min, double? Max, double? MinHeld)
    {
        public bool IsEmpty => Min is null && Max is null && MinHeld is null;
    }
}
