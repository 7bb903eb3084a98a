using System.Globalization;
using SparseSimplex.Formats;
using SparseSimplex.Tables;

namespace SparseSimplex.Control;

/// <summary>The user's names for a long panel's columns, its treated unit, and the first treated period.</summary>
internal sealed record PanelNames(string Unit, string Time, string Outcome, string Treated, string Start);

/// <summary>A long panel turned wide: a row per period, oldest first, and a column per unit.</summary>
/// <param name="Outcomes">The outcomes.</param>
/// <param name="Treated">The treated unit's column.</param>
/// <param name="Times">Each row's time: as given, or in years if it is a date.</param>
/// <param name="Before">The number of periods before the treatment.</param>
internal sealed record Panel(Frame Outcomes, int Treated, double[] Times, int Before)
{
    public static Panel Read(string path, PanelNames names, IReadOnlyList<string> ignored, ReadOptions options)
    {
        var table = TableReader.Read(path, options);
        int unit = table.Find(names.Unit, "--unit"), time = table.Find(names.Time, "--time"), outcome = table.Find(names.Outcome, "--outcome");
        if (unit == time || unit == outcome || time == outcome)
        {
            throw new InvalidInputException($"--unit, --time and --outcome must name three columns of {path}, and two of them name {table.Name(unit == time ? unit : outcome)}.");
        }

        var (times, start) = ReadTimes(table, time, names.Start, options);
        var periods = times.Distinct().Order().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var units = Enumerable.Range(0, table.Rows).Select(row => table.Text(row, unit)).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        if (Naming.IndexOf([.. units.Keys], names.Treated) < 0)
        {
            throw new InvalidInputException($"{path} has no {table.Name(unit)} '{names.Treated}', which --treated names. It has {Naming.List(units.Keys)}.");
        }

        // A panel that is mostly holes means that a column was named wrongly.
        if ((long)periods.Count * units.Count > (20L * table.Rows) + 1000)
        {
            throw new InvalidInputException($"{path} has {units.Count:N0} units and {periods.Count:N0} periods in only {table.Rows:N0} rows. Check --unit and --time.");
        }

        // The first column of the wide table numbers the periods, so that they can be followed through any dropping of rows.
        var (values, lines, labels) = (new double[periods.Count * (units.Count + 1)], new int[periods.Count * (units.Count + 1)], new string[periods.Count]);
        Array.Fill(values, double.NaN);
        for (int row = 0; row < table.Rows; row++)
        {
            int period = periods[times[row]], cell = period + (units[table.Text(row, unit)] * periods.Count);
            string? fault = lines[cell] > 0 ? $"{table.Text(row, unit)} in {table.Text(row, time)} is also in row {lines[cell]}"
                : table.Text(row, unit).Length == 0 ? $"the {table.Name(unit)} is empty"
                : double.IsNaN(table.Column(outcome)[row]) && !CellNumbers.IsMissing(table.Text(row, outcome)) ? $"'{table.Text(row, outcome)}' in column {table.Name(outcome)} is not a number"
                : null;
            (values[cell], lines[cell], values[period], labels[period]) = fault is null
                ? (table.Column(outcome)[row], table.Line(row), period, table.Text(row, time))
                : throw new InvalidInputException($"{path}, row {table.Line(row)}: {fault}.");
        }

        var wide = new Table(path, periods.Count, values, ["#", .. units.Keys]) { Words = (row => $"{table.Name(time)} {labels[row]}", table.Name(unit)) };
        var frame = new FrameBuilder(wide, options) { Ignored = [wide.Name(0), .. ignored], Required = (names.Treated, "--treated") }.Build();
        double[] all = [.. periods.Keys], kept = [.. frame.RowLabels!.Select(label => all[int.Parse(label, CultureInfo.InvariantCulture)])];
        int before = kept.Count(moment => moment < start);
        return before > 0 && before < kept.Length
            ? new Panel(frame, frame.Find(names.Treated, "--treated"), kept, before)
            : throw new InvalidInputException($"--start {names.Start} must leave periods both before it and from it on, and {path} runs from {labels[0]} to {labels[^1]}.");
    }

    private static (double[] Times, double Start) ReadTimes(Table table, int column, string start, ReadOptions options)
    {
        InvalidInputException Unlike() => new($"--start {start} is not a time like '{table.Text(0, column)}' in column {table.Name(column)}.");
        if (LabelColumn.HoldsDates(table, column))
        {
            static double Years(double days) => 1 + (days / 365.2425);
            var (dayFirst, days) = CellDates.Read(table, column, options.DayFirst, table.Rows);
            return ([.. days.Select(Years)], Years(CellDates.Parse(start, dayFirst) ?? CellDates.Parse($"{start}-01-01", dayFirst) ?? throw Unlike()));
        }

        return Array.FindIndex(table.Column(column).ToArray(), double.IsNaN) is >= 0 and var row
            ? throw new InvalidInputException($"{table.Place(row, column)}: '{table.Text(row, column)}' is neither a number nor a date.")
            : (table.Column(column).ToArray(), double.TryParse(start, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : throw Unlike());
    }
}
