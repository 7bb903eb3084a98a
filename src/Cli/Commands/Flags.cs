using System.CommandLine;
using System.Globalization;

namespace SparseSimplex.Cli.Commands;

/// <summary>
/// What a word on the command line stands for. Given a bare Boolean, the parser would take no word but true or false.
/// </summary>
internal sealed record Chosen<T>(T Value);

/// <summary>Kinds of option, each with a message that says what it takes.</summary>
internal static class Flags
{
    private const double LongestSeconds = 1e9;

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help };

    public static Option<string?> Text(string name, string value, string help) =>
        new(name) { HelpName = value, Description = help };

    public static Option<string?> Required(string name, string value, string help) =>
        new(name)
        {
            HelpName = value,
            Description = help,
            Required = true,
        };

    public static Option<string[]> Repeatable(string name, string value, string help) =>
        new(name)
        {
            HelpName = value,
            Description = help,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Argument<string?> File(string name, string help, bool optional = false) =>
        new(name) { Description = help, Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne };

    public static Option<double?> Number(string name, string value, string help, double minimum = double.MinValue)
    {
        double? Parse(string text)
        {
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
            return isNumber && double.IsFinite(number) && number >= minimum ? number : null;
        }

        string expected = minimum == double.MinValue ? "a number" : $"a number of at least {minimum}";
        return Parsed(name, value, help, expected, Parse);
    }

    public static Option<int?> Count(
        string name,
        string value,
        string help,
        int minimum = 1,
        int maximum = int.MaxValue
    )
    {
        int? Parse(string text)
        {
            bool isWhole = int.TryParse(text, CultureInfo.InvariantCulture, out int number);
            return isWhole && number >= minimum && number <= maximum ? number : null;
        }

        string range = maximum == int.MaxValue ? $"of at least {minimum}" : $"from {minimum} to {maximum}";
        return Parsed(name, value, help, $"a whole number {range}", Parse);
    }

    public static Option<Chosen<T>?> Choice<T>(string name, string help, params (string Word, T Value)[] choices)
    {
        // LINQ over these pairs would be compiled at every start.
        var words = new string[choices.Length];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = choices[i].Word;
        }

        Chosen<T>? Parse(string text)
        {
            int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
            return index < 0 ? null : new(choices[index].Value);
        }

        return Parsed(name, string.Join('|', words), help, string.Join(" or ", words), Parse);
    }

    /// <summary>
    /// The items of a list that was given with commas, or by repeating the option. A comma after a backslash is part of
    /// its item.
    /// </summary>
    public static string[] Items(params string?[]? lists) =>
        [
            .. (lists ?? [])
                .SelectMany(list =>
                    list?.Replace(@"\,", "\0", StringComparison.Ordinal)
                        .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ?? []
                )
                .Select(item => item.Replace('\0', ',')),
        ];

    /// <summary>The values of <c>--set</c>, by name.</summary>
    public static Dictionary<string, string> Settings(string[]? given)
    {
        var parameters = new Dictionary<string, string>();
        foreach (string setting in given ?? [])
        {
            string[] parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts.Length != 2)
            {
                throw new InvalidInputException($"--set takes name=value, not '{setting}'.");
            }

            parameters[parts[0]] = parts[1];
        }

        return parameters;
    }

    /// <summary>A time limit. One beyond any timer's range is as good as none.</summary>
    public static TimeSpan? Seconds(double? seconds) =>
        seconds is { } given ? TimeSpan.FromSeconds(Math.Min(given, LongestSeconds)) : null;

    private static Option<T> Parsed<T>(
        string name,
        string value,
        string help,
        string expected,
        Func<string, T> parse
    ) =>
        new(name)
        {
            HelpName = value,
            Description = help,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var parsed = parse(result.Tokens[0].Value);
                if (parsed is null)
                {
                    result.AddError($"{name} takes {expected}, not '{result.Tokens[0].Value}'.");
                }

                return parsed;
            },
        };
}
