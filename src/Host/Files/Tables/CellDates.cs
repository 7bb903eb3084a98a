using System.Globalization;
using System.Text.RegularExpressions;

namespace SparseSimplex.Files.Tables;

/// <summary>Reads dates in their common spellings, as days on one axis.</summary>
internal static partial class CellDates
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    public static double Days(DateTime date) => (date - DateTime.MinValue).TotalDays;

    public static DateTime Date(double days) => DateTime.MinValue.AddDays(days);

    public static string Write(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", Culture);

    public static bool IsDate(string text) =>
        Parse(text, dayFirst: true) is not null || (HasOpenOrder(text) && Parse(text, dayFirst: false) is not null);

    /// <summary>Whether the text starts with two numbers, of which either might be the day.</summary>
    public static bool HasOpenOrder(string text) =>
        text.Length > 5 && text.AsSpan(1, 2).ContainsAny('-', '/', '.') && DayAndMonth().IsMatch(text);

    /// <summary>The time zone that ends a date, or nothing.</summary>
    public static string Zone(string text) => text.Contains(':') ? ZoneAtEnd().Match(text).Value : "";

    public static string WithoutZone(string text) => text[..^Zone(text).Length];

    /// <summary>Whether a date says its zone, as an offset or as Z.</summary>
    public static bool HasZone(string text) => Zone(text).Length > 0 || (text.Contains(':') && text.EndsWith('Z'));

    /// <summary>The first year of FY2019, 2012/13 or 2012-2013. Alone, 2011/12 may as well be a month.</summary>
    public static int? FiscalYear(string text)
    {
        if (Fiscal().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int year = int.Parse(match.Groups["year"].Value, Culture);
        return
            !match.Groups["next"].Success
            || $"{year + 1}".EndsWith(match.Groups["next"].Value, StringComparison.Ordinal)
            ? year
            : null;
    }

    /// <summary>The date, in universal time if it has a zone.</summary>
    public static double? Parse(string text, bool dayFirst)
    {
        if (text.Length is < 4 or > 80 || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // The last instant of a period would round into the next one.
        if (text.Contains(":59.99999", StringComparison.Ordinal))
        {
            text = LastInstant().Replace(text, "");
        }

        if (
            text is [_, _, _, _, '-', _, _, '-', ..]
            && DateTime.TryParse(text, Culture, DateTimeStyles.AdjustToUniversal, out var iso)
        )
        {
            return Days(iso);
        }

        if (FiscalYear(text) is { } year && text is not [_, _, _, _, _, '0', _] and not [_, _, _, _, _, '1', <= '2'])
        {
            return NumberDates.Day(year, 1, 1);
        }

        if (Period().Match(text) is { Success: true } period)
        {
            return StartOf(period);
        }

        bool isRead = DateTime.TryParse(
            Plain(text, dayFirst),
            Culture,
            DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AdjustToUniversal,
            out var date
        );
        return isRead ? Days(date) : null;
    }

    private static double? StartOf(Match period)
    {
        int year = int.Parse(period.Groups["year"].Value, Culture);
        int number = int.Parse(period.Groups["number"].Value, Culture);
        year = year < 100 ? Culture.Calendar.ToFourDigitYear(year) : year;
        return char.ToUpperInvariant(period.Groups["unit"].Value[0]) switch
        {
            'W' => NumberDates.Day(year, 1, 1) + (7 * (number - 1)),
            'M' => NumberDates.Day(year, number, 1),
            'S' or 'H' => NumberDates.Day(year, (6 * number) - 5, 1),
            _ => NumberDates.Day(year, (3 * number) - 2, 1),
        };
    }

    /// <summary>
    /// The text as the library's parser takes it. Null without a year, where that would fill in the present one.
    /// </summary>
    private static string? Plain(string text, bool dayFirst)
    {
        if (DayAndMonth().Match(text) is { Success: true } parts)
        {
            string day = parts.Groups[dayFirst ? 1 : 2].Value;
            string month = parts.Groups[dayFirst ? 2 : 1].Value;
            return $"{month}/{day}/{parts.Groups[3].Value}";
        }

        if (EastAsian().Match(text) is { Success: true } eastern)
        {
            string day = eastern.Groups["day"].Success ? eastern.Groups["day"].Value : "1";
            return $"{eastern.Groups["year"].Value}/{eastern.Groups["month"].Value}/{day} {eastern.Groups["time"].Value}";
        }

        if (
            Named().Match(text) is { Success: true } named
            && MonthNames.Find(named.Groups["month"].Value) is { } number
        )
        {
            string day = named.Groups["day"].Success ? named.Groups["day"].Value : "1";
            return $"{number}/{day}/{named.Groups["year"].Value} {named.Groups["time"].Value}";
        }

        if (Clocked().Match(text) is { Success: true } clocked)
        {
            return clocked.Result("${year}/${month}/${day} ${time}");
        }

        if (Spoken().Match(text) is { Success: true } spoken)
        {
            return spoken.Result("${day} ${month} ${year} ${time}");
        }

        return HasYear().IsMatch(text) ? Ordinal().Replace(text, "") : null;
    }

    [GeneratedRegex(
        """
            ^(?: (?<year>[0-9]{4}) [-:\s]? (?<unit>[QTMWSH]) (?<number>[0-9]{1,2})
               | (?: (?<unit>[QT]) (?<number>[1-4]) [-/\s] | (?<number>[1-4]) (?<unit>[QT]) \s? ) (?<year>[0-9]{4}|[0-9]{2}) )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Period();

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]\s?([0-9]{1,2})[-/.]\s?((?:[0-9]{4}|[0-9]{2})(?:[\sT,].*)?)$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(
        @"^(?<year>[0-9]{4})[年년]\s?(?<month>[0-9]{1,2})[月월]\s?(?:(?<day>[0-9]{1,2})[日일])?\s*(?<time>[0-9:]*)$"
    )]
    private static partial Regex EastAsian();

    [GeneratedRegex(
        """
            ^(?: (?<day>[0-9]{1,2}) (?:\.|er|º)? [-/\s]? (?:de\s)? )? (?<month>\p{L}{3,12}) \.? (?:[-/\s]|(?=[0-9]{4})) (?:de\s)?
            (?<year>[0-9]{4}|[0-9]{2}) (?:\s?г\.)? (?:\s(?<time>[0-9]{1,2}:[0-9:]+))? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Named();

    [GeneratedRegex(@"^(?:FY\s?(?<year>[0-9]{4})|(?:FY\s?)?(?<year>[0-9]{4})[-/](?<next>[0-9]{2}|[0-9]{4}))$")]
    private static partial Regex Fiscal();

    [GeneratedRegex(@"^(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})[\sT-]+(?<time>[0-9]{2}:[0-9:.]+)$")]
    private static partial Regex Clocked();

    // As JavaScript and Unix's date print them. Their zone is the author's own, and is left aside.
    [GeneratedRegex(
        @"^[A-Z][a-z]{2} (?<month>[A-Z][a-z]{2}) +(?<day>[0-9]{1,2}) (?:(?<year>[0-9]{4}) (?<time>[0-9:]{8}) GMT.*|(?<time>[0-9:]{8}) (?:[A-Z]{3,5} )?(?<year>[0-9]{4}))$"
    )]
    private static partial Regex Spoken();

    [GeneratedRegex(@"(?<=:59\.999)99[0-9]*")]
    private static partial Regex LastInstant();

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex HasYear();

    [GeneratedRegex(@"(?<=[0-9])(?:st|nd|rd|th)\b")]
    private static partial Regex Ordinal();

    [GeneratedRegex(@"(?<=:[0-9]{2}(?:\.[0-9]+)?)\s?[-+][0-9]{2}:?[0-9]{2}$")]
    private static partial Regex ZoneAtEnd();
}
