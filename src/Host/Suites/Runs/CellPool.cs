namespace SparseSimplex.Suites.Runs;

/// <summary>Gives equal cells one object, since a study groups its rows by that.</summary>
internal sealed class CellPool
{
    private readonly Dictionary<string, Cell> cells = [];

    public Cell Shared(Cell cell) => cells.TryAdd(cell.Canonical, cell) ? cell : cells[cell.Canonical];
}
