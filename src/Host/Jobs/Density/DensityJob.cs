using SparseSimplex.Files;
using SparseSimplex.Files.Output;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;
using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Jobs.Density;

/// <summary><c>simplex density</c>: a sample's density as a mixture of a few Gaussians.</summary>
internal sealed class DensityJob : Job
{
    private const int MostPoints = 5_000_000;

    /// <summary>
    /// A larger sample is dealt into so many blocks, so that the problem's size does not grow with it.
    /// </summary>
    private const int MostRows = 1000;

    /// <summary>
    /// A value that makes up this share of the sample, and this many times any other, is an atom and no rounding.
    /// </summary>
    private const double AtomShare = 0.05;
    private const double AtomRatio = 8;

    private readonly JobOptions options;
    private readonly SampleDictionary builder;
    private readonly GaussianDictionary dictionary;
    private readonly double[][] blocks;
    private readonly double[] sorted;
    private readonly int fittedCount;
    private readonly int heldOutCount;
    private readonly string quantity;

    public DensityJob(DataSource source, string? column, JobSession session)
    {
        options = session.Options;
        int seed = session.Request.Seed;
        var frame = Read(source, column, options);
        var all = frame.Values.Span;
        quantity = frame is { HasHeader: true, Columns: 1 } ? frame.Names[0] : "value";
        fittedCount = options.TrainingRows(all.Length, $"values of {source}");
        heldOutCount = all.Length - fittedCount;

        double[] sample = all[..fittedCount].ToArray();
        builder = new SampleDictionary(session.Host.Solver, session.Host.Team, seed, session.Cancellation);
        dictionary = builder.Build(sample);
        blocks = Deal(sample, seed);
        Names = Enumerable.Range(5, 13).Select(NamesWith).First(names => names.Distinct().Count() == names.Length);
        HeldOut = heldOutCount > 0 ? Pose(dictionary, Deal(all[fittedCount..].ToArray(), seed)) : null;
        Array.Sort(sample);
        sorted = sample;
        NoteAtom(source, sorted);
    }

    public override IReadOnlyList<string> Names { get; }

    public override string RiskName => "integrated squared error, less a constant";

    public override Problem Pose() => Pose(dictionary, blocks);

    public override int RowsOf(Problem problem) => problem == HeldOut ? heldOutCount : fittedCount;

    public override (Problem Training, Problem Scoring) Split(RowSplit split)
    {
        if (!options.LimitsOn(Names).IsUniform)
        {
            throw new DeclinedException("the Gaussians are others than those that --bounds names.");
        }

        double[][] training = [.. split.Training.Select(row => blocks[row])];
        double[][] scoring = [.. split.Scoring.Select(row => blocks[row])];
        var own = builder.Build([.. training.SelectMany(block => block)]);
        return (Pose(own, training), Pose(own, scoring));
    }

    public override JobResult Interpret(Outcome outcome, FitResult fit, FollowUp followUp)
    {
        if (MassCheck.Fault(dictionary, fit.Estimate, sorted) is { } fault)
        {
            followUp.Note(fault);
        }

        DensityComponent Component(int j) => new(dictionary.Means[j], dictionary.Deviations[j], fit.Weights.Span[j]);
        return new DensityResult(outcome, [.. fit.Estimate.RankedSupport().Select(Component)], sorted, quantity);
    }

    private static Frame Read(DataSource source, string? column, JobOptions options)
    {
        var request = new Request
        {
            Required = column is null ? null : new(column, "--column"),
            WantsOnlyRequired = true,
            Ignored = options.Ignored,
        };
        var frame = TableReader.ReadNumbers(source, options.Read, request);
        if (frame.Columns > 1 && frame.Rows > 1)
        {
            string ifCommas = frame is { Columns: 2, HasHeader: false }
                ? " If it is one column with decimal commas, give --decimal comma instead."
                : "";
            throw new InvalidInputException(
                $"{source} has several columns of numbers. Pick one with --column: {Naming.List(frame.Names)}.{ifCommas}"
            );
        }

        var values = frame.Values.Span;
        if (values.Length > MostPoints)
        {
            throw new InvalidInputException($"{source} has more than the limit of {MostPoints:N0} values.");
        }

        Vectors.Check(values, source.Name, values.Length, "values");
        if (!values.ContainsAnyExcept(values[0]))
        {
            throw new InvalidInputException($"{source}: a density needs at least two different values.");
        }

        return frame;
    }

    /// <summary>Shuffles the values into sorted blocks of nearly equal size.</summary>
    private static double[][] Deal(double[] values, int seed)
    {
        new Random(seed).Shuffle(values);
        int count = Math.Min(values.Length, MostRows);
        int Start(int block) => (int)((long)block * values.Length / count);
        double[][] dealt = [.. Enumerable.Range(0, count).Select(block => values[Start(block)..Start(block + 1)])];
        Array.ForEach(dealt, Array.Sort);
        return dealt;
    }

    private void NoteAtom(DataSource source, double[] sample)
    {
        (int Count, double Value) commonest = (0, 0);
        int second = 1;
        for (int first = 0, end; first < sample.Length; first = end)
        {
            end = SortedSample.EndOfRun(sample, first);
            second = Math.Max(second, Math.Min(end - first, commonest.Count));
            commonest = end - first > commonest.Count ? (end - first, sample[first]) : commonest;
        }

        if (commonest.Count >= Math.Max(AtomShare * sample.Length, AtomRatio * second))
        {
            options.Read.Note(
                FormattableString.Invariant(
                    $"{source}: {commonest.Count:N0} of the {sample.Length:N0} values equal {commonest.Value}. No density does that, so they were spread out. If they mark gaps or a limit, leave them out."
                )
            );
        }
    }

    private string[] NamesWith(int digits) =>
        [
            .. dictionary.Means.Zip(dictionary.Deviations, (mean, width) =>
                $"N({Readable.Number(mean, digits)}, {Readable.Number(width, digits - 2)})"
            ),
        ];

    private VectorProblem Pose(GaussianDictionary components, double[][] rows) =>
        options.Pose(
            components.LossOn(rows, Convexity.Vouched(components.Gram())),
            components == dictionary ? Names : [],
            inTimeOrder: false
        );
}
