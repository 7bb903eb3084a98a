using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>Tells from a history's dates how many of its periods make a year.</summary>
internal static class Calendar
{
    private const double TradingDays = 252;

    /// <summary>A market is open on all days if this share of its dates falls on each day of the weekend.</summary>
    private const double WeekendShare = 0.1;

    /// <summary>
    /// How far the usual step may be from a period's length, and the mean number of dates from the period's.
    /// </summary>
    private const double Leeway = 0.2;

    private static readonly double[] LongerPeriods = [52, 26, 12, 4, 2, 1];

    /// <summary>Null for dates that are irregular or closer than a day, and without dates.</summary>
    public static double? PeriodsPerYear(RowLabels? labels)
    {
        if (labels is not { Kind: LabelKind.Date, Positions: { Length: > 1 } days })
        {
            return null;
        }

        double step = Series.Median(Series.Steps(days));
        double perYear = NumberDates.DaysPerYear * (days.Length - 1) / (days[^1] - days[0]);
        bool IsNear(double value, double wanted) => Math.Abs(value / wanted - 1) <= Leeway;
        if (IsNear(step, 1))
        {
            bool IsOpenOn(DayOfWeek weekday) =>
                days.Count(day => CellDates.Date(day).DayOfWeek == weekday) > WeekendShare * days.Length;
            double daily = IsOpenOn(DayOfWeek.Saturday) && IsOpenOn(DayOfWeek.Sunday) ? 365 : TradingDays;
            return perYear >= (1 - Leeway) * daily ? daily : null;
        }

        return LongerPeriods
            .Where(count => IsNear(NumberDates.DaysPerYear / step, count) && IsNear(perYear, count))
            .Cast<double?>()
            .FirstOrDefault();
    }
}
