using static System.FormattableString;

namespace SparseSimplex.Jobs.Control;

/// <summary>One later period's p-value, and the least and greatest effects that are not rejected.</summary>
internal readonly record struct ConformalPeriod(double PValue, double Lower, double Upper);

/// <summary>
/// The inference of Chernozhukov, Wüthrich and Zhu (2021). If an effect is taken off the tested periods and is the true
/// one, then after a fit to those and the earlier periods their residuals are like any others.
/// </summary>
internal sealed class ConformalTest(Panel panel, OutcomeMatch method, double confidence, FollowUp followUp)
{
    /// <summary>
    /// The effects that pass need not be an interval, so this many are tried on each side before one end is sought.
    /// </summary>
    private const int ScannedEffects = 24;

    /// <summary>The end is then bracketed by so many halvings.</summary>
    private const int Halvings = 24;

    private const int MostDoublings = 60;

    /// <summary>Keeps a p-value of 0.1 from counting as above 1 − 0.9.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The p-value for no effect in any later period.</summary>
    public double Joint()
    {
        int count = panel.Times.Length;
        double[] residuals = method.Residuals([.. Enumerable.Range(0, count)], 0, followUp);
        double Sum(int shift) =>
            Enumerable.Range(panel.Before, count - panel.Before).Sum(row => Math.Abs(residuals[(row + shift) % count]));
        return Enumerable.Range(0, count).Count(shift => Sum(shift) >= Sum(0) - panel.Rounding) / (double)count;
    }

    /// <param name="gaps">Those of the fit to the earlier periods.</param>
    public ConformalPeriod[] Periods(double[] gaps)
    {
        bool canReject = !Passes(1.0 / (panel.Before + 1));
        if (!canReject)
        {
            followUp.Note(
                Invariant(
                    $"With {panel.Before} earlier periods no p-value is under {1.0 / (panel.Before + 1):G3}, so the intervals at --confidence {confidence} have no ends."
                )
            );
        }

        double usual = Math.Max(gaps[..panel.Before].Max(Math.Abs), Math.Max(panel.Rounding, 1e-100));
        var periods = new ConformalPeriod[gaps.Length - panel.Before];
        followUp.Repeat("conformal interval", periods.Length, i =>
        {
            int row = panel.Before + i;
            double End(int side) =>
                canReject ? gaps[row] + FurthestPassing(row, gaps[row], side * usual) : side * double.PositiveInfinity;
            periods[i] = new ConformalPeriod(PValue(row, 0), End(-1), End(1));
        });
        if (canReject && periods.Any(period => double.IsInfinity(period.Upper - period.Lower)))
        {
            followUp.Note("Some conformal intervals have no end, since no effect on that side is rejected.");
        }

        return periods;
    }

    private bool Passes(double pValue) => pValue > 1 - confidence + Rounding;

    private double PValue(int row, double effect)
    {
        double[] residuals = method.Residuals([.. Enumerable.Range(0, panel.Before), row], effect, followUp);
        return residuals.Count(residual => Math.Abs(residual) >= Math.Abs(residuals[^1]) - panel.Rounding)
            / (double)residuals.Length;
    }

    /// <summary>How far from a period's gap, in the direction of a step, the last effect that passes lies.</summary>
    private double FurthestPassing(int row, double gap, double step)
    {
        bool PassesAt(double distance) => Passes(PValue(row, gap + distance));

        // Once the outcome under the null has left the donors' range, its residual only grows.
        var outcomes = panel.Cast.Donors.Select(unit => panel.Outcomes[row, unit]).ToList();
        double range = outcomes.Max() - outcomes.Min();
        double inside = 0;
        double reach = step;
        for (int doubling = 0; doubling < MostDoublings; doubling++, reach *= 2)
        {
            if (PassesAt(reach))
            {
                inside = reach;
            }
            else if (Math.Abs(reach) > range)
            {
                return Narrow(PassesAt, inside, inside == 0 ? 2 * step : 4 * inside);
            }
        }

        return step * double.PositiveInfinity;
    }

    private static double Narrow(Func<double, bool> passesAt, double inside, double outside)
    {
        double stride = (outside - inside) / ScannedEffects;
        int last = Enumerable
            .Range(1, ScannedEffects - 1)
            .Reverse()
            .FirstOrDefault(k => passesAt(inside + (k * stride)));
        inside += last * stride;
        for (int halving = 0; halving < Halvings; halving++)
        {
            stride /= 2;
            inside += passesAt(inside + stride) ? stride : 0;
        }

        return inside;
    }
}
