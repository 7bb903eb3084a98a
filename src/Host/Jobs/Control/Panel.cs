using SparseSimplex.Files;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Jobs.Control;

/// <summary>
/// The user's names for a panel's columns, its treated units, and the first treated period. A wide panel needs no
/// columns named.
/// </summary>
internal sealed record PanelNames(string? Unit, string? Time, string? Outcome, string[] AllTreated, string Start)
{
    /// <summary>The first treated unit, by which the layout is told.</summary>
    public string Treated => AllTreated[0];

    /// <summary>Each as COL[:FROM[..TO]].</summary>
    public IReadOnlyList<string> Predictors { get; init; } = [];
}

/// <summary>The units whose mean counts as treated, and those that may blend into its control.</summary>
internal sealed record Cast(int[] Treated, int[] Donors);

/// <summary>A panel with a row per period, oldest first, and a column per unit.</summary>
/// <param name="Outcomes">The outcomes.</param>
/// <param name="Cast">The units' roles.</param>
/// <param name="Times">Each row's time: as given, or in years if it is a date.</param>
/// <param name="Before">The number of periods before the treatment.</param>
internal sealed record Panel(Frame Outcomes, Cast Cast, double[] Times, int Before)
{
    /// <summary>A gap within these shares of the outcomes' size and of their range is rounding.</summary>
    private const double OfSize = 1e-14;
    private const double OfRange = 1e-11;

    public IReadOnlyList<Predictor> Predictors { get; private init; } = [];

    public string OutcomeName { get; private init; } = "";

    /// <summary>A difference of outcomes that counts as none.</summary>
    public double Rounding { get; } = RoundingOf(Outcomes.Values.ToArray());

    public static Panel Read(DataSource source, PanelNames names, IReadOnlyList<string> ignored, ReadOptions options)
    {
        var table = SummaryRows.Remove(TableReader.Read(source, options), null, options);
        var layout = new PanelLayout(table, names, options);
        var builder = new FrameBuilder(
            new Request { Ignored = ignored, Required = new(names.Treated, "--treated") },
            options
        );
        var frame = builder.Build(layout.Widen());
        frame = Aggregates.Remove(frame, CastOf(frame, names).Treated, options);
        var labels = frame.Labels!;
        if (labels is { Kind: LabelKind.Number, Positions: [0, .., 99] } && labels.Count < 100)
        {
            throw new InvalidInputException(
                $"{table.Source}: its periods look like years of two digits that run past 99, so their order is open. Write them with four digits."
            );
        }

        int before = new Periods(labels, options).Before(names.Start, "--start");
        if (before == 0 || before == frame.Rows)
        {
            throw new InvalidInputException(
                $"--start {names.Start} must leave periods both before it and from it on, and {table.Source} runs from {labels.Text(0)} to {labels.Text(frame.Rows - 1)}."
            );
        }

        double[] times =
            labels.Kind == LabelKind.Date ? Array.ConvertAll(labels.Positions, NumberDates.InYears) : labels.Positions;
        return new Panel(frame, CastOf(frame, names), times, before)
        {
            OutcomeName = names.Outcome ?? "outcome",
            Predictors =
            [
                .. names.Predictors.Select(text => Predictor.Read(text, layout, frame.Names, names.Start, options)),
            ],
        };
    }

    /// <summary>The mean outcome of some units, in each period.</summary>
    public double[] MeanOf(int[] units)
    {
        var mean = new double[Times.Length];
        foreach (int unit in units)
        {
            Vectors.AddScaled(1.0 / units.Length, Outcomes.Column(unit).Span, mean);
        }

        return mean;
    }

    public string[] NamesOf(int[] units) => Array.ConvertAll(units, unit => Outcomes.Names[unit]);

    private static double RoundingOf(double[] outcomes) =>
        (OfSize * outcomes.Max(Math.Abs)) + (OfRange * (outcomes.Max() - outcomes.Min()));

    private static Cast CastOf(Frame frame, PanelNames names)
    {
        int[] treated = Array.ConvertAll(names.AllTreated, name => frame.Find(name, "--treated"));
        if (treated.CountBy(unit => unit).FirstOrDefault(unit => unit.Value > 1) is { Value: > 1 } twice)
        {
            throw new InvalidInputException($"--treated names {frame.Names[twice.Key]} twice.");
        }

        int[] donors = [.. Enumerable.Range(0, frame.Columns).Except(treated)];
        if (donors.Length == 0)
        {
            throw new InvalidInputException($"{frame.Source} has no columns of numbers left to give weights to.");
        }

        return new Cast(treated, donors);
    }
}
