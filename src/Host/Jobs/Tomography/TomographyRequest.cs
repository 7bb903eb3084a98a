using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Tomography;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>Estimates a quantum state's density matrix. It is <c>simplex tomography</c>.</summary>
public sealed record TomographyRequest : JobRequest<TomographyResult>
{
    private const int LongestSmallFile = 1 << 14;

    /// <summary>
    /// A file; or <see cref="DataSource.FromCounts"/>; or <see cref="DataSource.FromNamedValues"/> with the
    /// expectations of Pauli words or the counts of projectors.
    /// </summary>
    public required DataSource Measurements { get; init; }

    /// <summary>
    /// The state to report the fidelity to: <c>ghz</c>, <c>w</c>, a file, or <see cref="DataSource.FromState"/>.
    /// </summary>
    public DataSource? Target { get; init; }

    /// <summary>Whether the first letter of a basis goes with the last bit of an outcome, as in Qiskit.</summary>
    public bool ReverseBits { get; init; }

    /// <summary>Gives the fidelity a 95% interval, from so many resampled data sets.</summary>
    public int? Bootstrap { get; init; }

    /// <summary>The shots behind each expectation, or behind each basis of frequencies.</summary>
    public int? Shots { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Measurements, Target];

    /// <summary>
    /// A short file is of a few qubits, which managed code does before the library would have loaded.
    /// </summary>
    internal override bool NeedsBackend =>
        Measurements?.Path is { } path && File.Exists(path) && new FileInfo(path).Length > LongestSmallFile;

    internal override void Check()
    {
        base.Check();
        ArgumentNullException.ThrowIfNull(Measurements);
        Rules.RequireRange("--bootstrap", Bootstrap, 2);
        Rules.RequireRange("--shots", Shots, 1);
        Rules.Refuse(
            "to tomography",
            new("--max-weight", Limits.MaxWeight != 1),
            new("--train", Train),
            new("--groups", Groups),
            new("--bounds", Bounds is not null || !Limits.IsUniform),
            new("--prove", Prove),
            new("--ignore", Ignore.Count > 0),
            new("--keep", Read.Keep.Count > 0),
            new("--missing", Read.Missing != MissingPolicy.Refuse),
            new("--dates", Read.DayFirst is not null),
            new("--pair-by", Read.PairBy != Pairing.ByLabelIfAny)
        );
        if (Target is null)
        {
            Rules.Refuse("without --target", new Setting("--bootstrap", Bootstrap));
        }
    }

    internal override IWorkload Open(JobSession session)
    {
        var source = Measurements.Called(nameof(Measurements));
        var file = MeasurementFile.Read(source, ReverseBits, session.Options.Read);
        if (Shots is { } shots)
        {
            file = file.WithShots(shots, source.Name);
        }

        var job = new TomographyJob(session.Host, file, Target?.Called(nameof(Target)), session.Options)
        {
            Bootstrap = Bootstrap ?? 0,
        };
        return new OneTarget(session, job);
    }
}
