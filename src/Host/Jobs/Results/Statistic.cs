using System.Text.Json;

namespace SparseSimplex.Jobs.Results;

/// <summary>Something that a view shows beside the weights: a number, a few, or a table.</summary>
/// <param name="Key">Its JSON field, or null to keep it out of there.</param>
/// <param name="Label">Its name on the screen, or null to keep it off there.</param>
/// <param name="Value">The number. One that is not finite is undefined, and becomes null in JSON.</param>
/// <param name="IsCompared">Whether a comparison's table has a column for it.</param>
internal sealed record Statistic(string? Key, string? Label, double Value, bool IsCompared = false)
{
    /// <summary>Several numbers, in place of the one.</summary>
    public double[]? Values { get; init; }

    /// <summary>A name for each of those numbers, or for each row of a table.</summary>
    public string[]? Names { get; init; }

    /// <summary>What a table calls its column of names.</summary>
    public string NameColumn { get; init; } = "name";

    /// <summary>A few words after the number, on the screen.</summary>
    public string? Remark { get; init; }

    /// <summary>Whether one result's screen has it in a table, and so needs no line for it.</summary>
    public bool IsTabled { get; init; }

    /// <summary>The headings of a table, in place of the number. Its rows may go on past them.</summary>
    public string[]? Columns { get; private init; }

    public double[][] Rows { get; private init; } = [];

    /// <summary>Writes the fields of a row that only JSON has.</summary>
    public Action<Utf8JsonWriter, int>? MoreFields { get; init; }

    public static Statistic Table(string? key, string[] columns, double[][] rows) =>
        new(key, null, double.NaN) { Columns = columns, Rows = rows };
}
