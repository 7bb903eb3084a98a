using SparseSimplex.Jobs;
using SparseSimplex.Jobs.Density;
using SparseSimplex.Messages;

namespace SparseSimplex;

/// <summary>Estimates a density as a mixture of a few Gaussians. It is <c>simplex density</c>.</summary>
public sealed record DensityRequest : JobRequest<DensityResult>
{
    /// <summary>A column of numbers, or a table that has one.</summary>
    public required DataSource Sample { get; init; }

    /// <summary>The column to use, if there are several.</summary>
    public string? Column { get; init; }

    internal override IEnumerable<DataSource?> Sources => [Sample];

    internal override void Check()
    {
        base.Check();
        ArgumentNullException.ThrowIfNull(Sample);
        Rules.Refuse("to a density", new Setting("--sigma", Sigma));
    }

    internal override IWorkload Open(JobSession session) =>
        new OneTarget(session, new DensityJob(Sample.Called(nameof(Sample)), Column, session));
}
