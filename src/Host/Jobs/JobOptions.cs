using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Tables;
using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs;

/// <summary>What all jobs share.</summary>
internal sealed record JobOptions
{
    public ReadOptions Read { get; init; } = new();

    public IReadOnlyList<string> Ignored { get; init; } = [];

    public WeightLimits Limits { get; init; } = WeightLimits.None;

    public double? Sigma { get; init; }

    /// <summary>The number of leading rows to fit on. The others score the fit.</summary>
    public int? Train { get; init; }

    /// <summary>The loss of a job that has a design and a response.</summary>
    public LossChoice Loss { get; init; } = LossChoice.Squared;

    public GroupTable? Groups { get; init; }

    public BoundTable? Bounds { get; init; }

    /// <summary>All limits on these components.</summary>
    public WeightLimits LimitsOn(IReadOnlyList<string> names) => Bounds?.AddTo(Limits, names) ?? Limits;

    /// <summary>Refuses a table with a number that the loss cannot take.</summary>
    public void RequireRange(Frame frame, bool areResponses)
    {
        if (Loss.Objection(frame.Values.Span, areResponses) is var (place, reason))
        {
            throw new InvalidInputException($"{frame.Place(place % frame.Rows, place / frame.Rows)}: {reason}.");
        }
    }

    public VectorProblem Pose(Loss loss, IReadOnlyList<string> names, bool inTimeOrder, LinearFloor? floor = null) =>
        new(loss)
        {
            Limits = LimitsOn(names),
            Sigma = Sigma,
            InTimeOrder = inTimeOrder,
            Floor = floor,
            Names = names,
            Groups = Groups?.Of(names) ?? [],
        };

    /// <summary>The number of rows to fit on, out of so many.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="counted">What the rows are, and where from.</param>
    /// <param name="fewest">The fewest rows on which the risk is defined.</param>
    public int TrainingRows(int rows, string counted, int fewest = 1)
    {
        if (rows < fewest)
        {
            throw new InvalidInputException(
                $"At least {fewest} {counted} are needed, and there {(rows == 1 ? "is 1" : $"are {rows}")}."
            );
        }

        if (Train is not { } train)
        {
            return rows;
        }

        if (train < fewest || train > rows - fewest)
        {
            throw new InvalidInputException(
                $"--train {train} does not fit the {rows} {counted}: at least {fewest} must be fitted on, and {fewest} left to score."
            );
        }

        return train;
    }
}
