using System.Text.Json;
using OxyPlot;
using SparseSimplex.Jobs;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Measurements;
using SparseSimplex.Numerics.Paths;
using SparseSimplex.Numerics.Splits;
using SparseSimplex.Output;
using SparseSimplex.Tables;

namespace SparseSimplex.Tomography;

/// <summary><c>simplex tomography</c>: the density matrix behind a lab's measurements.</summary>
internal sealed class TomographyJob : Job
{
    private readonly SimplexHost host;
    private readonly JobOptions options;
    private readonly MeasurementFile file;
    private readonly Estimate? target;

    // Posing the problem from the raw arrays builds a new one; this one maps estimates back.
    private readonly WhitenedOperator? whitening;

    public TomographyJob(SimplexHost host, MeasurementFile file, string? target, JobOptions options)
    {
        (this.host, this.file, this.options) = (host, file, options);
        CheckMemory();
        this.target = target is null ? null : TargetState.Read(target, file.Qubits, options.Read, host.Algebra);
        whitening = file.Kind == MeasurementKind.Projectors ? (WhitenedOperator)Operator() : null;
        long known = KnownDirections(), all = (1L << (2 * file.Qubits)) - 1;
        if (known < all)
        {
            options.Read.Note($"The measurements fix at most {known:N0} of the state's {all:N0} parameters. They leave it undetermined, unless its rank is low enough.");
        }
    }

    /// <summary>The number of resampled data sets behind the fidelity's interval.</summary>
    public int Bootstrap { get; init; }

    public override IReadOnlyList<string> Names => Naming.Numbers(Dimension);

    public override string RiskName => "mean squared residual";

    public override (string Item, string Amount, string Count) Words => ("eigenvalue", "value", "rank");

    public override string? DefaultEstimator => file.Kind == MeasurementKind.Expectations || options.Limits.MinWeight > 0 ? null : "mle";

    private int Dimension => 1 << file.Qubits;

    private int Settings => file.Kind == MeasurementKind.Counts ? file.Words.Length : 1;

    public override Problem Pose() => Pose(Operator(), file.Values);

    public override Estimate Answer(FitResult result)
    {
        double[] eigenvalues = [.. State(result).Weights.ToArray().OrderDescending()];
        return new Estimate(eigenvalues, result.Status);
    }

    public override IEnumerable<Statistic> Describe(FitResult result, FollowUp followUp)
    {
        var state = Answer(result);
        yield return new Statistic("purity", "purity", Vectors.Dot(state.Weights.Span, state.Weights.Span), IsCompared: true);
        if (target is not null)
        {
            yield return new Statistic("fidelity", "fidelity", Fidelity(result), IsCompared: true);
        }

        if (Bootstrap > 0)
        {
            yield return new Statistic("fidelity_interval", "95% interval", double.NaN, IsCompared: true) { Values = Interval(result, followUp) };
        }

        if (whitening is not null)
        {
            yield return new Statistic("rate", "rate", file.Values.Sum() / whitening.Unwhiten(result.Estimate).Yield);
        }
    }

    public override void WriteAnswer(Utf8JsonWriter json, FitResult result, bool toFile)
    {
        var state = Answer(result);
        json.WriteNumber("rank", state.Nonzero);
        json.WriteNumbers("eigenvalues", state.Weights.Span);
        if (toFile)
        {
            using var matrix = Matrix(result);
            StateOutput.WriteJson(json, matrix);
        }
    }

    public override void WriteAnswers(Stream stream, string extension, IReadOnlyList<Outcome> outcomes, bool compared)
    {
        if (extension == ".npy")
        {
            NpyWriter.WriteHeader(stream, compared ? [outcomes.Count, Dimension, Dimension] : [Dimension, Dimension], complex: true);
        }

        foreach (var outcome in outcomes)
        {
            using var matrix = Matrix(outcome.Fit);
            (extension == ".npy" ? StateOutput.WriteNpyRows : (Action<Stream, ComplexBlock>)StateOutput.WriteCsv)(stream, matrix);
        }
    }

    public override IEnumerable<PlotModel> Plot(IReadOnlyList<Outcome> outcomes) => outcomes.SelectMany(outcome =>
    {
        using var matrix = Matrix(outcome.Fit);
        return StateOutput.Plot(outcome.Fit.Estimator, matrix);
    });

    private Estimate State(FitResult result) => whitening?.Unwhiten(result.Estimate).State ?? result.Estimate;

    private double Fidelity(FitResult result) => TargetState.Fidelity(target!, State(result), host.Algebra);

    private ComplexBlock Matrix(FitResult result)
    {
        var state = State(result);
        return ComplexBlock.Compose(host.Algebra, state.EigenvectorMatrix, state.Weights.Span);
    }

    private MeasurementOperator Operator() => file.Kind switch
    {
        MeasurementKind.Counts => host.Measurements.Bases(file.Words),
        MeasurementKind.Expectations => host.Measurements.Paulis(file.Words),
        _ => new WhitenedOperator(host.Measurements.Projectors(file.Words), host.Algebra),
    };

    private MatrixProblem Pose(MeasurementOperator measurements, double[] values) => file.Kind == MeasurementKind.Expectations
        ? new MatrixProblem(measurements, values) { Limits = options.Limits, Sigma = options.Sigma }
        : MatrixProblem.FromCounts(measurements, values, Settings, options.Limits, options.Sigma);

    // The replicates' spread, placed around the estimate. Each refit repeats the estimator's bias, which would otherwise count twice.
    private double[] Interval(FitResult result, FollowUp followUp)
    {
        if (Bootstrap < 40)
        {
            followUp.Note($"{Bootstrap} resampled data sets leave none outside a 95% interval, so it is too narrow. Give --bootstrap 200 or more.");
        }

        var problem = (MatrixProblem)Pose();
        var measurements = Operator();
        bool hasShots = file.Kind != MeasurementKind.Expectations;
        double[] fitted = hasShots ? [] : problem.Measurements.Apply(result.Estimate), fidelities = new double[Bootstrap];
        double sigma = hasShots ? 0 : Noise.Sigma(problem, new FitContext { Seed = followUp.Seed }, host.Algebra)
            ?? throw new InvalidInputException("--bootstrap needs the noise of the expectations, and the fit leaves too little residual to show it. Give --sigma, which is about 1/√shots.");
        var seeds = new Random(followUp.Seed);
        Random[] draws = [.. fidelities.Select(_ => new Random(seeds.Next()))];
        followUp.Repeat("bootstrap", Bootstrap, i =>
        {
            double[] values = hasShots ? Resampling.Counts(file.Values, file.Values.Length / Settings, draws[i]) : [.. fitted.Select(value => value + (sigma * draws[i].NextNormal()))];
            fidelities[i] = Fidelity(followUp.Refit(Pose(measurements, values)));
        });

        Array.Sort(fidelities);
        double Quantile(double share) => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(fidelities, share);
        double fidelity = Fidelity(result), shift = fidelity - Quantile(0.5);
        return [Math.Max(Quantile(0.025) + shift, Math.Min(0, fidelity)), Math.Min(Quantile(0.975) + shift, Math.Max(1, fidelity))];
    }

    /// <summary>The number of Pauli words, the identity aside, that the data bear on.</summary>
    private long KnownDirections()
    {
        var seen = new System.Collections.BitArray(Dimension * Dimension) { [0] = true };
        foreach (var word in file.Words.Select(PauliWord.Parse).Distinct())
        {
            for (int subset = file.Kind == MeasurementKind.Expectations ? Dimension - 1 : 0; subset < Dimension; subset++)
            {
                seen[((word.Flips & subset) * Dimension) + (word.Phases & subset)] = true;
            }
        }

        var bits = new int[(seen.Length + 31) / 32];
        seen.CopyTo(bits, 0);
        long words = bits.Sum(int.PopCount) - 1;
        return file.Kind == MeasurementKind.Projectors ? Math.Min(words, file.Words.Distinct().Count() - 1) : words;
    }

    // Expectations keep a low rank and need dense matrices only for the gap. Counts are fitted on dense ones throughout.
    private void CheckMemory()
    {
        double dense = 16.0 * Dimension * Dimension, needed = ((file.Kind == MeasurementKind.Expectations ? 5 : 16) * dense) + (100.0 * file.Values.Length);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"{file.Qubits} qubits with {file.Values.Length:N0} measurements need about {needed / 1e9:G2} GB, and this machine has {available / 1e9:G2} GB."));
        }
    }
}
