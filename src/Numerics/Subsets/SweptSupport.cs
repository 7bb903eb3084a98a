using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// A support S, with A⁻¹ on it kept up to date as components come and go. That gives the exact value of every addition
/// and every swap, without the bounds, in a few operations each. With a = 1'A⁻¹1, b = 1'A⁻¹μ and c = μ'A⁻¹μ, the least
/// β'Aβ is 1/a; or, if b is negative and so the floor μ'β ≥ 0 binds, it is 1/(a − b²/c).
/// </summary>
internal sealed class SweptSupport
{
    /// <summary>A component of which less than this share is its own cannot join.</summary>
    private const double Independence = 1e-9;

    private readonly VertexForm form;
    private readonly int size;
    private readonly double[]? excesses;
    private readonly List<int> members = [];

    // On the support: A⁻¹, its products with 1 and with μ, and a row of A⁻¹A for each member.
    private readonly double[,] inverse;
    private readonly double[] ofOnes;
    private readonly double[] ofMeans;
    private readonly double[][] rows;

    // For each component, padded to whole vectors: what the support leaves of its diagonal, of its 1 and of its μ.
    private readonly double[] pivots;
    private readonly double[] ones;
    private readonly double[] means;
    private readonly double[] leastPivots;
    private readonly double[] scores;
    private Sums sums;

    /// <param name="form">A.</param>
    /// <param name="places">The most members.</param>
    /// <param name="excesses">μ: each component's value less the floor, if there is one.</param>
    public SweptSupport(VertexForm form, int places, double[]? excesses)
    {
        this.form = form;
        this.excesses = excesses;
        size = form.Diagonal.Length;
        int padded = Scratch.Padded(size);
        inverse = new double[places, places];
        ofOnes = new double[places];
        ofMeans = new double[places];
        rows = [.. Enumerable.Range(0, places + 1).Select(_ => new double[padded])];
        pivots = new double[padded];
        ones = new double[padded];
        means = new double[padded];
        scores = new double[padded];
        leastPivots = new double[padded];
        Vectors.AddScaled(Independence, form.Diagonal, leastPivots);
        Clear();
    }

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    /// <summary>
    /// One over the least β'Aβ on the support, so more is better. It is zero if the floor cannot be met.
    /// </summary>
    public double Merit => sums.Merit;

    public void Clear()
    {
        members.Clear();
        form.Diagonal.CopyTo(pivots, 0);
        Array.Fill(ones, 1);
        excesses?.CopyTo(means, 0);
        sums = default;
    }

    /// <summary>Keeps a component from being proposed, or lets it be again.</summary>
    public void Bar(int component, bool isBarred) =>
        leastPivots[component] = isBarred ? double.PositiveInfinity : Independence * form.Diagonal[component];

    /// <summary>The place of the member whose weight is most negative, or −1.</summary>
    public int MostNegative()
    {
        int worst = -1;
        double lowest = 0;
        for (int k = 0; k < members.Count; k++)
        {
            double weight = sums.Weight(ofOnes[k], ofMeans[k]);
            worst = weight < lowest ? k : worst;
            lowest = Math.Min(lowest, weight);
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(int component)
    {
        int count = members.Count;
        double pivot = pivots[component];
        if (!(pivot > Independence * form.Diagonal[component]))
        {
            return false;
        }

        double[] row = rows[count];
        form.Column(component).CopyTo(row, 0);
        for (int k = 0; k < count; k++)
        {
            Vectors.AddScaled(-rows[k][component], form.Column(members[k]), row);
        }

        Vectors.Scale(1 / pivot, row);
        double one = ones[component];
        double mean = means[component];
        inverse[count, count] = 1 / pivot;
        ofOnes[count] = one / pivot;
        ofMeans[count] = mean / pivot;
        for (int k = 0; k < count; k++)
        {
            inverse[k, count] = inverse[count, k] = -rows[k][component] / pivot;
        }

        sums = sums.With(one, mean, 1 / pivot);
        Sweep(count, pivot);
        members.Add(component);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveAt(int place)
    {
        int last = members.Count - 1;
        Exchange(place, last);
        members.RemoveAt(last);
        sums = last == 0 ? default : sums.With(ofOnes[last], ofMeans[last], -1 / inverse[last, last]);
        Sweep(last, -1 / inverse[last, last]);
    }

    /// <summary>The best newcomer under which all weights stay positive, if it beats a merit.</summary>
    /// <param name="leaving">The place of the member that it would replace, or −1.</param>
    /// <param name="toBeat">The merit.</param>
    /// <param name="tries">How many of the best to examine.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Component, double Merit)? BestNewcomer(int leaving, double toBeat, int tries)
    {
        double best = Score(leaving);
        for (; tries > 0 && best > toBeat; tries--)
        {
            int component = MemoryMarshal.Cast<double, long>(scores).IndexOf(BitConverter.DoubleToInt64Bits(best));
            if (!members.Contains(component) && StaysPositive(leaving, component))
            {
                return (component, best);
            }

            scores[component] = 0;
            best = HighestScore();
        }

        return null;
    }

    /// <summary>
    /// Adds the last row's outer product, times a factor, to A⁻¹ on the others, and follows that everywhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int last, double factor)
    {
        double[] row = rows[last];
        for (int k = 0; k < last; k++)
        {
            double share = factor * inverse[k, last];
            Vectors.AddScaled(share, row, rows[k]);
            ofOnes[k] += share * ofOnes[last];
            ofMeans[k] += share * ofMeans[last];
            for (int i = 0; i < last; i++)
            {
                inverse[k, i] += share * inverse[i, last];
            }
        }

        Vectors.AddScaled(-factor * ofOnes[last], row, ones);
        if (excesses is not null)
        {
            Vectors.AddScaled(-factor * ofMeans[last], row, means);
        }

        var own = Lanes(row);
        var left = Lanes(pivots);
        for (int i = 0; i < own.Length; i++)
        {
            left[i] -= factor * own[i] * own[i];
        }
    }

    private static Span<Vector<double>> Lanes(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    private void Exchange(int first, int second)
    {
        (members[first], members[second]) = (members[second], members[first]);
        (rows[first], rows[second]) = (rows[second], rows[first]);
        (ofOnes[first], ofOnes[second]) = (ofOnes[second], ofOnes[first]);
        (ofMeans[first], ofMeans[second]) = (ofMeans[second], ofMeans[first]);
        for (int k = 0; k < members.Count; k++)
        {
            (inverse[k, first], inverse[k, second]) = (inverse[k, second], inverse[k, first]);
        }

        for (int k = 0; k < members.Count; k++)
        {
            (inverse[first, k], inverse[second, k]) = (inverse[second, k], inverse[first, k]);
        }
    }

    private Leaver Leaving(int place) =>
        place < 0
            ? new Leaver(rows[^1], 0, 0, 0, sums)
            : new Leaver(
                rows[place],
                1 / inverse[place, place],
                ofOnes[place] / inverse[place, place],
                ofMeans[place] / inverse[place, place],
                members.Count == 1 ? default : sums.With(ofOnes[place], ofMeans[place], -1 / inverse[place, place])
            );

    /// <summary>
    /// Writes each newcomer's merit, or zero if its own weight would be negative. Returns the highest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(int leaving)
    {
        var (row, ofPivot, ofOne, ofMean, rest) = Leaving(leaving);
        var shares = Lanes(row);
        var ownPivots = Lanes(pivots);
        var least = Lanes(leastPivots);
        var ownOnes = Lanes(ones);
        var ownMeans = Lanes(means);
        var merits = Lanes(scores);
        var highest = Vector<double>.Zero;
        bool hasFloor = excesses is not null;
        for (int i = 0; i < merits.Length; i++)
        {
            var pivot = ownPivots[i] + (ofPivot * shares[i] * shares[i]);
            var one = ownOnes[i] + (ofOne * shares[i]);
            var weight = one / pivot;
            var merit = new Vector<double>(rest.A) + (one * weight);
            if (hasFloor)
            {
                var mean = ownMeans[i] + (ofMean * shares[i]);
                var ofOwnMean = mean / pivot;
                var b = Vector.MinNative(new Vector<double>(rest.B) + (mean * weight), Vector<double>.Zero);
                var multiplier = b / (new Vector<double>(rest.C + double.Epsilon) + (mean * ofOwnMean));
                merit -= b * multiplier;
                weight -= multiplier * ofOwnMean;
            }

            merits[i] =
                merit
                & Vector.AsVectorDouble(
                    Vector.GreaterThan(weight, Vector<double>.Zero) & Vector.GreaterThan(pivot, least[i])
                );
            highest = Vector.MaxNative(highest, merits[i]);
        }

        return Highest(highest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double HighestScore()
    {
        var highest = Vector<double>.Zero;
        foreach (var merit in Lanes(scores))
        {
            highest = Vector.MaxNative(highest, merit);
        }

        return Highest(highest);
    }

    private static double Highest(Vector<double> lanes)
    {
        double highest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            highest = lanes[lane] > highest ? lanes[lane] : highest;
        }

        return highest;
    }

    private bool StaysPositive(int leaving, int component)
    {
        var (row, ofPivot, ofOne, ofMean, rest) = Leaving(leaving);
        double share = row[component];
        double pivot = pivots[component] + (ofPivot * share * share);
        double one = ones[component] + (ofOne * share);
        double mean = means[component] + (ofMean * share);
        var after = rest.With(one, mean, 1 / pivot);
        for (int k = 0; k < members.Count; k++)
        {
            double link = leaving < 0 ? 0 : inverse[k, leaving];
            double own = rows[k][component] - (link * ofPivot * share);
            if (
                k != leaving
                && !(
                    after.Weight(
                        ofOnes[k] - (link * ofOne) - (own * one / pivot),
                        ofMeans[k] - (link * ofMean) - (own * mean / pivot)
                    ) > 0
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// What a member's leaving gives back to each component, per unit of its row; and the sums without it.
    /// </summary>
    private readonly record struct Leaver(double[] Row, double OfPivot, double OfOne, double OfMean, Sums Rest);

    private readonly record struct Sums(double A, double B, double C)
    {
        public double Merit => A - (B * Multiplier);

        private double Multiplier => B < 0 ? B / C : 0;

        public Sums With(double one, double mean, double factor) =>
            new(A + (factor * one * one), B + (factor * one * mean), C + (factor * mean * mean));

        /// <summary>A member's weight, times the merit.</summary>
        public double Weight(double ofOnes, double ofMeans) => ofOnes - (Multiplier * ofMeans);
    }
}
