using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// Finds the sum and the mean of all units among the donors. They have the treated unit in them, and so share its
/// effect.
/// </summary>
internal static class Aggregates
{
    private const int FewestUnits = 4;
    private const int FewestPeriods = 4;
    private const int MostUnitsInPairs = 1000;

    /// <param name="frame">The units in use.</param>
    /// <param name="treated">The treated ones among them.</param>
    /// <param name="options">For the note, and for units that the user keeps.</param>
    public static Frame Remove(Frame frame, int[] treated, ReadOptions options)
    {
        // A total also holds the units that the user has left out.
        var table = frame.Table;
        int[] everyUnit =
        [
            .. Enumerable
                .Range(0, table.Columns)
                .Where(unit => frame.RowPlaces.All(row => double.IsFinite(table.Column(unit)[row]))),
        ];
        var whole = new Frame(table, frame.RowPlaces, everyUnit, Array.ConvertAll(everyUnit, table.Name), null);
        string[] known = [.. Find(frame), .. whole.Columns > frame.Columns ? Find(whole) : []];
        int[] all = [.. Enumerable.Range(0, frame.Columns)];
        int[] found = Array.FindAll(all, unit =>
            !treated.Contains(unit) && known.Contains(frame.Names[unit]) && !options.Kept.Claim(frame.Names[unit])
        );
        if (found.Length is 0 or > 2)
        {
            return frame;
        }

        string[] names = Array.ConvertAll(found, unit => frame.Names[unit]);
        options.Note(
            $"{frame.Source}: no donor, as the sum or mean of all units with the treated one: {Naming.List(names)}. To use it, give --keep {Naming.Typed(string.Join(',', names))}."
        );
        return frame.SelectColumns([.. all.Except(found)]);
    }

    private static string[] Find(Frame frame)
    {
        if (frame.Columns < FewestUnits || frame.Rows < FewestPeriods)
        {
            return [];
        }

        int[] all = [.. Enumerable.Range(0, frame.Columns)];
        double[] sums = [.. Enumerable.Range(0, frame.Rows).Select(row => all.Sum(unit => frame[row, unit]))];
        double[] resolutions = Array.ConvertAll(all, unit => SummaryTest.Resolution(frame.Column(unit).Span));

        // Where a panel has both, each is made of the units without the other.
        bool IsShare(int unit, int? other, bool isMean)
        {
            int members = frame.Columns - (other is null ? 1 : 2);
            double divisor = isMean ? members : 1;
            double slack =
                (resolutions[unit] * (1 + (Math.Sqrt(frame.Columns) / divisor)) / 2)
                + (1e-6 * Math.Abs(frame[0, unit]));
            for (int row = 0; row < frame.Rows; row++)
            {
                double rest = sums[row] - frame[row, unit] - (other is { } second ? frame[row, second] : 0);
                if (Math.Abs(frame[row, unit] - (rest / divisor)) > slack)
                {
                    return false;
                }
            }

            return Series.Deviation(frame.Column(unit).Span) > 10 * slack;
        }

        bool IsOneOfTwo(int unit, int other) =>
            other != unit
            && (
                (IsShare(unit, other, false) && IsShare(other, unit, true))
                || (IsShare(unit, other, true) && IsShare(other, unit, false))
            );
        bool IsAggregate(int unit) =>
            IsShare(unit, null, false)
            || IsShare(unit, null, true)
            || (all.Length <= MostUnitsInPairs && all.Any(other => IsOneOfTwo(unit, other)));
        return [.. all.Where(IsAggregate).Select(unit => frame.Names[unit])];
    }
}
