using SparseSimplex.Numerics.Pointwise;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Lifted;

/// <summary>
/// The conditional value at risk is a pinball loss with a free intercept t, the value at risk. On a simplex the weights
/// take one half, and two constant columns share the other, so that t ranges between their values.
/// </summary>
internal sealed class TailSolver(TailLoss loss, ILinearAlgebra algebra)
    : LiftedSolver(loss, new PointwiseSolver(Pointwise(loss), sumsToOne: true, algebra))
{
    private const int Constants = 2;

    /// <summary>The range of t is wider than that of the returns by this share, so that its ends never bind.</summary>
    private const double Margin = 0.01;

    private RowSet? rows;
    private RowSet? halved;

    public override ReadOnlySpan<double> Multipliers =>
        rows is null || Inner.Multipliers.IsEmpty ? [] : Array.ConvertAll([.. Inner.Multipliers[..^1]], own => own / 2);

    protected override Region Lift(Region bounds)
    {
        if (halved is null || rows != bounds.Rows)
        {
            rows = bounds.Rows;
            halved = (rows ?? RowSet.SumAlone(loss.Components)).Halved(Constants);
        }

        double[] Halves(Func<int, double> bound, double ofConstants) =>
            [.. Enumerable.Range(0, loss.Components).Select(j => bound(j) / 2), ofConstants, ofConstants];
        int[]? support = bounds.Support is { } own ? [.. own, loss.Components, loss.Components + 1] : null;
        return new Region(double.PositiveInfinity, support)
        {
            Lower = Halves(bounds.LowerOf, 0),
            Upper = Halves(bounds.UpperOf, double.PositiveInfinity),
            Rows = halved,
        };
    }

    protected override double[] Lift(ReadOnlySpan<double> cost)
    {
        var total = new double[loss.Components + Constants];
        Vectors.AddScaled(-2 * (1 + loss.Tau), loss.Means, total);
        Vectors.AddScaled(2, cost, total);
        return total;
    }

    protected override double[] Lower(ReadOnlySpan<double> answer, Region bounds) =>
        Array.ConvertAll([.. answer[..loss.Components]], half => 2 * half);

    private static PointwiseLoss Pointwise(TailLoss loss)
    {
        int cells = loss.Returns.Values.Length;
        var values = new double[checked(cells + (Constants * loss.Rows))];
        loss.Returns.Values.CopyTo(values);
        var returns = new ArraySegment<double>(values, 0, cells);
        double lowest = returns.Min();
        double highest = returns.Max();
        double margin = highest > lowest ? Margin * (highest - lowest) : 1;
        values.AsSpan(cells, loss.Rows).Fill(-highest - margin);
        values.AsSpan(cells + loss.Rows).Fill(-lowest + margin);
        Vectors.Scale(2, values);
        var pinball = new LossFunction(
            (excess, _) => excess * loss.PinballSlope(excess),
            (excess, _) => loss.PinballSlope(excess)
        )
        {
            Curvature = (_, _) => 0,
        };
        return new PointwiseLoss(new(loss.Rows, loss.Components + Constants, values), new double[loss.Rows], pinball);
    }
}
