namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// How much work a search gets. It is counted in nodes, by the problem's size, and never by the clock.
/// </summary>
internal sealed class Effort
{
    /// <summary>
    /// Unasked, a search gets about so many multiplications' worth of nodes: some hundredths of a second.
    /// </summary>
    private const double UsualWork = 3e7;
    private const int MostNodes = 50_000;

    /// <summary>The root's dive and its leaf.</summary>
    private const int FewestNodes = 2;

    /// <summary>A loss that is not quadratic passes over its data about so often in a node.</summary>
    private const int Passes = 5;

    /// <summary>
    /// The most components for which the matrix is formed, and for which a diagonal is split from it.
    /// </summary>
    private const int LargestMatrix = 3000;
    private const int LargestSplit = 1500;
    private const int LargestUnaskedSplit = 128;

    /// <summary>Forming the matrix costs about a pass over the data for each so many components.</summary>
    private const int ComponentsPerPass = 8;

    /// <summary>A local search gets so many scans for each place, up to so many places.</summary>
    private const int ScansPerPlace = 560;
    private const int MostScannedPlaces = 20;

    private const int LongestRound = 1000;

    private readonly double ofNode;

    public Effort(VectorProblem problem, SearchOptions options)
    {
        double size = problem.Components;
        ofNode =
            size
            * (size + (problem.Loss is IRowLoss or PointwiseLoss or ReturnsLoss ? Passes * (double)problem.Rows : 0));
        Proves = options.Proves;
        UsualNodes = (long)Math.Max(FewestNodes, options.Generosity * Math.Min(UsualWork / ofNode, MostNodes));
        Scans = (long)(
            ScansPerPlace * Math.Min(problem.Limits.MostNonzero, MostScannedPlaces) * Math.Cbrt(options.Generosity)
        );
        FormsMatrix =
            problem.Loss is QuadraticLoss
            || (Proves ? size <= LargestMatrix : UsualNodes * ComponentsPerPass >= size) && problem.Rows > 1;
        SplitsDiagonal = Proves ? size <= LargestSplit : size <= LargestUnaskedSplit * Math.Cbrt(options.Generosity);
    }

    public bool Proves { get; }

    public long UsualNodes { get; }

    /// <summary>The nodes to try before any heuristic.</summary>
    public long FirstNodes => Math.Max(FewestNodes, UsualNodes / 8);

    public long NodesPerRound => (long)Math.Clamp(UsualWork / ofNode, 8, LongestRound);

    /// <summary>How often a local search may look at all components.</summary>
    public long Scans { get; }

    public bool FormsMatrix { get; }

    public bool SplitsDiagonal { get; }
}
