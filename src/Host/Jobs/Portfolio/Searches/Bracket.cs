namespace SparseSimplex.Jobs.Portfolio.Searches;

/// <summary>
/// Closes in on the place where a rising function passes zero: by secants, which are exact where it is linear, and by
/// halving where they do not help.
/// </summary>
/// <param name="low">A place below it.</param>
/// <param name="value">The function there.</param>
/// <param name="high">A place above it, or infinity.</param>
internal sealed class Bracket(double low, double value, double high = double.PositiveInfinity)
{
    /// <summary>Without an upper end, a step goes at most so many times as far out.</summary>
    private const double Growth = 8;

    /// <summary>So many secants may fail to halve the bracket.</summary>
    private const int Patience = 3;

    private (double Place, double Value) last = (low, value);
    private (double Place, double Value) before = (double.NaN, double.NaN);
    private double widthToHalve = double.PositiveInfinity;
    private int slowSteps;

    public double Low { get; private set; } = low;

    public double High { get; private set; } = high;

    /// <summary>A value that is not a number counts as above zero.</summary>
    public void Add(double place, double found)
    {
        before = last;
        last = (place, found);
        if (found < 0)
        {
            Low = Math.Max(Low, place);
        }
        else
        {
            High = Math.Min(High, place);
        }

        bool hasHalved = High - Low <= widthToHalve / 2;
        widthToHalve = hasHalved ? High - Low : widthToHalve;
        slowSteps = hasHalved ? 0 : slowSteps + 1;
    }

    /// <param name="guess">Stands in for the secant while there is none.</param>
    public double Next(double guess = double.NaN)
    {
        double secant = last.Place - (last.Value * (last.Place - before.Place) / (last.Value - before.Value));
        secant = double.IsNaN(secant) ? guess : secant;
        if (double.IsInfinity(High))
        {
            return secant > Low ? Math.Min(secant, Growth * Low) : Growth * Low;
        }

        return secant > Low && secant < High && slowSteps < Patience ? secant : (Low + High) / 2;
    }
}
