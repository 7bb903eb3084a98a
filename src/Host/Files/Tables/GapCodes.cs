using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace SparseSimplex.Files.Tables;

/// <summary>Numbers and words that a file has in place of a value.</summary>
internal sealed class GapCodes
{
    /// <summary>Every usual code is at least this far from zero.</summary>
    private const double SmallestCode = 99;
    private const double SmallestSuspect = 55;

    /// <summary>A code is taken for a value where the real values of its column reach this share of it.</summary>
    private const double Nearness = 0.8;

    private const double Moderate = 1e15;

    // Those of Kenneth French's library, of climate and survey data, of the USGS spectra, of rasters, and of netCDF.
    private static readonly double[] UsualNumbers =
    [
        -99.99,
        -999,
        -999.9,
        -999.99,
        -8888,
        -9999,
        -9999.9,
        -9999.99,
        -99999,
        -999999,
        short.MinValue,
        int.MinValue,
        -1.23e34,
        float.MinValue,
        9.969209968386869e36,
    ];

    // These mark gaps in surveys, in CRSP's returns and in rasters, but are too common as values to be taken for gaps
    // unasked.
    private static readonly double[] Suspects =
    [
        -55,
        -66,
        -77,
        -88,
        -99,
        999,
        999.99,
        9999,
        9999.99,
        99999,
        999999,
        9999999,
        short.MaxValue,
        ushort.MaxValue,
        int.MaxValue,
    ];

    private readonly double[] usual = UsualNumbers;
    private readonly double[] given = [];
    private readonly string[] words = [];

    /// <param name="codes">Numbers or words to add to the usual codes. The word <c>none</c> removes those.</param>
    public GapCodes(IReadOnlyList<string> codes)
    {
        foreach (string code in codes)
        {
            if (code == "none")
            {
                usual = [];
            }
            else if (Number(code) is { } number)
            {
                given = [.. given, number];
            }
            else
            {
                words = [.. words, code];
            }
        }
    }

    public static GapCodes Usual { get; } = new([]);

    public bool HasWords => words.Length > 0;

    public bool IsWord(ReadOnlySpan<char> cell)
    {
        foreach (string word in words)
        {
            if (cell.Equals(word, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    public bool IsSuspect(double value) => usual.Length > 0 && IsAmong(Suspects, value);

    public bool IsGiven(double value) => IsAmong(given, value);

    public bool IsUsual(double value) => Math.Abs(value) > SmallestCode && IsAmong(usual, value);

    /// <summary>
    /// Whether the values are surely free of codes, of moderate size, and above the lowest if one is given. It costs
    /// one quick pass.
    /// </summary>
    public bool AreAbsentFrom(ReadOnlySpan<double> values, double? lowest = null)
    {
        var (least, most) = Extremes(values);
        if (
            given.Length > 0
            || !(least > (lowest ?? -Moderate) && most < Moderate)
            || IsSuspect(least)
            || IsSuspect(most)
        )
        {
            return false;
        }

        foreach (double value in least < -SmallestCode ? values : [])
        {
            if (IsUsual(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The same for a whole table, but only if all its values are so small that no code or suspect is near.
    /// </summary>
    public bool AreFarFrom(ReadOnlySpan<double> values)
    {
        if (given.Length > 0)
        {
            return false;
        }

        var limit = new Vector<double>(SmallestSuspect);
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (var lanes in whole)
        {
            if (!Vector.LessThanAll(Vector.Abs(lanes), limit))
            {
                return false;
            }
        }

        return Array.TrueForAll([.. values[(whole.Length * Vector<double>.Count)..]], (double value) =>
            Math.Abs(value) < SmallestSuspect
        );
    }

    /// <summary>Whether a usual code stands so far from the other values that it cannot be one of them.</summary>
    public bool StandsOut(double code, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (double.IsFinite(value) && value / code > Nearness && !IsUsual(value) && !IsGiven(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the values of one pixel hold a code.</summary>
    public bool OccurIn(ReadOnlySpan<double> values)
    {
        if (AreAbsentFrom(values))
        {
            return false;
        }

        // A whole pixel at the end of its number type's range is fill.
        if (
            values.Length > 2
            && (IsSuspect(values[0]) || Math.Abs(values[0]) >= Moderate)
            && !values.ContainsAnyExcept(values[0])
        )
        {
            return true;
        }

        foreach (double value in values)
        {
            if (IsGiven(value) || (IsUsual(value) && StandsOut(value, values)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>NaN if any value is not finite.</summary>
    private static (double Least, double Most) Extremes(ReadOnlySpan<double> values)
    {
        // The last vector overlaps the others, so no tail is left. A short column is padded with its last value.
        Span<double> last = stackalloc double[Vector<double>.Count];
        last.Fill(values[^1]);
        values[Math.Max(0, values.Length - last.Length)..].CopyTo(last);
        var least = new Vector<double>(last);
        var most = least;
        var sum = least;
        foreach (var lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            least = Vector.ConditionalSelect(Vector.LessThan(lanes, least), lanes, least);
            most = Vector.ConditionalSelect(Vector.GreaterThan(lanes, most), lanes, most);
            sum += lanes;
        }

        var extremes = (Least: least[0], Most: most[0]);
        for (int lane = 1; lane < last.Length; lane++)
        {
            extremes = (Math.Min(extremes.Least, least[lane]), Math.Max(extremes.Most, most[lane]));
        }

        return double.IsFinite(Vector.Sum(sum)) ? extremes : (double.NaN, double.NaN);
    }

    // A file of single precision holds the code rounded to that.
    private static bool IsAmong(double[] codes, double value)
    {
        foreach (double code in codes)
        {
            bool isRounded = value == (float)code || (Math.Abs(code) > 1e30 && (float)value == (float)code);
            if (value == code || (isRounded && float.IsFinite((float)code)))
            {
                return true;
            }
        }

        return false;
    }

    private static double? Number(string code) =>
        double.TryParse(code.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;
}
