using static System.FormattableString;

namespace SparseSimplex.Jobs.Portfolio;

/// <summary>What a portfolio should achieve. Its rates are per period.</summary>
internal sealed record Goals
{
    public RiskMeasure Risk { get; init; }

    /// <summary>How much risk a unit of expected return is worth.</summary>
    public double Tau { get; init; }

    public double? MinReturn { get; init; }

    public bool MaxSharpe { get; init; }

    public double RiskFree { get; init; }

    public double? MaxVolatility { get; init; }

    /// <summary>The number of points of the efficient frontier to trace.</summary>
    public int? Frontier { get; init; }

    /// <summary>The periods in a year, if that is known.</summary>
    public double? PeriodsPerYear { get; init; }

    /// <summary>What turns the volatility of a period into that of a year.</summary>
    public double? RootOfYear => PeriodsPerYear is { } periods ? Math.Sqrt(periods) : null;

    /// <summary>Whether the user speaks of yearly rates.</summary>
    public bool IsAnnual { get; init; }

    /// <summary>Whether the goal is a point of the frontier that only a series of fits finds.</summary>
    public bool TakesASearch => MaxSharpe || MaxVolatility is not null;

    /// <summary>These goals as they were given, with any yearly rates turned into those of one period.</summary>
    /// <param name="fromDates">The periods in a year, if the data show them.</param>
    public Goals PerPeriod(double? fromDates)
    {
        double? periods = PeriodsPerYear ?? fromDates;
        if (!IsAnnual)
        {
            return this with { PeriodsPerYear = periods };
        }

        if (periods is not { } count)
        {
            throw new InvalidInputException(
                "--annual needs the number of periods in a year, and the data have no regular dates to show it. Give --periods-per-year N, such as 252, 52 or 12."
            );
        }

        return this with
        {
            PeriodsPerYear = count,
            MinReturn = MinReturn / count,
            RiskFree = RiskFree / count,
            MaxVolatility = MaxVolatility / Math.Sqrt(count),
        };
    }

    /// <summary>A return in the terms that the user gave.</summary>
    public string SayReturn(double perPeriod) => Say(perPeriod, PeriodsPerYear);

    public string SayVolatility(double perPeriod) => Say(perPeriod, RootOfYear);

    private string Say(double perPeriod, double? factor) =>
        IsAnnual ? Invariant($"{perPeriod * factor:G6} a year") : Invariant($"{perPeriod:G6} per period");
}
