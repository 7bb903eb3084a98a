using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Batches;
using SparseSimplex.Jobs.Unmixing;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>Finds the abundance of each material in each pixel. It is <c>simplex unmix</c>.</summary>
public sealed record UnmixRequest : JobRequest<UnmixResult>
{
    private const double SmallestScale = 1e-100;

    /// <summary>An image, or a table of spectra.</summary>
    public required DataSource Cube { get; init; }

    /// <summary>
    /// The pure spectra: a column for each material. From arrays, use <see cref="DataSource.FromColumns"/>.
    /// </summary>
    public required DataSource Library { get; init; }

    /// <summary>
    /// The cube is divided by this. By default it is an ENVI header's reflectance scale factor, or 1.
    /// </summary>
    public double? Scale { get; init; }

    /// <summary>Which axis of the cube holds the bands, counting from 1, if their number does not tell.</summary>
    public int? BandAxis { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Cube, Library];

    internal override bool TakesLoss => true;

    internal override void Check()
    {
        base.Check();
        ArgumentNullException.ThrowIfNull(Cube);
        ArgumentNullException.ThrowIfNull(Library);
        Rules.RequireRange("--scale", Scale, SmallestScale);
        Rules.RequireRange("--band-axis", BandAxis, 1, 3);
        Rules.Refuse("to spectra", new Setting("--dates", Read.DayFirst is not null));
    }

    internal override IWorkload Open(JobSession session) =>
        new ManyTargets(
            session,
            Scene.Read(Cube.Called(nameof(Cube)), Library.Called(nameof(Library)), Scale, BandAxis, session.Options)
        );
}
