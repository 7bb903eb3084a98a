using SparseSimplex.Numerics.Quadratic;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Pointwise;

/// <summary>
/// Newton steps on <see cref="SmoothedRows"/>: the expansion is minimised over the region exactly, and a line search
/// goes towards that answer. A row on a straight piece shows nothing of the bend ahead, so it gets a curvature that
/// grows after a short step and fades after a whole one.
/// </summary>
internal sealed class DampedNewton(
    PointwiseLoss loss,
    SmoothedRows rows,
    RowScales scales,
    bool sumsToOne,
    ILinearAlgebra algebra
) : IDisposable
{
    /// <summary>The damping is a share of the curvature under which a row's slope would end at its response.</summary>
    private const double LeastDamping = 1e-12;
    private const double FirstDamping = 1e-2;
    private const double Fading = 10;
    private const double MostGrowth = 1000;
    private const double ShortStep = 0.3;

    /// <summary>The line search ends once the slope has fallen to this share.</summary>
    private const double Flatness = 0.02;
    private const int MostTrials = 60;

    /// <summary>The error of the weights' sum that is only rounding.</summary>
    private const double SumRounding = 1e-12;

    private readonly double[] slopes = new double[loss.Rows];
    private readonly double[] trial = new double[loss.Rows];
    private double damping = FirstDamping;

    public double[] Weights { get; } = new double[loss.Components];

    public double[] Predictions { get; private set; } = [];

    /// <summary>Each row's slope, as of the last <see cref="Differentiate"/>.</summary>
    public ReadOnlySpan<double> Slopes => slopes;

    /// <summary>Whether a step that fails now would fail with any damping.</summary>
    public bool IsFullyDamped => damping == 1;

    /// <summary>The solver of the last expansion.</summary>
    public QuadraticSolver? Expansion { get; private set; }

    public void MoveTo(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(Weights);
        Predictions = loss.Design.Combine(Weights);
    }

    public void ResetDamping() => damping = FirstDamping;

    public void Differentiate() => rows.Differentiate(Predictions, slopes);

    /// <summary>
    /// Steps from the last <see cref="Differentiate"/>, and returns the share of the whole step taken.
    /// </summary>
    public double Step(ReadOnlySpan<double> cost, Region region, CancellationToken cancellation)
    {
        double[] start = Expansion?.Weights.ToArray() ?? [.. Weights];
        for (int j = 0; j < start.Length; j++)
        {
            start[j] = Weights[j] == 0 ? 0 : start[j];
        }

        Expansion?.Dispose();
        Expansion = new QuadraticSolver(Expand(damping, softening: 1), start);
        Expansion.Solve(cost, region, cancellation);
        var target = Expansion.Weights;
        double sum = Vectors.Sum(target);
        bool isFeasible = sumsToOne ? Math.Abs(sum - 1) < SumRounding : double.IsFinite(sum);
        isFeasible &= region.Rows?.AreMetBy(target) != false;
        double length = isFeasible ? MoveTowards(target, cost) : 0;
        if (length == 1)
        {
            damping = Math.Max(LeastDamping, damping / Fading);
        }
        else if (length < ShortStep)
        {
            damping = Math.Min(1, damping * Math.Min(1 / length, MostGrowth));
        }

        return length;
    }

    /// <summary>How many usual slopes the steepest row's would change by, over the way to a component.</summary>
    public double Stiffness()
    {
        double stiffness = 0;
        for (int i = 0; i < slopes.Length; i++)
        {
            stiffness = Math.Max(stiffness, rows.Curvature(i, Predictions[i]) * scales.Residual(i) / scales.Slope(i));
        }

        return Math.Max(1, stiffness * scales.SpreadPerResidual);
    }

    /// <summary>
    /// The lines that one more step would lead to, where that step is too small for the weights to take. On a steep
    /// piece their rounding moves the slopes far more than a proof allows. A much softer expansion makes the same
    /// change of the slopes by a move that is large enough to compute.
    /// </summary>
    public Tangents Refine(double softening, ReadOnlySpan<double> cost, Region region, CancellationToken cancellation)
    {
        using var soft = new QuadraticSolver(Expand(LeastDamping, softening), [.. Weights]);
        soft.Solve(cost, region, cancellation);
        double[] changes = loss.Design.Combine(WayTo(soft.Weights));
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] *= rows.Curvature(i, Predictions[i]) / softening;
        }

        return rows.Tilted(Predictions, changes);
    }

    public void Dispose() => Expansion?.Dispose();

    private NewtonModel Expand(double share, double softening)
    {
        var response = loss.Response.Span;
        var terms = new double[loss.Rows];
        var roots = new double[loss.Rows];
        for (int i = 0; i < roots.Length; i++)
        {
            double least = share * scales.Slope(i) / (Math.Abs(Predictions[i] - response[i]) + scales.Residual(i));
            terms[i] = slopes[i] / loss.Rows;
            roots[i] = Math.Sqrt(Math.Max(rows.Curvature(i, Predictions[i]), least) / softening / loss.Rows);
        }

        return new NewtonModel(loss.Design, Predictions, terms, roots, sumsToOne, algebra);
    }

    private double[] WayTo(ReadOnlySpan<double> target)
    {
        double[] direction = target.ToArray();
        Vectors.AddScaled(-1, Weights, direction);
        return direction;
    }

    private double MoveTowards(ReadOnlySpan<double> target, ReadOnlySpan<double> cost)
    {
        double[] direction = WayTo(target);
        double[] change = loss.Design.Combine(direction);
        double charge = Vectors.Dot(cost, direction);

        // A step is known only to the rounding of the weights. One whose gain is lost in that is taken whole.
        double rounding =
            4
            * Vectors.Epsilon
            * ((Vectors.DotOfMagnitudes(slopes, Predictions) / loss.Rows) + Vectors.DotOfMagnitudes(cost, Weights));
        double length = Search(change, charge, rounding);
        if (length == 1)
        {
            MoveTo(target);
        }
        else
        {
            Vectors.AddScaled(length, direction, Weights);
            MoveTo(Weights);
        }

        return length;
    }

    // It works on slopes alone. Values would lose their digits to one huge outlier.
    private double Search(double[] change, double charge, double rounding)
    {
        double first = (Vectors.Dot(slopes, change) / loss.Rows) + charge;
        double last = SlopeAlong(change, 1) + charge;
        if (last <= rounding)
        {
            return 1;
        }

        // By convexity the objective changes by at most the mean of the slopes at the middle and the end.
        var low = (Length: 0.0, Slope: first);
        var high = (Length: 1.0, Slope: last);
        for (int count = 0; count < MostTrials && first < 0; count++)
        {
            double share = low.Slope / (low.Slope - high.Slope);
            double length = double.Lerp(low.Length, high.Length, count % 2 == 1 && share is > 0 and < 1 ? share : 0.5);
            double slope = SlopeAlong(change, length) + charge;
            if (count == 0 && slope + last < 0)
            {
                return 1;
            }

            if (Math.Abs(slope) <= -Flatness * first && (slope <= 0 || low.Length > length / 2))
            {
                return length;
            }

            if (slope < 0)
            {
                low = (length, slope);
            }
            else
            {
                high = (length, slope);
            }
        }

        return low.Length;
    }

    private double SlopeAlong(double[] change, double length)
    {
        Predictions.CopyTo(trial, 0);
        Vectors.AddScaled(length, change, trial);
        rows.Differentiate(trial, trial);
        double slope = Vectors.Dot(trial, change) / loss.Rows;
        return double.IsFinite(slope) ? slope : double.PositiveInfinity;
    }
}
