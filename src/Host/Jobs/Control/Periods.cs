using System.Globalization;
using System.Text.RegularExpressions;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>Finds a time that the user wrote among a panel's periods, which are oldest first.</summary>
internal sealed partial class Periods(RowLabels times, ReadOptions options)
{
    /// <summary>The number of periods before a time.</summary>
    /// <param name="time">The time.</param>
    /// <param name="option">What gave it.</param>
    public int Before(string time, string option) => Find(time, option).Start.Value;

    /// <summary>The periods of that time: one, none, or all those of a year, a quarter, a month or a day.</summary>
    /// <inheritdoc cref="Before" path="/param"/>
    public Range Find(string time, string option)
    {
        if (Array.IndexOf(times.Texts(), time) is >= 0 and var named)
        {
            return named..(named + 1);
        }

        bool isNumber = double.TryParse(time, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        double[]? days = times.Kind == LabelKind.Date ? times.Positions : NumberDates.Read(times.Positions)?.Days;

        // A bare year may stand for some of a panel's days or months.
        double? newYear = isNumber ? NumberDates.Day(number, 1, 1) : null;
        bool isBareYear =
            days is not null && newYear is not null && number < times.Positions[0] && double.IsInteger(number);
        if (isNumber && times.Kind != LabelKind.Date && !isBareYear)
        {
            return times.Positions.Count(other => other < number)..times.Positions.Count(other => other <= number);
        }

        // The time is written like the panel's own dates.
        bool dayFirst = options.DayFirst
            ?? (
                CellDates.HasOpenOrder(times.Text(0))
                    ? Enumerable.Range(0, times.Count).All(row => CellDates.Parse(times.Text(row), true) == days?[row])
                    : time.Count('.') >= 2
            );

        // Unless both have a zone, the clocks are compared as they are written.
        bool areZoned = CellDates.HasZone(time) && CellDates.HasZone(times.Text(0));
        double? Read(string text) => CellDates.Parse(areZoned ? text : CellDates.WithoutZone(text), dayFirst);
        if (days is not null && CellDates.Zone(times.Text(0)).Length > 0)
        {
            days = [.. times.Texts().Zip(days, (text, day) => Read(text) ?? day)];
        }

        double? first = isNumber ? newYear ?? NumberDates.YearMonthDay(number) : Read(time);
        if (first is null || days is null)
        {
            throw new InvalidInputException($"{option} {time} is not a time like '{times.Text(0)}'.");
        }

        double next = CellDates.Days(CellDates.Date(first.Value).AddMonths(newYear is null ? MonthsIn(time) : 12));
        next = time.Contains(':') ? next : Math.Max(next, first.Value + 1);
        return days.Count(day => day < first)..days.Count(day => day <= first || day < next);
    }

    /// <summary>A time of two parts, one of which is its year, is a quarter or a month.</summary>
    private static int MonthsIn(string time)
    {
        if (Quarter().IsMatch(time))
        {
            return 3;
        }

        return Part().Count(time) == 2 && !time.Contains('W', StringComparison.OrdinalIgnoreCase) ? 1 : 0;
    }

    [GeneratedRegex("[Qq][1-4]|[1-4][Qq]")]
    private static partial Regex Quarter();

    [GeneratedRegex(@"\d+|\p{L}{3,}")]
    private static partial Regex Part();
}
