using OxyPlot;
using OxyPlot.Series;
using SparseSimplex.Charts;
using SparseSimplex.Formats;
using SparseSimplex.Jobs;
using SparseSimplex.Numerics.Splits;
using SparseSimplex.Output;
using SparseSimplex.Tables;

namespace SparseSimplex.Density;

/// <summary><c>simplex density</c>: a sample's density as a mixture of a few Gaussians.</summary>
internal sealed class DensityJob : Job
{
    private const int MostPoints = 5_000_000, CurvePoints = 400;

    private readonly JobOptions options;
    private readonly Func<double[], GaussianDictionary> build;
    private readonly GaussianDictionary dictionary;
    private readonly double[] sample;
    private readonly string quantity;

    public DensityJob(string path, string? column, JobOptions options, ISimplexSolver solver, int seed)
    {
        var frame = new FrameBuilder(TableReader.Read(path, options.Read), options.Read) { Required = column is null ? null : (column, "--column"), WantsOnlyRequired = true, Ignored = options.Ignored }.Build();
        if ((frame.Columns > 1 && frame.Rows > 1) || frame.Values.Length > MostPoints)
        {
            throw new InvalidInputException(frame.Columns > 1 ? $"{path} has several columns of numbers. Pick one with --column: {Naming.List(frame.Names)}." : $"{path} has more than the limit of {MostPoints:N0} values.");
        }

        Vectors.Check(frame.Values.Span, path, frame.Values.Length, "values");
        double[] all = frame.Values.Span.ContainsAnyExcept(frame.Values.Span[0]) ? frame.Values.ToArray() : throw new InvalidInputException($"{path}: a density needs at least two different values.");
        (this.options, build, sample) = (options, points => SampleDictionary.Build(points, solver, seed), all[..options.TrainingRows(all.Length, $"values of {path}")]);
        (dictionary, quantity) = (build(sample), frame is { HasHeader: true, Columns: 1 } ? frame.Names[0] : "value");
        HeldOut = sample.Length < all.Length ? Pose(dictionary, all[sample.Length..]) : null;
        Names = Enumerable.Range(5, 13).Select(digits => dictionary.Means.Zip(dictionary.Deviations, (mean, width) => $"N({Readable.Number(mean, digits)}, {Readable.Number(width, 3)})").ToArray())
            .First(names => names.Distinct().Count() == names.Length);
    }

    public override IReadOnlyList<string> Names { get; }

    public override string RiskName => "integrated squared error, less a constant";

    public override (string Item, string Amount, string Count) Words => ("N(mean, deviation)", "weight", "non-zero");

    public override Problem Pose() => Pose(dictionary, sample);

    public override (Problem Training, Problem Scoring) Split(RowSplit split)
    {
        var own = build(Vectors.Gather(sample, split.Training));
        return (Pose(own, Vectors.Gather(sample, split.Training)), Pose(own, Vectors.Gather(sample, split.Scoring)));
    }

    public override IEnumerable<Statistic> Describe(FitResult result, FollowUp followUp) =>
        [Statistic.Table("components", ["mean", "deviation", "weight"], [.. result.Estimate.RankedSupport().Select(double[] (j) => [dictionary.Means[j], dictionary.Deviations[j], result.Weights.Span[j]])])];

    public override IEnumerable<PlotModel> Plot(IReadOnlyList<Outcome> outcomes) => outcomes.Select(outcome =>
    {
        int[] used = outcome.Fit.Estimate.Support();
        var model = Chart.Plot($"{outcome.Fit.Estimator}: {used.Length} components", quantity, "density", legend: true);
        double lowest = sample.Min(), range = sample.Max() - lowest;
        int bins = Math.Clamp((int)(2.5 * Math.Sqrt(sample.Length)), 5, 60);
        var histogram = new HistogramSeries { Title = "sample", FillColor = OxyColor.FromRgb(215, 215, 215) };
        histogram.Items.AddRange(sample.CountBy(value => Math.Min(bins - 1, (int)((value - lowest) / range * bins)))
            .Select(bin => new HistogramItem(lowest + (bin.Key * range / bins), lowest + ((bin.Key + 1) * range / bins), (double)bin.Value / sample.Length, bin.Value)));
        model.Series.Add(histogram);

        double[] points = [.. Enumerable.Range(0, CurvePoints).Select(i => lowest + (range * ((1.2 * i / (CurvePoints - 1)) - 0.1)))];
        double Part(int j, double point) => outcome.Fit.Weights.Span[j] * dictionary.Density(j, point);
        Array.ForEach(used, j => model.Line(j == used[0] ? "components" : null, Chart.Colors[1], points.Select(point => (point, Part(j, point))), thickness: 1));
        model.Line("mixture", Chart.Colors[0], points.Select(point => (point, used.Sum(j => Part(j, point)))));
        return model;
    });

    private VectorProblem Pose(GaussianDictionary components, double[] points) => options.Pose(components.LossOn(points, components.Gram()), inTimeOrder: false);
}
