using System.Text.RegularExpressions;

namespace SparseSimplex.Messages;

/// <summary>Words a message for Python, where each option is a keyword.</summary>
internal static partial class Keywords
{
    /// <summary>Advice that does not translate word by word.</summary>
    private static readonly (string Command, string Python)[] Phrases =
    [
        ("either PRICES", "either prices"),
        ("either TABLE and --target COL, or --design X and --response Y", "either X and y, or a table and target"),
        ("is not a command, option or argument here", "is no option here"),
        ("--out writes them all", "The result holds them all"),
        ("which the JSON lists", "which the result holds"),
        ("same command", "same call"),
        ("give --returns", "give returns=True"),
    ];

    public static string Say(string text)
    {
        if (
            !text.Contains("--", StringComparison.Ordinal)
            && !Array.Exists(Phrases, phrase => text.Contains(phrase.Command, StringComparison.Ordinal))
        )
        {
            return text;
        }

        foreach (var (command, python) in Phrases)
        {
            text = text.Replace(command, python, StringComparison.Ordinal);
        }

        return Option().Replace(Terms.WithLists(text, (option, list) => $"{NameOf(option)}={list}"), AsKeyword);
    }

    private static string NameOf(string option) => option.Replace('-', '_');

    private static string AsKeyword(Match match)
    {
        string name = NameOf(match.Groups["option"].Value);
        if (match.Groups["choice"] is { Success: true } choices)
        {
            return $"{name}={string.Join(" or ", choices.Captures.Select(choice => $"\"{choice.Value}\""))}";
        }

        return match.Groups["number"] is { Success: true } number ? $"{name}={number.Value}" : name;
    }

    // An option with a number, with choices, or with a placeholder. One in a command that is quoted stays.
    [GeneratedRegex(
        """
            (?<![\w/\\.-]) (?<!'simplex[^']*) --(?<option>[a-z]+(-[a-z]+)*)
            ( \x20(?<number>-?[0-9])
            | ((\x20or)?\x20(?<choice>drop-rows|drop-columns|previous|pairwise|cv|holdout|sdid|cvar|label|position|dmy|mdy)\b)+
            | \x20(N|F|X|Y|COL|DIR|FILE)\b )?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Option();
}
