using System.Runtime.CompilerServices;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>A user's list of names and their groups, which is paired with the components by name.</summary>
internal sealed class GroupTable
{
    public const string NameColumn = "name";
    public const string GroupColumn = "group";

    private readonly string source;
    private readonly List<(string Name, string Group)> pairs = [];

    // A batch poses a problem for each target, all with the same names.
    private readonly ConditionalWeakTable<IReadOnlyList<string>, ComponentGroup[]> paired = [];

    public GroupTable(DataSource data, ReadOptions options)
    {
        var table = TableReader.Read(data, options, search => search with { WordColumns = [NameColumn, GroupColumn] });
        source = table.Source;
        int name = table.Find(NameColumn, "the format of --groups");
        int group = table.Find(GroupColumn, "the format of --groups");
        for (int row = 0; row < table.Rows; row++)
        {
            string own = table.Text(row, name).Trim();
            string label = table.Text(row, group).Replace('\u00A0', ' ').Trim();
            if (own.Length == 0 && label.Length > 0)
            {
                throw new InvalidInputException(
                    $"{table.Place(row, name)}: the group {label} has a member without a name."
                );
            }

            if (label.Length > 0)
            {
                pairs.Add((own, label));
            }
        }
    }

    /// <summary>All the groups of the file, in its order.</summary>
    public IReadOnlyList<string> Names => field ??= [.. pairs.Select(pair => pair.Group).Distinct()];

    /// <summary>The groups among these components, in the file's order. One without members here is left out.</summary>
    public IReadOnlyList<ComponentGroup> Of(IReadOnlyList<string> components) => paired.GetValue(components, Pair);

    /// <summary>Says which names do not pair, and refuses a file of which none does.</summary>
    public void Compare(IReadOnlyList<string> components, Action<string> note)
    {
        var find = Naming.Lookup(components);
        string[] unknown = [.. pairs.Select(pair => pair.Name).Where(name => find(name) < 0).Distinct()];
        var groups = Of(components);
        if (groups.Count == 0)
        {
            throw new InvalidInputException(
                $"{source} gives no component a group. The components are {Naming.List(components)}."
            );
        }

        if (unknown.Length > 0)
        {
            note($"{source}: left out for being no component: {Naming.List(unknown)}.");
        }

        int[] alone = [.. Enumerable.Range(0, components.Count).Except(groups.SelectMany(group => group.Members))];
        if (alone.Length > 0)
        {
            note($"{source} gives no group to {Naming.List(alone.Select(j => components[j]))}.");
        }

        foreach (
            var spellings in groups
                .GroupBy(group => Naming.Loose(group.Name), group => group.Name)
                .Where(alike => alike.Count() > 1)
        )
        {
            note($"{source}: {Naming.List(spellings, " and ")} are taken for different groups.");
        }
    }

    private ComponentGroup[] Pair(IReadOnlyList<string> components)
    {
        var find = Naming.Lookup(components);
        var members = pairs.Where(pair => find(pair.Name) >= 0).GroupBy(pair => pair.Group, pair => find(pair.Name));
        return [.. members.Select(group => new ComponentGroup(group.Key, group))];
    }
}
