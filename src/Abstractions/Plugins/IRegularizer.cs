namespace SparseSimplex;

/// <summary>
/// A concave penalty Ω on the simplex. The host makes a full estimator of it: it minimises R + λΩ along a
/// warm-started path of λ, selects a point of the path and refits on its support.
/// </summary>
/// <remarks>Both methods must stay finite at zero weights.</remarks>
public interface IRegularizer : IPlugin
{
    /// <summary>Ω at the weights.</summary>
    double Value(ReadOnlySpan<double> weights, Settings settings);

    /// <summary>Writes a supergradient s at the weights β: Ω(γ) ≤ Ω(β) + ⟨s, γ − β⟩ for all γ.</summary>
    void Supergradient(ReadOnlySpan<double> weights, Settings settings, Span<double> result);

    /// <summary>
    /// The penalty for one problem. One that depends on <see cref="Problem.Names"/> or <see cref="Problem.Groups"/>
    /// returns a new object that holds them.
    /// </summary>
    /// <exception cref="DeclinedException">The problem lacks what the penalty needs.</exception>
    IRegularizer ForProblem(Problem problem, Settings settings) => this;
}
