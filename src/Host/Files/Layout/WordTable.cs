using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Layout;

/// <summary>A table of words, found by the names in its header. Every cell keeps its text as it was written.</summary>
internal static class WordTable
{
    public static Table Of(Search search, List<TextRow> rows, Action<string> note)
    {
        var wanted = search.WordColumns!;
        int top = rows.FindIndex(row => wanted.All(name => Naming.IndexOf(row.Cells, name) >= 0));
        if (top < 0)
        {
            string found = rows.Count == 0 ? "It is empty" : $"Its first row has {Naming.List(rows[0].Cells)}";
            throw new InvalidInputException(
                $"{search.Source} needs a header with the columns {Naming.List(wanted, " and ")}. {found}."
            );
        }

        var header = rows[top];
        if (top > 0)
        {
            note($"{search.Source}: passed over the title above row {header.Line}.");
        }

        var body = rows[(top + 1)..].FindAll(row => !row.Cells.SequenceEqual(header.Cells));
        if (body.Find(row => row.Reach > header.Cells.Length) is { } overlong)
        {
            throw new InvalidInputException(
                $"{search.Source}, row {overlong.Line}: there are {overlong.Reach} cells for {header.Cells.Length} columns. Put a name that holds the separator in quotes."
            );
        }

        if (
            search.IsSpaced
            && header.Cells.Length > 2
            && body.Find(row => row.Reach > 1 && row.Reach < header.Cells.Length) is { } uneven
        )
        {
            throw new InvalidInputException(
                $"{search.Source}, row {uneven.Line}: between spaces it is unclear which cell is missing. Write NA in it, or use commas."
            );
        }

        return ArrayTable.FromTexts(search.Source, header.Cells, [.. body.Select(row => row.Cells)]) with
        {
            IsInMemory = false,
            Lines = [.. body.Select(row => row.Line)],
        };
    }
}
