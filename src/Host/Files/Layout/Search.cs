namespace SparseSimplex.Files.Layout;

/// <summary>Which table of a file is wanted, and what its format or its job says of it beforehand.</summary>
/// <param name="Source">The file, for messages.</param>
internal sealed record Search(string Source)
{
    /// <summary>What the user writes for this file or sheet, to which a table's number can be added.</summary>
    public string Address { get; init; } = Source;

    /// <summary>The table's number, from 1, if the user gave one.</summary>
    public int? Number { get; init; }

    /// <summary>Whether 1.234, with no other evidence, can be taken for a fraction.</summary>
    public bool PointIsUsual { get; init; } = true;

    /// <summary>Whether 1,234, with no other evidence, can be taken for thousands.</summary>
    public bool CommaGroupsThousands { get; init; }

    /// <summary>The names of columns that hold counts, where 1,234 is a whole number.</summary>
    public IReadOnlyList<string> CountColumns { get; init; } = [];

    /// <summary>Whether all of the table holds counts.</summary>
    public bool HoldsCounts { get; init; }

    /// <summary>For a table of words, which no numbers help to find: the names that its header has.</summary>
    public IReadOnlyList<string>? WordColumns { get; init; }

    /// <summary>Whether spaces separate the cells, so that an empty one leaves no trace.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>Whether a row of empty cells is a row of gaps, which must keep its place.</summary>
    public bool KeepsBlankRows { get; init; }

    /// <summary>Whether each row may be one cell longer than the row before it.</summary>
    public bool MayBeTriangular { get; init; }

    /// <summary>Whether an empty row may stand for values that the format's reader cannot see.</summary>
    public bool HidesErrors { get; init; }

    /// <summary>The search for the table whose number the user wrote after the file or sheet.</summary>
    public Search WithNumber(string? part)
    {
        if (part is null)
        {
            return this;
        }

        if (!int.TryParse(part, out int number) || number <= 0)
        {
            throw new InvalidInputException(
                $"{Address} has no part '{part}'. A later table in it is picked by its number, as in {Address}:2."
            );
        }

        return this with
        {
            Number = number,
        };
    }
}
