namespace SparseSimplex;

/// <summary>Components that belong together, such as the stocks of a sector or the variants of a material.</summary>
/// <param name="name">The user's name for the group.</param>
/// <param name="members">The components, counting from zero.</param>
public sealed class ComponentGroup(string name, IEnumerable<int> members)
{
    /// <summary>The user's name for the group.</summary>
    public string Name { get; } = name;

    /// <summary>The components in ascending order, counting from zero.</summary>
    public IReadOnlyList<int> Members { get; } = [.. members.Distinct().Order()];
}
