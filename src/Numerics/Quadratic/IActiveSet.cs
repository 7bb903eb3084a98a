namespace SparseSimplex.Numerics.Quadratic;

/// <summary>What the solver of a working set tells those who choose its members.</summary>
internal interface IActiveSet : IDisposable
{
    /// <summary>
    /// The gradient that free weights share: the multiplier of the sum constraint, as of the last pricing.
    /// </summary>
    double Multiplier { get; }

    /// <summary>The curvature that is typical of the working set.</summary>
    double Rho { get; }

    /// <summary>The slots of the free weights.</summary>
    int[] FreeSlots();

    /// <summary>
    /// Prices the slots anew, which updates the multipliers and the <see cref="GradientNoise"/>, and returns whether
    /// the optimality conditions hold on the working set.
    /// </summary>
    bool RepriceAndCheck();

    /// <summary>Follows <see cref="WorkingSet.Retain"/>.</summary>
    void Renumber(ReadOnlySpan<int> kept);
}
