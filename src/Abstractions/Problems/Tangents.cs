namespace SparseSimplex;

/// <summary>
/// For each row of a <see cref="PointwiseLoss"/>, a blend of its tangents at two predictions. Whatever the numbers,
/// that line lies under the row's loss. So a solver may propose them, and the bound that they give needs no trust in
/// it.
/// </summary>
internal sealed class Tangents(Tangents.Blend[] rows)
{
    public ReadOnlySpan<Blend> Rows => rows;

    /// <param name="Low">One prediction, such as that just under a kink.</param>
    /// <param name="High">The other.</param>
    /// <param name="Share">The weight of the tangent at <paramref name="High"/>, from 0 to 1.</param>
    public readonly record struct Blend(double Low, double High, double Share);
}
