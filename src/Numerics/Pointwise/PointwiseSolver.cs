using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Pointwise;

/// <summary>
/// Minimises a plugin's loss. A smooth one takes Newton's method. One with kinks takes the method of multipliers, with
/// Newton's method inside; on a piecewise linear loss that ends at the exact vertex after finitely many rounds.
/// </summary>
internal sealed class PointwiseSolver : IConvexSolver
{
    /// <summary>A loss that needs more plain steps than this bends too sharply for them.</summary>
    private const int MostPlainSteps = 40;
    private const int MostSteps = 3000;

    /// <summary>A step is idle unless it brings its gap below this share of the lowest so far.</summary>
    private const double Progress = 0.7;
    private const int MostIdleSteps = 3;
    private const int MostShortSteps = 50;
    private const int MostIdleRounds = 20;

    /// <summary>A rise of the slope at the response by this share of a usual slope is a kink.</summary>
    private const double LeastJump = 1e-4;

    /// <summary>
    /// At first a kink is rounded off over this share of a usual residual; less if only the cost is new.
    /// </summary>
    private const double FirstWidth = 0.3;
    private const double WarmWidth = 0.01;

    /// <summary>
    /// A narrower width needs fewer rounds, but each takes more steps, and in the end it meets rounding.
    /// </summary>
    private const double Narrowing = 5;
    private const double Widening = 3;
    private const double LeastWidth = 1e-8;

    /// <summary>A weight this small may be a zero with rounding.</summary>
    private const double Dust = 1e-10;

    private readonly PointwiseLoss loss;
    private readonly RowScales scales;
    private readonly PointwiseStart start;
    private readonly SmoothedRows rows;
    private readonly DampedNewton newton;
    private readonly GapMeter meter;
    private Region? region;
    private bool? hasKinks;

    // A short step leaves dust in place of zeros, so a solve ends only after a whole one.
    private bool isWhole;
    private double[] best = [];
    private double lowest;
    private PointwiseGap last;

    public PointwiseSolver(PointwiseLoss loss, bool sumsToOne, ILinearAlgebra algebra)
    {
        this.loss = loss;
        scales = new RowScales(loss);
        start = new PointwiseStart(loss, sumsToOne, algebra);
        rows = new SmoothedRows(loss, scales);
        newton = new DampedNewton(loss, rows, scales, sumsToOne, algebra);
        meter = new GapMeter(loss, newton, sumsToOne, algebra);
    }

    public ReadOnlySpan<double> Weights => newton.Weights;

    public double Risk { get; private set; }

    public Tangents? Tangents => last.Tangents;

    public bool IsEmpty { get; private set; }

    public ReadOnlySpan<double> Multipliers => newton.Expansion is { } expansion ? expansion.Multipliers : [];

    public bool GainedNothing { get; private set; }

    public Action? Stepped { get; set; }

    public bool Solve(ReadOnlySpan<double> cost, Region bounds, CancellationToken cancellation)
    {
        bool isWarm = bounds == region;
        if (!isWarm)
        {
            region = bounds;
            double[]? found = start.Find(bounds, newton.Weights, cancellation);
            IsEmpty = found is null;
            newton.MoveTo(found ?? newton.Weights);
        }

        if (IsEmpty)
        {
            return false;
        }

        lowest = double.PositiveInfinity;
        Record(cost);
        if (!double.IsFinite(Risk))
        {
            return false;
        }

        double before = lowest;
        isWhole = true;
        scales.Measure(newton.Weights, newton.Predictions);
        if (hasKinks is null)
        {
            rows.Start(newton.Predictions);
            hasKinks = rows.MeanJump > LeastJump * scales.MeanSlope;
        }

        bool isSolved =
            (hasKinks == false && SolvePlainly(cost, cancellation)) || SolveByMultipliers(cost, isWarm, cancellation);
        if (isSolved)
        {
            SweepDust(cost);
        }
        else
        {
            newton.MoveTo(best);
            Record(cost);
        }

        GainedNothing = before - (Risk + Vectors.Dot(cost, Weights)) <= last.Rounding;
        return isSolved;
    }

    public void Improve(ReadOnlySpan<double> cost, CancellationToken cancellation) =>
        Solve(cost, region!, cancellation);

    public int[] FreeComponents() =>
        hasKinks == false && newton.Expansion is { } expansion && expansion.Weights.SequenceEqual(Weights)
            ? expansion.FreeComponents()
            : [];

    public void CopyFreeHessian(MatrixSpan<double> hessian) => newton.Expansion!.CopyFreeHessian(hessian);

    public void Dispose()
    {
        start.Dispose();
        newton.Dispose();
    }

    private bool SolvePlainly(ReadOnlySpan<double> cost, CancellationToken cancellation)
    {
        int steps = MostPlainSteps;
        newton.ResetDamping();
        var gap = Converge(cost, ref steps, cancellation);
        return isWhole && (gap.IsClosed || (steps > 0 && gap.IsTolerable));
    }

    private bool SolveByMultipliers(ReadOnlySpan<double> cost, bool isWarm, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        hasKinks = true;
        newton.ResetDamping();
        rows.Width = isWarm && rows.Width > 0 ? WarmWidth : FirstWidth;
        double lowestGap = double.PositiveInfinity;
        for (
            int steps = MostSteps, idle = 0;
            steps > 0 && idle < MostIdleRounds && !cancellation.IsCancellationRequested;
            steps--
        )
        {
            var gap = Converge(cost, ref steps, cancellation);
            rows.UpdateMultipliers();
            idle = gap.Total < Progress * lowestGap ? 0 : idle + 1;
            lowestGap = Math.Min(lowestGap, gap.Total);
            if ((isWhole && gap.IsClosed) || (idle >= MostIdleSteps && gap.IsTolerable))
            {
                return true;
            }

            // Steps that cannot settle have met the rounding of too narrow a width.
            rows.Width = gap.IsSettled
                ? Math.Max(LeastWidth, rows.Width / Narrowing)
                : Math.Min(1, rows.Width * Widening);
        }

        return false;
    }

    /// <summary>
    /// Steps on the smoothed loss, until most of the gap is due to the smoothing or the steps lead nowhere.
    /// </summary>
    private PointwiseGap Converge(ReadOnlySpan<double> cost, ref int steps, CancellationToken cancellation)
    {
        var gap = Measure(cost);
        double lowestGap = gap.Smooth;
        int fruitless = 0;
        for (
            int idle = 0;
            !(isWhole && gap.IsClosed) && steps > 0 && idle < MostIdleSteps && !cancellation.IsCancellationRequested;
            steps--
        )
        {
            bool wasFullyDamped = newton.IsFullyDamped;
            double length = newton.Step(cost, region!, cancellation);
            isWhole = length == 1 || (length == 0 && isWhole);
            Record(cost);
            Stepped?.Invoke();
            gap = Measure(cost);
            fruitless = gap.Smooth < Progress * lowestGap ? 0 : fruitless + 1;
            bool stalls =
                fruitless > 0
                && (length == 1 || gap.IsTolerable || (length == 0 && wasFullyDamped) || fruitless > MostShortSteps);
            lowestGap = Math.Min(lowestGap, gap.Smooth);
            idle = stalls ? idle + 1 : 0;
            if (stalls && !gap.IsSettled)
            {
                gap = Refined(gap, cost, cancellation);
            }

            if (isWhole && gap.IsSettled && (rows.Width > 0 || gap.IsClosed))
            {
                break;
            }
        }

        return last = gap;
    }

    /// <summary>
    /// Where many rows sit at their kinks, rounding leaves tiny weights. They go if the proof holds without them.
    /// </summary>
    private void SweepDust(ReadOnlySpan<double> cost)
    {
        double[] solved = [.. newton.Weights];
        int[] support = Vectors.Support(solved);
        int[] dust = Array.FindAll(support, j => solved[j] < Dust && region!.LowerOf(j) == 0);
        double mass = dust.Sum(j => solved[j]);
        int[] takers = [.. support.Except(dust).Where(j => solved[j] + mass <= region!.UpperOf(j))];
        if (dust.Length == 0 || takers.Length == 0)
        {
            return;
        }

        double[] swept = [.. solved];
        Array.ForEach(dust, j => swept[j] = 0);
        swept[takers.MaxBy(j => solved[j])] += mass;
        newton.MoveTo(swept);
        newton.Differentiate();
        if (
            region!.Rows?.AreMetBy(swept) == false
            || !meter.Measure(Tangents, Risk, cost, region, forgives: false).IsTolerable
        )
        {
            newton.MoveTo(solved);
        }

        Record(cost);
    }

    /// <summary>The method of multipliers may go uphill, so the best point is kept in case it has to stop.</summary>
    private void Record(ReadOnlySpan<double> cost)
    {
        Risk = loss.ValueOf(newton.Predictions);
        double objective = Risk + Vectors.Dot(cost, Weights);
        if (objective < lowest)
        {
            lowest = objective;
            best = Weights.ToArray();
        }
    }

    private PointwiseGap Measure(ReadOnlySpan<double> cost)
    {
        newton.Differentiate();
        return meter.Measure(rows.Tangents(), Risk, cost, region!, forgives: false);
    }

    /// <summary>
    /// A gap that has ceased to fall may be rounding of the slopes. This is the gap without that, if it is less.
    /// </summary>
    private PointwiseGap Refined(PointwiseGap gap, ReadOnlySpan<double> cost, CancellationToken cancellation)
    {
        // Too soft an expansion runs into the bounds, so a firmer one is tried next.
        double stiffness = newton.Stiffness();
        foreach (double softening in (double[])[stiffness, Math.Sqrt(stiffness)])
        {
            var refined = meter.Measure(
                newton.Refine(softening, cost, region!, cancellation),
                Risk,
                cost,
                region!,
                forgives: true
            );
            gap = refined.Total < gap.Total ? refined : gap;
            if (gap.IsSettled)
            {
                break;
            }
        }

        return gap;
    }
}
