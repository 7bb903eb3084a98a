using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// The free slots of a working set, and the Newton direction on them. It factors M = H + ρ11', which equals H
/// for directions that sum to zero, and is positive definite exactly when the minimum on the face is unique.
/// </summary>
internal sealed class Face(WorkingSet set, bool sumsToOne) : IDisposable
{
    /// <summary>The share of a step by which its sum may be off.</summary>
    private const double NegligibleExcess = 1e-13;

    private readonly CholeskyFactor factor = new();
    private readonly List<int> free = [];

    // With M = LL', `ones` is L⁻¹1 and `slope` is L⁻¹(g − level), where the level is near the multiplier.
    // Both follow every change of the factor, so a direction takes one triangular solve.
    private double[] ones = new double[16];
    private double[] slope = new double[16];
    private double[] work = new double[16];
    private double level;

    public ReadOnlySpan<int> Free => CollectionsMarshal.AsSpan(free);

    /// <summary>ρ. It is near the smaller entries of H's diagonal, which a larger value would swamp.</summary>
    public double Rho { get; private set; }

    /// <summary>
    /// Fixes a weight where it is. Its position is its place in <see cref="Free"/>, and not its slot.
    /// </summary>
    public void Hold(int position)
    {
        set.Slots[free[position]].IsFree = false;
        free.RemoveAt(position);
        factor.Remove(position);
        factor.FollowRemoval(position, ones);
        factor.FollowRemoval(position, slope);
    }

    public void HoldAll()
    {
        foreach (int slot in free)
        {
            set.Slots[slot].IsFree = false;
        }

        free.Clear();
        factor.Clear();
    }

    /// <summary>Follows <see cref="WorkingSet.Retain"/>.</summary>
    public void Renumber(ReadOnlySpan<int> kept)
    {
        foreach (ref int slot in CollectionsMarshal.AsSpan(free))
        {
            slot = kept.BinarySearch(slot);
        }
    }

    /// <summary>Makes a slot free, unless its column depends on those of the free ones.</summary>
    public bool TryFree(int slot, double independence, out double curvature)
    {
        if (free.Count == 0 && sumsToOne)
        {
            Rho = set.TypicalCurvature();
        }

        if (free.Count == work.Length)
        {
            Array.Resize(ref ones, 2 * free.Count);
            Array.Resize(ref slope, 2 * free.Count);
            work = new double[2 * free.Count];
        }

        ReadColumn(slot, work);
        if (!factor.TryAppend(work, Math.Abs(set.Hessian[slot, slot]) + Rho, independence, out curvature))
        {
            return false;
        }

        factor.FollowAppend(work, 1, ones);
        factor.FollowAppend(work, set.Gradient[slot] - level, slope);
        free.Add(slot);
        set.Slots[slot].IsFree = true;
        return true;
    }

    /// <summary>Writes a held slot's coordinates in an orthonormal basis of the free ones.</summary>
    public void Project(int slot, Span<double> coordinates)
    {
        ReadColumn(slot, coordinates);
        factor.Solve(coordinates);
    }

    /// <summary>
    /// Takes the working set's gradient, less the <paramref name="multiplier"/> that it is close to on the face.
    /// </summary>
    public void ReadGradient(double multiplier)
    {
        level = multiplier;
        for (int i = 0; i < free.Count; i++)
        {
            slope[i] = set.Gradient[free[i]] - level;
        }

        factor.Solve(slope);
    }

    /// <summary>
    /// The step of the free weights to the minimum on the face: d = −M⁻¹(g − ν1), with ν chosen so that 1'd = 0. It is
    /// valid until the face changes.
    /// </summary>
    public Span<double> NewtonStep()
    {
        Span<double> step = work.AsSpan(0, free.Count);
        Span<double> freeSlope = slope.AsSpan(0, free.Count);
        if (sumsToOne)
        {
            // Choosing ν takes the part along L⁻¹1 out of the slope. It stays out, as if the level had been ν.
            var unit = ones.AsSpan(0, free.Count);
            Vectors.AddScaled(-Vectors.Dot(unit, freeSlope) / Vectors.Dot(unit, unit), unit, freeSlope);
        }

        step.Clear();
        if (free.Count > 1 || !sumsToOne)
        {
            Vectors.AddScaled(-1, freeSlope, step);
            factor.SolveTransposed(step);
            Balance(step, 0);
        }

        return step;
    }

    /// <summary>
    /// Records that a share of the Newton step was taken, which shrinks the gradient on the face by as much.
    /// </summary>
    public void Took(double share)
    {
        Vectors.Scale(1 - share, slope.AsSpan(0, free.Count));
    }

    /// <summary>
    /// Straight after <see cref="TryFree"/> failed: how the free weights make up for a unit of the refused one. With
    /// its column m of M, that is s = M⁻¹(m + ν1), with ν chosen so that 1's = 1.
    /// </summary>
    public Span<double> Substitutes()
    {
        var step = work.AsSpan(0, free.Count);
        if (sumsToOne)
        {
            var unit = ones.AsSpan(0, free.Count);
            Vectors.AddScaled((1 - Vectors.Dot(unit, step)) / Vectors.Dot(unit, unit), unit, step);
        }

        factor.SolveTransposed(step);
        Balance(step, 1);
        return step;
    }

    public void Dispose() => factor.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadColumn(int slot, Span<double> entries)
    {
        var column = set.Hessian.Column(slot);
        var others = Free;
        for (int i = 0; i < others.Length; i++)
        {
            entries[i] = column[others[i]] + Rho;
        }
    }

    // Among columns of very different lengths the solves can miss the sum by far more than rounding. The shortest takes
    // up the error.
    private void Balance(Span<double> step, double sum)
    {
        if (!sumsToOne || step.IsEmpty)
        {
            return;
        }

        double excess = Vectors.Sum(step) - sum;
        if (Math.Abs(excess) <= NegligibleExcess * Vectors.Norm(step))
        {
            return;
        }

        int shortest = 0;
        for (int position = 1; position < step.Length; position++)
        {
            shortest = set.Slots[free[position]].Length < set.Slots[free[shortest]].Length ? position : shortest;
        }

        step[shortest] = 0;
        step[shortest] = sum - Vectors.Sum(step);
    }
}
