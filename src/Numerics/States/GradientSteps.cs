using System.Numerics;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.States;

/// <summary>Which spectra a step may end at.</summary>
/// <param name="Rank">The most eigenvalues that are not zero.</param>
/// <param name="SumsToOne">If false, they need only be non-negative.</param>
internal readonly record struct Spectra(int Rank, bool SumsToOne = true);

/// <summary>
/// Accelerated projected gradient steps on a matrix. The projection keeps the eigenvectors and projects the eigenvalues
/// as a vector, so a cost on the sorted eigenvalues and a limit on the rank come free. The step length follows the
/// curvature that is met, which on low-rank states is far below the largest; the momentum restarts when it points
/// uphill.
/// </summary>
internal sealed class GradientSteps : IDisposable
{
    /// <summary>
    /// The first step from a state that another method found. The gradient there is too small to tell a length.
    /// </summary>
    private const double CautiousLength = 0.01;

    /// <summary>Below this a step is rounding, and says nothing of how long the next may be.</summary>
    private const double LeastMovement = 1e-13;

    /// <summary>Keeps the first step, and its product with a cost, finite where the gradient vanishes.</summary>
    private const double SmallestGradient = 1e-100;

    /// <summary>The curvature along a shorter step is rounding, so the step is taken as it is.</summary>
    private const double SmallestSquaredStep = 1e-28;

    /// <summary>
    /// A step that was too long is retried a little short of the measured curvature, but neither far shorter nor nearly
    /// as long.
    /// </summary>
    private const double Caution = 0.8;
    private const double MostShrinkage = 10;
    private const double LongestRetry = 0.7;

    /// <summary>Each retry shortens the step, so only a risk that is not finite needs so many.</summary>
    private const int MostAttempts = 200;

    /// <summary>An eigenvalue below this is a zero that rounding has moved.</summary>
    private const double Dust = 1e-14;

    private const double Growth = 1.1;

    private static readonly Projections Projections = new();

    private readonly MeasurementOperator measurements;
    private readonly ILinearAlgebra algebra;
    private readonly double[] slopes;
    private readonly double[] newSlopes;
    private readonly double[] ahead;
    private double[] values;
    private double[] oldValues;
    private double[] newValues;
    private Iterate previous;
    private double length;
    private double momentum = 1;

    /// <summary>
    /// Starts from equal weights on <paramref name="width"/> seeded random directions, or on all. They are real, so
    /// real data get a real answer.
    /// </summary>
    public GradientSteps(MeasurementOperator measurements, int width, ILinearAlgebra algebra)
    {
        this.measurements = measurements;
        this.algebra = algebra;
        int count = measurements.Count;
        slopes = new double[count];
        newSlopes = new double[count];
        ahead = new double[count];
        values = new double[count];
        oldValues = new double[count];
        newValues = new double[count];
        var vectors = new ComplexBlock(measurements.Dimension, width);
        var random = new Random(0);
        for (int j = 0; j < width; j++)
        {
            var column = vectors.Span.Column(j);
            for (int i = 0; i < column.Length; i++)
            {
                double ofIdentity = i == j ? 1 : 0;
                column[i] = width == column.Length ? ofIdentity : random.NextNormal();
            }
        }

        Orthonormal.Extend(vectors, 0, width == vectors.Rows ? 0 : width, algebra);
        previous = Current = new Iterate(
            vectors,
            [.. Enumerable.Repeat(1.0 / width, width), .. new double[vectors.Rows - width]]
        );
        measurements.Apply(vectors.Span, Current.Weights.AsSpan(0, width), values);
    }

    public Iterate Current { get; private set; }

    /// <summary>X(B) at the current state.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>
    /// How far the last projection moved, in the Frobenius norm. It is zero exactly at a stationary point.
    /// </summary>
    public double Movement { get; private set; } = double.PositiveInfinity;

    /// <summary>The movement over the step length, which has the size of a gradient.</summary>
    public double Force => Movement / length;

    public int Count { get; private set; }

    /// <summary>Goes on from another state, which it takes over.</summary>
    public void MoveTo(Iterate state)
    {
        Replace(state);
        Restart(CautiousLength);
        measurements.Apply(state.Vectors.Span, state.Weights.AsSpan(0, state.Vectors.Columns), values);
    }

    /// <summary>Adds a direction that the tracked eigenvectors have missed.</summary>
    public void Track(ReadOnlySpan<Complex> direction)
    {
        int width = Current.Vectors.Columns;
        using var wider = new ComplexBlock(direction.Length, width + 1);
        Current.Vectors.Span.CopyTo(wider.Range(0, width));
        direction.CopyTo(wider.Span.Column(width));
        Replace(
            Current with
            {
                Vectors = ComplexBlock.Copy(wider.Range(0, Orthonormal.Extend(wider, width, 1, algebra))),
            }
        );
        momentum = 1;
    }

    /// <summary>
    /// Forgets the momentum and the step length, for a risk of another scale. A length of zero is found from the
    /// gradient.
    /// </summary>
    public void Restart(double firstLength = 0)
    {
        momentum = 1;
        length = firstLength;
    }

    public void Step(IMatrixRisk risk, ReadOnlySpan<double> cost, Spectra spectra)
    {
        double next = (1 + Math.Sqrt(1 + (4 * momentum * momentum / Growth))) / 2;
        double carry = (momentum - 1) / next;
        values.CopyTo(ahead, 0);
        Vectors.AddScaledDifference(carry, values, oldValues, ahead);
        if (!risk.TryDifferentiate(ahead, slopes))
        {
            next = 1;
            carry = 0;
            values.CopyTo(ahead, 0);
            risk.TryDifferentiate(ahead, slopes);
        }

        using var subspace = new Subspace(Current, carry == 0 ? Current : previous, measurements, slopes, algebra);
        using ComplexBlock here = subspace.Coordinates(Current);
        using ComplexBlock start = ComplexBlock.Copy(here.Span);
        if (carry > 0)
        {
            using var before = subspace.Coordinates(previous);
            Vectors.AddScaledDifference(carry, here.Parts, before.Parts, start.Parts);
        }

        double growth = Movement > LeastMovement ? Growth : 1;
        length = length > 0 ? length * growth : 1 / Math.Max(Vectors.Norm(subspace.Gradient.Parts), SmallestGradient);
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            using var vectors = ComplexBlock.Copy(start.Span);
            Vectors.AddScaled(-length, subspace.Gradient.Parts, vectors.Parts);
            double[] weights = Project(vectors.Diagonalize(algebra), cost, spectra);
            int rank = weights.AsSpan().LastIndexOfAnyExcept(0.0) + 1;
            var candidate = new Iterate(
                subspace.Lift(vectors.Range(0, Math.Min(subspace.Size, rank + 2 + (rank / 4)))),
                weights
            );
            using var step = ComplexBlock.Compose(algebra, vectors.Span, weights);
            Vectors.AddScaled(-1, start.Parts, step.Parts);
            measurements.Apply(candidate.Vectors.Range(0, rank), weights.AsSpan(0, rank), newValues);

            // The change of the gradient along the step measures the curvature without the cancellation of a difference
            // of risks.
            double squared = Vectors.Dot(step.Parts, step.Parts);
            double curvature = risk.TryDifferentiate(newValues, newSlopes)
                ? Vectors.DotOfDifferences(newSlopes, slopes, newValues, ahead)
                : double.PositiveInfinity;
            if (curvature * length <= squared || (squared < SmallestSquaredStep && double.IsFinite(curvature)))
            {
                Vectors.AddScaled(-1, here.Parts, start.Parts);
                bool isUphill = Vectors.Dot(step.Parts, start.Parts) + squared < 0;
                momentum = isUphill ? 1 : next;
                Movement = Math.Sqrt(squared);

                // The three buffers rotate.
                (oldValues, values, newValues) = (values, newValues, oldValues);
                Replace(candidate);
                Count++;
                return;
            }

            candidate.Vectors.Dispose();
            length = Math.Clamp(Caution * squared / curvature, length / MostShrinkage, length * LongestRetry);
        }

        throw new DeclinedException("it found no state of that rank under which every observed outcome is possible");
    }

    public void Dispose()
    {
        previous.Vectors.Dispose();
        Current.Vectors.Dispose();
    }

    private void Replace(Iterate state)
    {
        if (previous != Current)
        {
            previous.Vectors.Dispose();
        }

        previous = Current;
        Current = state;
    }

    private double[] Project(double[] eigenvalues, ReadOnlySpan<double> cost, Spectra spectra)
    {
        var weights = new double[measurements.Dimension];
        var kept = weights.AsSpan(0, Math.Min(spectra.Rank, eigenvalues.Length));
        eigenvalues.AsSpan(0, kept.Length).CopyTo(kept);
        Vectors.AddScaled(-length, cost.IsEmpty ? cost : cost[..kept.Length], kept);
        if (spectra.SumsToOne)
        {
            Projections.OntoSimplex(kept);
        }

        foreach (ref double weight in kept)
        {
            weight = weight < Dust ? 0 : weight;
        }

        return weights;
    }
}
