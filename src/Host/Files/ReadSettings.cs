using SparseSimplex.Files.Tables;

namespace SparseSimplex;

/// <summary>What to do about a cell without a value.</summary>
public enum MissingPolicy
{
    /// <summary>Stop with an error that names the cell.</summary>
    Refuse,

    /// <summary>Leave out each row with a gap.</summary>
    DropRows,

    /// <summary>Leave out each column with a gap.</summary>
    DropColumns,

    /// <summary>Fill a gap with the value above it.</summary>
    Previous,

    /// <summary>
    /// For a portfolio: each asset keeps its own history, and a covariance uses the rows that both have.
    /// </summary>
    Pairwise,
}

/// <summary>How the rows of two tables go together.</summary>
public enum Pairing
{
    /// <summary>By their names, dates or wavelengths if both have them, and otherwise by position.</summary>
    ByLabelIfAny,

    /// <summary>By their names, dates or wavelengths.</summary>
    ByLabel,

    /// <summary>In the order in which they stand.</summary>
    ByPosition,
}

/// <summary>Settles what a job's data leave open. Where a setting is null, the data must show it.</summary>
public sealed record ReadSettings
{
    /// <summary>What to do about gaps.</summary>
    public MissingPolicy Missing { get; init; }

    /// <summary>
    /// Numbers or words that mark a gap. The word <c>none</c> turns off the usual ones, such as -999.
    /// </summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>Columns that are components, or rows that are data, whatever they look like.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>How the rows of two tables go together.</summary>
    public Pairing PairBy { get; init; }

    /// <summary>The mark between cells: a comma, semicolon, tab, pipe or space.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether a file's first row names its columns.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether a date's day comes before its month.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The encoding of a text file, such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    internal ReadOptions ToOptions(Action<string> note, Action<string> warn)
    {
        if (Separator is not (null or ',' or ';' or '\t' or '|' or ' '))
        {
            throw new InvalidInputException(
                $"--separator must be a comma, semicolon, tab, pipe or space, not '{Separator}'."
            );
        }

        if (DecimalMark is not (null or '.' or ','))
        {
            throw new InvalidInputException($"--decimal must be a point or a comma, not '{DecimalMark}'.");
        }

        if (!Enum.IsDefined(Missing) || !Enum.IsDefined(PairBy))
        {
            throw new InvalidInputException(
                $"--missing and --pair-by take only their named values, not {Missing} and {PairBy}."
            );
        }

        return new ReadOptions
        {
            Missing = Missing,
            Separator = Separator,
            DecimalMark = DecimalMark,
            HasHeader = HasHeader,
            DayFirst = DayFirst,
            Encoding = Encoding,
            Codes = new GapCodes(MissingCodes),
            Kept = new KeptNames(Keep),
            Pairing = PairBy,
            Note = note,
            Warn = warn,
        };
    }
}
