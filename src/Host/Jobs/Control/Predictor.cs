using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>A column's mean over some periods.</summary>
/// <param name="Name">As the user gave it.</param>
/// <param name="Values">The mean of each unit.</param>
internal sealed record Predictor(string Name, double[] Values)
{
    /// <summary>Means whose deviation is under this share of their size differ by rounding alone.</summary>
    private const double Rounding = 1e-13;

    public double Deviation { get; } = Series.Deviation(Values);

    /// <param name="text">COL, COL:FROM or COL:FROM..TO.</param>
    /// <param name="layout">The panel.</param>
    /// <param name="units">Its units.</param>
    /// <param name="start">The first treated period.</param>
    /// <param name="options">The user's word on the file.</param>
    public static Predictor Read(string text, PanelLayout layout, string[] units, string start, ReadOptions options)
    {
        // Both a column's name and a time may have a colon in them.
        int[] colons = [.. Enumerable.Range(0, text.Length).Where(place => text[place] == ':'), text.Length];
        int end = colons.Where(place => layout.HasColumn(text[..place])).DefaultIfEmpty(colons[0]).Max();
        var table = layout.WidenPredictor(text[..end]);
        if (Enumerable.Range(0, table.Columns).All(table.IsMostlyWords))
        {
            throw new InvalidInputException(
                $"--predictor {text}: that column holds words. Give each of its kinds a column of 0 and 1."
            );
        }

        var times = table.Labels!;
        int[] order = [.. Enumerable.Range(0, table.Rows).OrderBy(row => times.Positions[row])];
        var periods = new Periods(times.Select(order), options);
        int before = periods.Before(start, "--start");
        var span = end == text.Length ? ..before : SpanOf(text, text[(end + 1)..], periods);
        if (span.End.Value <= span.Start.Value)
        {
            throw new InvalidInputException(
                $"--predictor {text} takes in no period of {table.Source}, which runs from {times.Text(order[0])} to {times.Text(order[^1])}. Write the earlier period first."
            );
        }

        if (span.End.Value > before)
        {
            options.Warn(
                $"--predictor {text} takes in periods from --start on. If the treatment changes it, matching it hides some of the effect."
            );
        }

        int[] columns = Array.ConvertAll(units, table.IndexOf);
        var cells = new FrameBuilder(new Request { KeepsGaps = true }, options).Close(
            new Frame(table, order[span], columns, units, times)
        );
        var predictor = new Predictor(text, Means(text, cells));
        if (!(predictor.Deviation > Rounding * predictor.Values.Max(Math.Abs)))
        {
            throw new InvalidInputException(
                $"--predictor {text} is the same for all units, so there is nothing to match. Leave it out."
            );
        }

        return predictor;
    }

    public double MeanOf(int[] units) => units.Average(unit => Values[unit]);

    private static Range SpanOf(string text, string times, Periods periods)
    {
        string[] ends = times.Split("..", 2, StringSplitOptions.TrimEntries);
        try
        {
            return periods.Find(ends[0], "The period").Start..periods.Find(ends[^1], "The period").End;
        }
        catch (InvalidInputException fault)
        {
            string reason = ends.Contains("") ? "A period is missing." : fault.Message;
            throw new InvalidInputException(
                $"--predictor {text}: {reason} Write COL, COL:FROM or COL:FROM..TO.",
                fault
            );
        }
    }

    private static double[] Means(string text, Frame cells)
    {
        double Mean(int unit) =>
            cells.Column(unit).ToArray().Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        double[] means = [.. Enumerable.Range(0, cells.Columns).Select(Mean)];
        string[] lacking = [.. cells.Names.Where((_, unit) => double.IsNaN(means[unit]))];
        if (lacking.Length > 0)
        {
            string remedy = lacking.Length == means.Length ? "" : ", or leave a donor out with --ignore";
            throw new InvalidInputException(
                $"--predictor {text}: {cells.Source} has no value in those periods for {(remedy.Length == 0 ? "any unit" : Naming.List(lacking))}. Choose other periods{remedy}."
            );
        }

        return means;
    }
}
