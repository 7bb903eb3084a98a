using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Roles;

/// <summary>Dates in words, with the order of day and month settled from all of them together.</summary>
/// <param name="DayFirst">Whether the day comes first.</param>
/// <param name="Days">Each date.</param>
/// <param name="OtherReading">
/// The dates with day and month exchanged, where that reading puts them in the same order.
/// </param>
internal sealed record DateColumn(bool DayFirst, double[] Days, double[]? OtherReading)
{
    private const int Sample = 15;

    /// <summary>Whether most of the column's cells are dates.</summary>
    public static bool IsIn(Table table, int column)
    {
        int sample = Math.Min(table.Rows, Sample);
        bool IsDate(int row) => double.IsNaN(table.Column(column)[row]) && CellDates.IsDate(table.Text(row, column));
        return table.HasText(column) && 2 * Enumerable.Range(0, sample).Count(IsDate) > sample;
    }

    public static DateColumn Read(Table table, int column, bool? dayFirst) =>
        Read([.. Enumerable.Range(0, table.Rows).Select(row => table.Text(row, column))], dayFirst, row =>
            table.Place(row, column)
        );

    public static DateColumn Read(string[] texts, bool? dayFirst, Func<int, string> place)
    {
        bool areFiscal =
            texts[0].Length <= "FY 2012/2013".Length
            && texts.Length > 1
            && Array.TrueForAll(texts, text => CellDates.FiscalYear(text) is not null);
        string[] dates = areFiscal
            ? Array.ConvertAll(texts, text => $"{CellDates.FiscalYear(text)}-01-01")
            : WithoutZonesOfDailyData(texts);
        bool[] orders = (dayFirst ?? UsualOrder(texts[0])) is { } settled ? [settled] : [false, true];
        double[][] readings = Array.ConvertAll(orders, order => Parse(dates, order));
        double[] best = readings.MinBy(days => days.Count(double.IsNaN))!;
        if (Array.FindIndex(best, double.IsNaN) is >= 0 and var bad)
        {
            throw new InvalidInputException($"{place(bad)}: '{texts[bad]}' is not a date like the others.");
        }

        // Two readings that agree on the order of the rows are as good as one.
        double[]? other = Array.Find(readings, days => days != best && !days.Any(double.IsNaN));
        static IEnumerable<int> Order(double[] days) => Enumerable.Range(0, days.Length).OrderBy(row => days[row]);
        if (other is not null && !Order(other).SequenceEqual(Order(best)))
        {
            throw new InvalidInputException(
                $"{place(0)}: in dates like '{texts[0]}' either the day or the month could come first, and the order of the rows depends on it. Give --dates dmy or --dates mdy."
            );
        }

        return new DateColumn(orders[Array.IndexOf(readings, best)], best, other);
    }

    // A date with dots is written day first wherever dots are used.
    private static bool? UsualOrder(string sample)
    {
        if (!CellDates.HasOpenOrder(sample))
        {
            return false;
        }

        return sample.Count('.') >= 2 ? true : null;
    }

    private static double[] Parse(string[] texts, bool dayFirst)
    {
        var known = new Dictionary<string, double>();
        return Array.ConvertAll(texts, text =>
            known.TryGetValue(text, out double days)
                ? days
                : known[text] = CellDates.Parse(text, dayFirst) ?? double.NaN
        );
    }

    // Midnight in Tokyo is the day before in universal time. With one stamp a day for each zone, the written day is the
    // one meant.
    private static string[] WithoutZonesOfDailyData(string[] texts)
    {
        if (CellDates.Zone(texts[0]).Length == 0)
        {
            return texts;
        }

        var stamps = texts.Distinct().ToList();
        int days = stamps
            .Select(text =>
                (CellDates.Zone(text), Math.Floor(CellDates.Parse(CellDates.WithoutZone(text), dayFirst: false) ?? 0))
            )
            .Distinct()
            .Count();
        return days == stamps.Count ? Array.ConvertAll(texts, CellDates.WithoutZone) : texts;
    }
}
