namespace SparseSimplex.Numerics.Subsets;

/// <summary>A node of the search: its parent's decisions, and one more.</summary>
/// <param name="Parent">Null for the root, which decides nothing.</param>
/// <param name="Item">
/// A component; or the complement of one of the problem's rows, for a group with a least holding.
/// </param>
/// <param name="IsIn">
/// Whether the item is held, and so has its least holding and takes a place; or else is zero.
/// </param>
/// <param name="Bound">No weights under these decisions have a lower risk.</param>
/// <param name="Price">The parent's price of a place, from which <see cref="PerspectiveRelaxation"/> starts.</param>
internal sealed record Branch(Branch? Parent, int Item, bool IsIn, double Bound, double Price)
{
    /// <summary>The item that stands for all components that are not held. It is only ever left out.</summary>
    public const int Rest = int.MinValue;

    public static Branch Root(double bound) => new(null, 0, false, bound, 0);
}
