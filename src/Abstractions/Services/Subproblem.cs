namespace SparseSimplex;

/// <summary>
/// A variation of a session's problem. For a matrix with a <see cref="Support"/>, the eigenvectors of the last answer
/// without one are held fixed, and only their eigenvalues are fitted. Without one they move too, and a cost applies to
/// the eigenvalues from the largest down.
/// </summary>
public sealed record Subproblem
{
    /// <summary>A cost per component: the solve minimises R(β) + ⟨cost, β⟩. Empty means none.</summary>
    public ReadOnlyMemory<double> Cost { get; init; }

    /// <summary>The components that may be non-zero, beside those that the limits require. Null means all.</summary>
    public IReadOnlyList<int>? Support { get; init; }

    /// <summary>
    /// For a matrix: the estimate whose eigenvectors the support counts. Null means the session's last answer without a
    /// support.
    /// </summary>
    internal Estimate? Basis { get; init; }

    /// <summary>
    /// For a matrix: the highest rank. The answer is then a local solution, reached from the last one.
    /// </summary>
    public int? MaxNonzero { get; init; }

    /// <summary>A gap at which a solve may stop short of proving optimality.</summary>
    public double Gap { get; init; }

    /// <summary>A lower bound on every weight of <see cref="Support"/>.</summary>
    public double MinWeight { get; init; }

    /// <summary>
    /// Whether <see cref="Support"/> is held: each of its components and of their groups gets at least its least
    /// holding under the problem's limits.
    /// </summary>
    public bool Holds { get; init; }

    /// <summary>If false, the weights need only be non-negative: the sum and all limits are dropped.</summary>
    public bool SumsToOne { get; init; } = true;
}
