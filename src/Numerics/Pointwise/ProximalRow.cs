namespace SparseSimplex.Numerics.Pointwise;

/// <summary>
/// Solves z + μ f′(z) = w for one row's loss f, from its slopes alone. Where the slope jumps over the answer, the
/// bracket closes in on that kink, which is then remembered.
/// </summary>
internal struct ProximalRow
{
    private const int MostSteps = 300;
    private const double Resolution = 2 * Vectors.Epsilon;

    /// <summary>The resolution around zero.</summary>
    private const double Tiny = 1e-150;

    private readonly LossFunction function;
    private readonly double response;
    private Probe underKink;
    private Probe overKink;
    private Probe last;

    /// <param name="function">The loss.</param>
    /// <param name="response">The row's response, where a kink is most likely.</param>
    /// <param name="prediction">A point of finite slope.</param>
    public ProximalRow(LossFunction function, double response, double prediction)
    {
        this.function = function;
        this.response = response;
        double step = (Resolution * Math.Abs(response)) + Tiny;
        underKink = At(response - step);
        overKink = At(response + step);
        last = At(prediction);
        Slope = last.Slope;
    }

    /// <summary>The last answer's slope. At a kink it lies between those of the two sides.</summary>
    public double Slope { get; private set; }

    public bool IsAtKink { get; private set; }

    /// <summary>The last answer, unless it is at a kink.</summary>
    public readonly double Point => last.Point;

    /// <summary>How much the slope rises across the kink that is known.</summary>
    public readonly double Jump => overKink.Slope - underKink.Slope;

    /// <summary>The line under the loss that has the last answer's slope.</summary>
    public readonly Tangents.Blend Tangent =>
        IsAtKink
            ? new(underKink.Point, overKink.Point, (Slope - underKink.Slope) / Jump)
            : new(last.Point, last.Point, 0);

    public void Solve(double target, double width)
    {
        if (TryKink(target, width))
        {
            return;
        }

        // On a straight piece the last slope gives the answer at once.
        var guess = At(target - (width * last.Slope));
        guess = double.IsFinite(guess.Slope) ? guess : last;
        if (TryPoint(guess, target, width))
        {
            return;
        }

        // The left side rises at least as fast as z, so a step by its excess passes the answer.
        var beyond = At(target - (width * guess.Slope));
        if (!TryPoint(beyond, target, width))
        {
            bool isBelow = guess.Excess(target, width) < 0;
            Bracket(isBelow ? guess : beyond, isBelow ? beyond : guess, target, width);
        }
    }

    private readonly Probe At(double point) => new(point, function.SlopeAt(point, response));

    private bool TryKink(double target, double width)
    {
        IsAtKink =
            underKink.Excess(target, width) <= 0
            && overKink.Excess(target, width) >= 0
            && Jump is > 0 and < double.PositiveInfinity;
        if (IsAtKink)
        {
            double middle = (underKink.Point + overKink.Point) / 2;
            Slope = Math.Clamp((target - middle) / width, underKink.Slope, overKink.Slope);
        }

        return IsAtKink;
    }

    private bool TryPoint(Probe probe, double target, double width)
    {
        if (!(Math.Abs(probe.Excess(target, width)) <= Resolution * (Math.Abs(target) + Math.Abs(probe.Point))))
        {
            return false;
        }

        Take(probe);
        return true;
    }

    private void Take(Probe probe)
    {
        last = probe;
        Slope = probe.Slope;
    }

    private void Bracket(Probe low, Probe high, double target, double width)
    {
        // The known kink is on one side of the answer, and need not be found again.
        low = overKink.Point > low.Point && overKink.Excess(target, width) < 0 ? overKink : low;
        high = underKink.Point < high.Point && underKink.Excess(target, width) > 0 ? underKink : high;
        for (int step = 0; step < MostSteps && !AreNeighbours(low, high); step++)
        {
            double below = low.Excess(target, width);
            double share = below / (below - high.Excess(target, width));
            var middle = At(double.Lerp(low.Point, high.Point, step % 2 == 0 && share is > 0 and < 1 ? share : 0.5));
            if (TryPoint(middle, target, width))
            {
                return;
            }

            if (middle.Excess(target, width) < 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        underKink = low;
        overKink = high;
        if (!TryKink(target, width))
        {
            Take(double.IsFinite(low.Slope) ? low : high);
        }
    }

    private static bool AreNeighbours(Probe low, Probe high) =>
        high.Point - low.Point <= (Resolution * (Math.Abs(low.Point) + Math.Abs(high.Point))) + Tiny;

    private readonly record struct Probe(double Point, double Slope)
    {
        public double Excess(double target, double width) => Point - target + (width * Slope);
    }
}
