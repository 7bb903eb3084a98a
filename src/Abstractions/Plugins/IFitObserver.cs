namespace SparseSimplex;

/// <summary>
/// What the host learns of a fit while it runs. Work on other problems, such as folds, is not its own.
/// </summary>
internal interface IFitObserver
{
    /// <summary>Whether <see cref="Iterate"/> records anything.</summary>
    bool WantsIterates { get; }

    /// <summary>Whether the choice among a path's points should be told.</summary>
    bool WantsPath { get; }

    bool IsOwn(Problem problem);

    /// <summary>A minimiser of the risk, which spares the host a solve when it reviews the answer.</summary>
    void FoundMinimiser(Estimate minimiser);

    /// <summary>What the host's own search has shown.</summary>
    void FoundBound(RiskBound bound);

    /// <summary>The method's present point. It is asked for only if it will be scored, and off the clock.</summary>
    void Iterate(Func<Estimate> current);

    /// <summary>Takes time off the clock that was spent on calling the method, and not in it.</summary>
    void Discount(TimeSpan time) { }

    /// <summary>Runs work on parts of the data, whose iterates are no points of this fit.</summary>
    void Aside(Action work);

    /// <summary>The answer that a selection gave, and a way to list its candidates afterwards.</summary>
    void Selected(Estimate answer, Func<ScoredPath> path);
}
