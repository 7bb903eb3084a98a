using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Fitting;

/// <summary>Times the repeats of a fit. Loading the backend is no part of any.</summary>
internal sealed class FitTimer(BackendSlot backend)
{
    private readonly List<TimeSpan> laps = [];
    private TimeSpan start = backend.Clock;

    public int Laps => laps.Count;

    /// <summary>The time of the present lap so far.</summary>
    public TimeSpan Elapsed => backend.Clock - start;

    public TimeSpan Median
    {
        get
        {
            laps.Sort();
            return (laps[(Laps - 1) / 2] + laps[Laps / 2]) / 2;
        }
    }

    public void Exclude(Action work)
    {
        var before = backend.Clock;
        work();
        start += backend.Clock - before;
    }

    public void Discount(TimeSpan time) => start += time;

    public void EndLap()
    {
        // Another thread may have loaded the backend while this one worked on.
        laps.Add(TimeSpan.FromTicks(Math.Max(1, Elapsed.Ticks)));
        start = backend.Clock;
    }
}
