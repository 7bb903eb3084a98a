using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Alignment;

/// <summary>The rows of one of two files, as far as pairing needs them.</summary>
internal sealed record Side(string Source, int Count, RowLabels? Labels)
{
    /// <summary>The rows that need a partner, if not all.</summary>
    public int[]? Wanted { get; init; }

    /// <summary>What becomes of a row without a partner, if it is not left out.</summary>
    public string? Unpaired { get; init; }

    public IEnumerable<int> WantedRows => Wanted ?? Enumerable.Range(0, Count);

    public static Side Of(Frame frame) => new(frame.Source, frame.Rows, frame.Keys);
}

/// <summary>A row of the targets, and the rows of the design that go with it: one, or several to be blended.</summary>
internal sealed record RowMatch(int Target, int[] Rows, double[] Shares)
{
    private static readonly double[] Whole = [1];

    public static RowMatch Of(int target, int row) => new(target, [row], Whole);
}
