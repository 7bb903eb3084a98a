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

        double perYear = NumberDates.DaysPerYear * (days.Length - 1) / (days[^1] - days[0]);
        if (HasUsualStep(days, 1 - Leeway, 1 + Leeway))
        {
            bool IsOpenOn(DayOfWeek weekday) =>
                days.Count(day => CellDates.Date(day).DayOfWeek == weekday) > WeekendShare * days.Length;
            double daily = IsOpenOn(DayOfWeek.Saturday) && IsOpenOn(DayOfWeek.Sunday) ? 365 : TradingDays;
            return perYear >= (1 - Leeway) * daily ? daily : null;
        }

        foreach (double count in LongerPeriods)
        {
            double length = NumberDates.DaysPerYear / count;
            if (
                Math.Abs((perYear / count) - 1) <= Leeway
                && HasUsualStep(days, length / (1 + Leeway), length / (1 - Leeway))
            )
            {
                return count;
            }
        }

        return null;
    }

    /// <summary>Whether the median step lies in a range.</summary>
    private static bool HasUsualStep(double[] days, double shortest, double longest)
    {
        int shorter = 0;
        int longer = 0;
        for (int row = 1; row < days.Length; row++)
        {
            shorter += days[row] - days[row - 1] < shortest ? 1 : 0;
            longer += days[row] - days[row - 1] > longest ? 1 : 0;
        }

        return 2 * Math.Max(shorter, longer) < days.Length;
    }
}
