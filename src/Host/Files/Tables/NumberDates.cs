namespace SparseSimplex.Files.Tables;

/// <summary>Dates that were written as numbers.</summary>
/// <param name="Days">Each date, on the axis of <see cref="CellDates"/>.</param>
/// <param name="Spelling">How they were written, for messages.</param>
/// <param name="IsCertain">
/// Whether no quantity would run like this by chance. Otherwise their place or name must support them.
/// </param>
internal sealed record NumberDates(double[] Days, string Spelling, bool IsCertain)
{
    private const int FirstYear = 1700;
    private const int LastYear = 2200;
    private const int FewestDates = 3;
    private const double SecondsPerDay = 86_400;
    public const double DaysPerYear = 365.2425;

    /// <summary>A count of days as a year with a fraction.</summary>
    public static double InYears(double days) => 1 + (days / DaysPerYear);

    private static readonly double UnixEpoch = CellDates.Days(DateTime.UnixEpoch);
    private static readonly double ExcelEpoch = CellDates.Days(new DateTime(1899, 12, 30));

    /// <summary>MATLAB counts days from the year 0.</summary>
    private const double MatlabEpoch = -367;

    public static NumberDates? Read(ReadOnlySpan<double> column)
    {
        if (UnixDays(column) is { } daily)
        {
            return daily;
        }

        // Dates of one spelling differ by less than this factor, which rules most columns out at once.
        const double WidestRatio = 40;
        foreach (double value in column)
        {
            if (!(value >= FirstYear && value < WidestRatio * column[0] && double.IsInteger(value)))
            {
                return IsDecimalYear(value) || IsSerial(value) ? Fractional(column.ToArray()) : null;
            }
        }

        double[] values = column.ToArray();
        var dates = values switch
        {
            [<= LastYear, ..] => Years(values),
            [>= 1e4 and < 1e6, ..] => Periods(values) ?? Serials(values) ?? ShortYears(values),
            [>= 1e6, ..] => Spelt(values) ?? Periods(values) ?? UnixTimes(values),
            _ => null,
        };
        return dates is not null && Series.Levels(values).Length >= FewestDates ? dates : null;
    }

    /// <summary>
    /// A quick test for the many columns of a wide table: whether the first two values could be dates of a certain
    /// kind.
    /// </summary>
    public static bool MayBeCertain(ReadOnlySpan<double> values) =>
        values is [var first, var second, ..]
        && first >= 100 * FirstYear
        && double.IsInteger(first)
        && (
            (YearMonthDay(first) ?? YearMonthDay((100 * first) + 1)) is not null
            || (first >= 1e8 && (second - first) % 60 == 0)
        );

    /// <summary>The day, if there is such a date.</summary>
    public static double? Day(double year, double month, double day)
    {
        bool isValid =
            year is >= FirstYear and <= LastYear
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth((int)year, (int)month);
        return isValid ? CellDates.Days(new DateTime((int)year, (int)month, (int)day)) : null;
    }

    /// <summary>
    /// Whether the values mostly move one way, as the dates of one series or of several in turn do, or else all come
    /// equally often.
    /// </summary>
    public static bool IsOrderly(double[] values)
    {
        const int FewestShuffled = 8;
        double[] steps = Series.Steps(values);
        int rising = steps.Count(step => step > 0);
        int falling = steps.Count(step => step < 0);
        return Math.Max(rising, falling) >= 3 * Math.Min(rising, falling)
            || (Series.Levels(values).Length >= FewestShuffled && IsBalanced(values));
    }

    private static bool IsBalanced(double[] values)
    {
        int[] times = [.. values.CountBy(value => value).Select(level => level.Value)];
        int most = times.Max();
        return 4 * times.Count(count => count == most) >= 3 * times.Length;
    }

    private static bool IsDecimalYear(double value) => value is >= FirstYear and <= LastYear;

    private static bool IsSerial(double value) => Epoch(value) is not null;

    // From 1950 to 2100.
    private static double? Epoch(double serial) =>
        serial switch
        {
            >= 18_264 and <= 73_050 => ExcelEpoch,
            >= 712_224 and <= 767_010 => MatlabEpoch,
            _ => null,
        };

    private static double Digits(double value, double below, double count) => Math.Floor(value / below) % count;

    private static double[]? Convert(double[] values, Func<double, double?> toDays)
    {
        var days = new double[values.Length];
        for (int i = 0; i < days.Length; i++)
        {
            if (toDays(values[i]) is not { } day)
            {
                return null;
            }

            days[i] = day;
        }

        return days;
    }

    public static double? YearMonthDay(double value) =>
        Day(Math.Floor(value / 1e4), Digits(value, 100, 100), value % 100);

    private static double? Stamp(double value, double clockDigits)
    {
        double clock = value % clockDigits * (1e6 / clockDigits);
        double hours = Digits(clock, 1e4, 100);
        double minutes = Digits(clock, 100, 100);
        double seconds = clock % 100;
        return hours < 24 && minutes < 60 && seconds < 60
            ? YearMonthDay(Math.Floor(value / clockDigits))
                + (((hours * 3600) + (minutes * 60) + seconds) / SecondsPerDay)
            : null;
    }

    private static NumberDates? Spelt(double[] values)
    {
        NumberDates? Try(string spelling, Func<double, double?> toDays) =>
            Convert(values, toDays) is { } days ? new(days, spelling, IsCertain: true) : null;
        NumberDates?[] yearLast =
        [
            Try("DDMMYYYY", value => Day(value % 1e4, Digits(value, 1e4, 100), Math.Floor(value / 1e6))),
            Try("MMDDYYYY", value => Day(value % 1e4, Math.Floor(value / 1e6), Digits(value, 1e4, 100))),
        ];
        return Try("YYYYMMDD", YearMonthDay)
            ?? Try("YYYYMMDDhh", value => Stamp(value, 1e2))
            ?? Try("YYYYMMDDhhmm", value => Stamp(value, 1e4))
            ?? Try("YYYYMMDDhhmmss", value => Stamp(value, 1e6))
            ?? yearLast
                .Where(dates => dates is not null && IsOrderly(dates.Days))
                .MinBy(dates => Series.Steps(Series.Levels(dates!.Days)).DefaultIfEmpty().Max());
    }

    /// <summary>A year followed by its month, quarter, week or day.</summary>
    private static NumberDates? Periods(double[] values)
    {
        NumberDates? Try(
            string spelling,
            double scale,
            int parts,
            double longestStep,
            Func<double, double, double?> toDays
        )
        {
            var days = Convert(values, value =>
                value % scale >= 1 && value % scale <= parts ? toDays(Math.Floor(value / scale), value % scale) : null
            );
            bool TurnsTheYear() => Math.Floor(values.Min() / scale) < Math.Floor(values.Max() / scale);
            return
                days is not null && IsOrderly(days) && Series.Median(Series.Steps(Series.Levels(days))) <= longestStep
                ? new(days, spelling, TurnsTheYear())
                : null;
        }

        return Try("YYYYMM", 100, 12, 366, (year, month) => Day(year, month, 1))
            ?? Try("YYYYQ", 10, 4, 92, (year, quarter) => Day(year, (3 * quarter) - 2, 1))
            ?? Try("YYYYWW", 100, 53, 7, (year, week) => Day(year, 1, 1) + (7 * (week - 1)))
            ?? Try("YYYYDDD", 1000, 366, 16, (year, day) => Day(year, 1, 1) + day - 1);
    }

    /// <summary>
    /// Unix times that are whole days apart. That is sign enough, also before 1970, where they are negative.
    /// </summary>
    private static NumberDates? UnixDays(ReadOnlySpan<double> values)
    {
        const double Furthest = 7e9;
        foreach (double value in values)
        {
            if ((value - values[0]) % SecondsPerDay != 0)
            {
                return null;
            }
        }

        double[] levels = Series.Levels(values);
        double perSecond = Array.Find([1e9, 1e6, 1e3, 1], unit =>
            levels.All(level => (level - levels[0]) % (unit * SecondsPerDay) == 0)
        );
        return levels.Length > FewestDates && Math.Max(-levels[0], levels[^1]) / perSecond < Furthest
            ? new(
                Array.ConvertAll(values.ToArray(), value => UnixEpoch + (value / perSecond / SecondsPerDay)),
                "Unix time",
                IsCertain: true
            )
            : null;
    }

    private static NumberDates? UnixTimes(double[] values)
    {
        // From 1973 to 2100, in seconds or in thousandths, millionths or billionths of one.
        const double Earliest = 1e8;
        const double Latest = 4.1e9;
        double perSecond = Math.Pow(1000, Math.Max(0, Math.Floor(Math.Log(values.Max() / Earliest, 1000))));
        double[] seconds = Array.ConvertAll(values, value => value / perSecond);
        if (seconds.Max() is < Earliest or > Latest || perSecond > 1e9 || !IsOrderly(seconds))
        {
            return null;
        }

        // Round amounts are whole minutes apart more often than chance has it, but not always.
        double[] steps = Series.Steps(Series.Levels(seconds));
        bool keepsTheClock =
            steps.Length >= FewestDates
            && steps.All(step => step % 60 == 0)
            && seconds.Any(second => second % 1e4 != 0);
        double[] days = Array.ConvertAll(seconds, second => UnixEpoch + (second / SecondsPerDay));
        return keepsTheClock || Series.IsMonotone(seconds) ? new(days, "Unix time", keepsTheClock) : null;
    }

    private static NumberDates? Years(double[] values) =>
        Convert(values, year => Day(year, 1, 1)) is { } days
        && IsOrderly(values)
        && MostSteps(values, step => step == 1)
            ? new(days, "years", IsCertain: false)
            : null;

    private static NumberDates? Serials(double[] values)
    {
        if (Convert(values, value => value + Epoch(value)) is not { } days || !IsOrderly(values))
        {
            return null;
        }

        return KeepsTheCalendar(days) ? new(days, "serial days", IsCertain: false) : null;
    }

    private static NumberDates? ShortYears(double[] values)
    {
        // Years from 50 on are those of the last century.
        static double WithCentury(double value) => value + (value < 50_00_00 ? 2000_00_00 : 1900_00_00);
        var days = Convert(values, value => value is >= 1e4 and < 1e6 ? YearMonthDay(WithCentury(value)) : null);
        return days is not null && IsOrderly(days) && KeepsTheCalendar(days)
            ? new(days, "YYMMDD", IsCertain: false)
            : null;
    }

    /// <summary>Years with a fraction for the quarter or month, and serial days with one for the time.</summary>
    private static NumberDates? Fractional(double[] values)
    {
        const double Rounding = 0.012;
        bool IsPartOfAYear(double parts) => MostSteps(values, step => Math.Abs(step - (1 / parts)) < Rounding);
        if (
            !Series.IsMonotone(values.AsSpan(0, Math.Min(values.Length, FewestDates)))
            || Series.Levels(values).Length <= FewestDates
            || !IsOrderly(values)
        )
        {
            return null;
        }

        if (values.All(IsDecimalYear) && (IsPartOfAYear(4) || IsPartOfAYear(12)))
        {
            return new(
                Array.ConvertAll(values, year =>
                    Day(Math.Floor(year), 1, 1)!.Value + Math.Round(year % 1 * DaysPerYear)
                ),
                "years",
                IsCertain: false
            );
        }

        bool areWholeMinutes = values.All(value => Math.Abs(Math.IEEERemainder(value * 1440, 1)) < Rounding);
        bool areQuarters = values.All(value => double.IsInteger(value * 20));
        var days = Convert(values, value => value + Epoch(value));
        return days is not null && areWholeMinutes && (!areQuarters || KeepsTheCalendar(days))
            ? new(days, "serial days", IsCertain: false)
            : null;
    }

    /// <summary>Whether the dates are daily, weekly, or on about the same day of every so many months.</summary>
    private static bool KeepsTheCalendar(double[] days)
    {
        const int LongestWeekend = 5;
        if (MostSteps(days, step => step is 1 or 3) || MostSteps(days, step => step is >= 6 and <= 8))
        {
            double[] steps = Series.Steps(Series.Levels(days));
            return 2 * steps.Count(step => step is 1 or 7) > steps.Length;
        }

        DateTime[] dates = Array.ConvertAll(Series.Levels(days), CellDates.Date);
        double[] months = Array.ConvertAll(dates, date => (12.0 * date.Year) + date.Month);
        bool IsSteady(Func<DateTime, int> day) => dates.Max(day) - dates.Min(day) < LongestWeekend;
        bool isOneDay =
            IsSteady(date => date.Day) || IsSteady(date => DateTime.DaysInMonth(date.Year, date.Month) - date.Day);
        double usual = Series.Median(Series.Steps(months));
        return isOneDay && usual is 1 or 3 or 6 or 12 && MostSteps(months, step => step == usual);
    }

    private static bool MostSteps(double[] values, Func<double, bool> test)
    {
        const double Most = 0.75;
        double[] steps = Series.Steps(Series.Levels(values));
        return steps.Count(test) >= Most * steps.Length;
    }
}
