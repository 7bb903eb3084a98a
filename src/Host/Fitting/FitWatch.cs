namespace SparseSimplex.Fitting;

/// <summary>A method's risk after some time on its own clock.</summary>
internal readonly record struct TracePoint(double Seconds, double Objective);

/// <summary>Gathers what one run of an estimator shows on its way: the minimiser, its iterates and its path.</summary>
internal sealed class FitWatch(Problem problem, FitOptions options, FitTimer timer) : IFitObserver
{
    /// <summary>
    /// An iterate is scored once the count of steps or the time has grown by this factor. On logarithmic axes that is
    /// dense, and a million steps still give only about a hundred points.
    /// </summary>
    private const double Spacing = 1.15;

    private readonly List<TracePoint> trace = [];
    private Estimate? minimiser;
    private Estimate? selected;
    private Func<ScoredPath>? path;
    private int asides;
    private long steps;
    private long scoredStep;
    private double scoredSeconds;

    public bool WantsIterates => options.RecordsIterates;

    public bool WantsPath => options.RecordsPath;

    public Estimate? Minimiser => minimiser;

    /// <summary>What was wrong with the iterates, if anything.</summary>
    public string? Objection { get; private set; }

    /// <summary>The highest bound that the host's search reached.</summary>
    public RiskBound? Bound { get; private set; }

    public bool IsOwn(Problem other) => other == problem;

    public void FoundMinimiser(Estimate found) => Interlocked.CompareExchange(ref minimiser, found, null);

    public void FoundBound(RiskBound bound)
    {
        lock (trace)
        {
            Bound = Bound?.Value > bound.Value ? Bound : bound;
        }
    }

    public void Iterate(Func<Estimate> current)
    {
        if (!WantsIterates || Volatile.Read(ref asides) > 0)
        {
            return;
        }

        lock (trace)
        {
            double seconds = timer.Elapsed.TotalSeconds;
            if (++steps >= Spacing * scoredStep || seconds >= Spacing * scoredSeconds)
            {
                scoredStep = steps;
                scoredSeconds = seconds;
                timer.Exclude(() => Score(current(), seconds));
            }
        }
    }

    public void Discount(TimeSpan time) => timer.Discount(time);

    public void Aside(Action work)
    {
        Interlocked.Increment(ref asides);
        try
        {
            work();
        }
        finally
        {
            Interlocked.Decrement(ref asides);
        }
    }

    public void Selected(Estimate answer, Func<ScoredPath> describe)
    {
        selected = answer;
        path = describe;
    }

    /// <summary>
    /// The path that an answer was chosen from. A method may also select on its way to another answer.
    /// </summary>
    public Func<ScoredPath>? PathOf(Estimate answer) =>
        selected?.Weights.Span.SequenceEqual(answer.Weights.Span) == true ? path : null;

    /// <summary>The iterates that were scored, and then the answer.</summary>
    public List<TracePoint> TraceTo(FitResult answer)
    {
        lock (trace)
        {
            return [.. trace, new(answer.Elapsed.TotalSeconds, answer.Objective)];
        }
    }

    // Only a point that could be returned counts: any other may lie under the optimum.
    private void Score(Estimate point, double seconds)
    {
        if (Judge.Infeasibility(problem, point, mayBeNegative: false) is { } fault)
        {
            Objection ??= $"Some iterates were left out of the trace. The first had {fault}.";
        }
        else if (Judge.BrokenLimit(problem, point) is null && problem.Risk(point) is var risk && double.IsFinite(risk))
        {
            trace.Add(new TracePoint(seconds, risk));
        }
    }
}
