using System.CommandLine;

namespace SparseSimplex.Cli.Commands;

/// <summary>The options that settle what a file leaves open.</summary>
/// <param name="takesPairwise">Whether the command can let each column keep its own rows.</param>
internal sealed class ReadFlags(bool takesPairwise)
{
    public Option<Chosen<MissingPolicy>?> Missing { get; } =
        Flags.Choice(
            "--missing",
            $"What to do about gaps. By default they are refused.{(takesPairwise ? " pairwise lets each asset keep its own history." : "")}",
            [
                ("drop-rows", MissingPolicy.DropRows),
                ("drop-columns", MissingPolicy.DropColumns),
                ("previous", MissingPolicy.Previous),
                .. takesPairwise ? [("pairwise", MissingPolicy.Pairwise)] : Array.Empty<(string, MissingPolicy)>(),
            ]
        );

    private readonly Option<Chosen<char>?> separator = Flags.Choice(
        "--separator",
        "The mark between cells.",
        ("comma", ','),
        ("semicolon", ';'),
        ("tab", '\t'),
        ("pipe", '|'),
        ("space", ' ')
    );

    private readonly Option<Chosen<char>?> decimalMark = Flags.Choice(
        "--decimal",
        "The decimal mark.",
        ("point", '.'),
        ("comma", ',')
    );
    private readonly Option<Chosen<bool>?> header = Flags.Choice(
        "--header",
        "Whether the first row names the columns.",
        ("yes", true),
        ("no", false)
    );
    public Option<Chosen<bool>?> Dates { get; } =
        Flags.Choice("--dates", "Whether the day or the month comes first.", ("dmy", true), ("mdy", false));
    private readonly Option<string?> encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The encoding of a text file, such as windows-1251."
    );

    private readonly Option<string[]> codes = Flags.Repeatable(
        "--missing-code",
        "V",
        "A number or word that marks a gap; none turns off the usual ones, such as -999. Repeatable."
    );

    public Option<string[]> Keep { get; } =
        Flags.Repeatable(
            "--keep",
            "COL,...",
            "Columns that are components, or rows that are data, whatever they look like."
        );

    public Option<Chosen<Pairing>?> PairBy { get; } =
        Flags.Choice(
            "--pair-by",
            "How the rows of two files go together. By default by their names, dates or wavelengths, if both have them.",
            ("label", Pairing.ByLabel),
            ("position", Pairing.ByPosition)
        );

    public Option[] All => [Keep, Missing, codes, PairBy, separator, decimalMark, header, Dates, encoding];

    public ReadSettings Settings(ParseResult parsed) =>
        new()
        {
            Missing = parsed.GetValue(Missing)?.Value ?? MissingPolicy.Refuse,
            Separator = parsed.GetValue(separator)?.Value,
            DecimalMark = parsed.GetValue(decimalMark)?.Value,
            HasHeader = parsed.GetValue(header)?.Value,
            DayFirst = parsed.GetValue(Dates)?.Value,
            Encoding = parsed.GetValue(encoding),
            MissingCodes = parsed.GetValue(codes) ?? [],
            Keep = Flags.Items(parsed.GetValue(Keep)),
            PairBy = parsed.GetValue(PairBy)?.Value ?? Pairing.ByLabelIfAny,
        };
}
