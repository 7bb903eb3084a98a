using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Roles;

/// <summary>
/// Tells whether a column of numbers labels the rows. The values decide; its place and its name settle what they leave
/// open.
/// </summary>
internal sealed class NumberRoles(Table table, Request request)
{
    /// <summary>What kind of label the column is, or null for a component.</summary>
    /// <param name="column">The column.</param>
    /// <param name="leads">Whether no component stands before it.</param>
    /// <param name="isSought">Whether, moreover, the rows have no label yet but for counters.</param>
    public LabelKind? Of(int column, bool leads, bool isSought)
    {
        var values = table.Column(column);
        string? name = table.Header?[column];

        // A name in capitals, such as DAY or ID, may be a ticker.
        bool mayBeNamed =
            name is not null
            && (leads || Series.IsMonotone(values))
            && (isSought || !name.Any(char.IsAsciiLetterUpper) || name.Any(char.IsLower));
        if ((!leads && !mayBeNamed && !Counters.CountFromStart(values)) || Series.Contains(values, double.NaN))
        {
            return null;
        }

        if (mayBeNamed && ByName(name!, values, leads) is { } named)
        {
            return named;
        }

        if (isSought && request.Subject == Subject.Spectra && AreWavelengths(column))
        {
            return LabelKind.Wavelength;
        }

        if (table.IsArray)
        {
            return null;
        }

        // A few small counts may well run 0, 1, 2 and start again.
        const int FewestRestarting = 20;
        if (
            Counters.CountFromStart(values)
            && !IsFollowed(column)
            && (
                Series.IsEvenlySpaced(values)
                || values.Length >= FewestRestarting
                || new Company(table, column).HasFractions
            )
        )
        {
            return LabelKind.Counter;
        }

        return isSought ? Leading(column) : null;
    }

    /// <summary>Whether a component runs so like a label that the user should know it was not taken for one.</summary>
    public bool IsDoubtful(int column, bool isFirst)
    {
        var values = table.Column(column);
        if (values.Length < Counters.FewestRows)
        {
            return false;
        }

        bool isWhole = Series.IsWhole(values) && (isFirst || Series.IsMonotone(values, values.Length / 3));
        if (isWhole && (Counters.CountFromAnywhere(values) || (isFirst && Series.IsEvenlySpaced(values))))
        {
            return true;
        }

        if (
            isWhole
            && (Series.IsMonotone(values) || (isFirst && Series.IsDistinct(values)))
            && new Company(table, column).HasFractions
        )
        {
            return true;
        }

        const int FewestRising = 10;
        return isFirst
            && !table.IsArray
            && (Series.IsEvenlySpaced(values) || (values.Length >= FewestRising && Wavelengths.AreInOrder(values)));
    }

    /// <summary>
    /// The first row without a number, in a column that is plainly one of dates or a counter but for a few such.
    /// </summary>
    public int? BrokenLabel(int column)
    {
        if (table.IsArray || !Series.Contains(table.Column(column), double.NaN))
        {
            return null;
        }

        double[] all = table.Column(column).ToArray();
        double[] known = Array.FindAll(all, double.IsFinite);
        bool areMost = known.Length >= Counters.FewestRows && 5 * known.Length >= 4 * all.Length;
        bool isLabel =
            areMost
            && (
                NumberDates.Read(known) is { } dates
                    ? Accepts(dates, column, isSought: true)
                    : Counters.CountFromStart(known) && !IsFollowed(column)
            );
        return isLabel ? Array.FindIndex(all, double.IsNaN) : null;
    }

    /// <summary>Whether dates in numbers are meant as dates here.</summary>
    public bool Accepts(NumberDates dates, int column, bool isSought)
    {
        string name = table.Header?[column] ?? "";
        if (request.Subject == Subject.Spectra || LabelNames.IsWavelength(name))
        {
            return false;
        }

        if (dates.IsCertain || LabelNames.IsTime(name))
        {
            return true;
        }

        // The dates of a long table come once for each unit, and need not lead.
        bool repeats = 2 * Series.Levels(dates.Days).Length <= table.Rows;
        return !table.IsArray
            && table.Rows >= Counters.FewestRows
            && (isSought || (repeats && request.IsHistory))
            && !IsFollowed(column);
    }

    private LabelKind? ByName(string name, ReadOnlySpan<double> values, bool leads)
    {
        if (
            request.Subject != Subject.Prices
            && LabelNames.IsWavelength(name)
            && (
                Wavelengths.AreInOrder(values)
                || (name.Contains("wave", StringComparison.OrdinalIgnoreCase) && Series.IsDistinct(values))
            )
        )
        {
            bool numbersBands = Wavelengths.Stated(name) is null && Wavelengths.AreBandNumbers(values.ToArray());
            return numbersBands ? LabelKind.Counter : LabelKind.Wavelength;
        }

        bool isUnnamed = LabelNames.IsUnnamed(name);
        if (!isUnnamed && !LabelNames.IsTime(name) && !LabelNames.IsIdentifier(name))
        {
            return null;
        }

        // The values must suit a label too.
        bool isWhole = Series.IsWhole(values);
        bool suits = isWhole || isUnnamed || Series.IsMonotone(values) || name is "time" or "Time" or "timestamp";
        bool isLabel = Series.IsDistinct(values)
            ? suits && (leads || values[0] <= values[^1])
            : isUnnamed && isWhole && leads;
        if (!isLabel)
        {
            return null;
        }

        if (
            request.Subject == Subject.Spectra
            && Wavelengths.AreInOrder(values)
            && !Wavelengths.AreBandNumbers(values.ToArray())
            && !name.Equals("id", StringComparison.OrdinalIgnoreCase)
        )
        {
            return LabelKind.Wavelength;
        }

        return isWhole && (isUnnamed || values[0] is 0 or 1) ? LabelKind.Counter : LabelKind.Number;
    }

    private LabelKind? Leading(int column)
    {
        var values = table.Column(column);
        if (values.Length < Counters.FewestRows)
        {
            return null;
        }

        // A deposit is apt to start from a round sum.
        const int RoundSum = 100;
        bool mayBeDeposit = request.Subject == Subject.Prices && values[0] % RoundSum == 0;
        bool counts =
            (Counters.CountFromAnywhere(values) && !mayBeDeposit)
            || Counters.CountBlocks(values)
            || Counters.AreShuffled(values);
        if (
            counts
            && !IsFollowed(column)
            && (Counters.CountFromAnywhere(values) || new Company(table, column).HasFractions)
        )
        {
            return values[0] < RoundSum || !Series.IsDistinct(values) ? LabelKind.Counter : LabelKind.Number;
        }

        if (table.HasText(column) && Series.IsWhole(values))
        {
            // Only leading zeros, or more digits than a double has, keep a number's text.
            return LabelKind.Number;
        }

        bool areCodes = Series.IsWhole(values) && Series.IsDistinct(values);

        if (!request.SharesScale || !(areCodes || Wavelengths.AreInOrder(values) || Series.IsEvenlySpaced(values)))
        {
            return null;
        }

        var company = new Company(table, column);
        bool isAxis = Series.IsEvenlySpaced(values) ? company.IsApart() : company.Dwarfs() && company.HasFractions;
        return isAxis ? LabelKind.Number : null;
    }

    private bool AreWavelengths(int column)
    {
        double[] values = table.Column(column).ToArray();
        if (
            values.Length < Counters.FewestRows
            || !Wavelengths.AreInOrder(values)
            || Wavelengths.AreBandNumbers(values)
        )
        {
            return false;
        }

        var company = new Company(table, column);
        bool isTooBright =
            company.Highest <= Wavelengths.BrightestReflectance && values.Max() > Wavelengths.BrightestReflectance;
        bool isGrid = Series.IsEvenlySpaced(values) && company.IsApart();
        return isTooBright || isGrid || company.Dwarfs() || FitsExpected(values);
    }

    /// <summary>
    /// Whether the values are the other file's wavelengths, or could only be paired with them as wavelengths.
    /// </summary>
    private bool FitsExpected(double[] values)
    {
        if (request.Expected is not { Kind: LabelKind.Wavelength, Positions: var expected })
        {
            return false;
        }

        double[] own = Wavelengths.Convert(values, Wavelengths.Guess(values), Wavelengths.Guess(expected));
        double slack = (expected.Max() - expected.Min()) / expected.Length / 2;
        return own.Length == expected.Length
            ? own.Order().Zip(expected.Order()).All(pair => Math.Abs(pair.First - pair.Second) <= slack)
            : own.Min() <= expected.Min() + slack
                && own.Max() >= expected.Max() - slack
                && Series.IsEvenlySpaced(values);
    }

    private bool IsFollowed(int column) => request.SharesScale && new Company(table, column).Follows();
}
