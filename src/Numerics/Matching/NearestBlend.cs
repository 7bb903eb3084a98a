using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Matching;

/// <summary>Weights on a few points, and room for as many as can be independent.</summary>
internal sealed class Blend(int dimensions)
{
    public int[] Members { get; } = new int[dimensions + 1];

    public double[] Weights { get; } = [1, .. new double[dimensions]];

    public int Count { get; set; } = 1;

    /// <summary>A weight for each of so many points.</summary>
    public double[] On(int points)
    {
        var all = new double[points];
        for (int place = 0; place < Count; place++)
        {
            all[Members[place]] += Weights[place];
        }

        return all;
    }

    public void CopyFrom(Blend other)
    {
        Count = other.Count;
        for (int place = 0; place < Count; place++)
        {
            Members[place] = other.Members[place];
            Weights[place] = other.Weights[place];
        }
    }
}

/// <summary>
/// Wolfe's method for the blend of some points that is nearest to the origin, in a few dimensions whose scales change
/// from one solve to the next. The scales differ by orders, so it orthogonalises the points and forms no Gram matrix.
/// </summary>
internal sealed class NearestBlend
{
    /// <summary>
    /// A point must shorten the squared distance at this share of it, and above the rounding of the points.
    /// </summary>
    private const double LeastGain = 1e-10;
    private const double Rounding = 4 * Vectors.Epsilon;

    /// <summary>
    /// The points are in deviations. One that is this near the plane of the others, squared, depends on them.
    /// </summary>
    private const double Independence = 1e-28;

    private const int RoundsPerDimension = 50;

    private readonly int dimensions;
    private readonly int size;
    private readonly Lanes points;
    private readonly Lanes byDimension;
    private readonly Lanes scales;
    private readonly Lanes slopes;

    // The edges from the first member, made orthogonal. After them stands the nearest point of the members' plane.
    private readonly Lanes edges;

    // One over each edge's squared length, what each had of the earlier ones, and the weights of that nearest point.
    private readonly double[] inverses;
    private readonly double[] shares;
    private readonly double[] target;

    /// <param name="points">A column for each point.</param>
    public NearestBlend(ColumnMatrix points)
    {
        dimensions = points.Rows;
        size = points.Columns;
        this.points = new Lanes(points);
        byDimension = new Lanes(
            ColumnMatrix.FromRows([.. Enumerable.Range(0, size).Select(j => points.Column(j).ToArray())])
        );
        scales = new Lanes(dimensions, 1);
        slopes = new Lanes(size, 1);
        edges = new Lanes(dimensions, dimensions + 1);
        inverses = new double[dimensions];
        shares = new double[dimensions * dimensions];
        target = new double[dimensions + 1];
    }

    /// <summary>The squared distance of the last answer.</summary>
    public double Distance { get; private set; }

    /// <summary>For each dimension, the root of its weight in the squared distance. None may be above one.</summary>
    public Lanes Scales => scales;

    /// <summary>Moves any blend to the nearest. Returns false if rounding keeps it from getting there.</summary>
    /// <param name="blend">The start, and then the answer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(Blend blend)
    {
        for (int round = 0; round < RoundsPerDimension * dimensions && TryMoveToFace(blend); round++)
        {
            int entering = Steepest(out double slope);
            double gain = (Distance * (1 - LeastGain)) - slope;
            if (
                blend.Count > dimensions
                || gain <= 0
                || gain <= Rounding * Math.Sqrt(ScaledSquare(entering) * ScaledSquare(blend.Members[0]))
            )
            {
                return true;
            }

            blend.Members[blend.Count] = entering;
            blend.Weights[blend.Count++] = 0;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScaledSquare(int point)
    {
        var sum = Vector512<double>.Zero;
        for (int i = 0; i < points.Length; i++)
        {
            var entries = scales[i, 0] * points[i, point];
            sum += entries * entries;
        }

        return Vector512.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Steepest(out double lowest)
    {
        var nearest = edges.Numbers(dimensions)[..dimensions];
        var factors = scales.Numbers(0);
        for (int block = 0; block < slopes.Length; block++)
        {
            var sum = Vector512<double>.Zero;
            for (int i = 0; i < nearest.Length; i++)
            {
                sum += factors[i] * nearest[i] * byDimension[block, i];
            }

            slopes[block, 0] = sum;
        }

        // The padding past the last point must not seem steep.
        var all = slopes.Numbers(0);
        all[size..].Fill(double.PositiveInfinity);
        var least = slopes[0, 0];
        for (int block = 1; block < slopes.Length; block++)
        {
            least = Vector512.MinNative(least, slopes[block, 0]);
        }

        var quarter = Vector256.MinNative(least.GetLower(), least.GetUpper());
        var half = Vector128.MinNative(quarter.GetLower(), quarter.GetUpper());
        lowest = double.MinNative(half[0], half[1]);
        return MemoryMarshal.Cast<double, long>(all).IndexOf(BitConverter.DoubleToInt64Bits(lowest));
    }

    /// <summary>
    /// Goes towards the nearest point of the members' plane, and drops each member that would turn negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMoveToFace(Blend blend)
    {
        double[] weights = blend.Weights;
        while (TryProject(blend))
        {
            double length = 1;
            int blocker = -1;
            for (int place = 0; place < blend.Count; place++)
            {
                if (target[place] < 0 && weights[place] < length * (weights[place] - target[place]))
                {
                    length = weights[place] / (weights[place] - target[place]);
                    blocker = place;
                }
            }

            for (int place = 0; place < blend.Count; place++)
            {
                weights[place] = Math.Max(0, weights[place] + (length * (target[place] - weights[place])));
            }

            if (blocker < 0)
            {
                return true;
            }

            blend.Count--;
            blend.Members[blocker] = blend.Members[blend.Count];
            weights[blocker] = weights[blend.Count];
        }

        return false;
    }

    // Least squares by the modified Gram-Schmidt process.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryProject(Blend blend)
    {
        int count = blend.Count - 1;
        int nearest = dimensions;
        for (int i = 0; i < points.Length; i++)
        {
            var first = points[i, blend.Members[0]];
            edges[i, nearest] = scales[i, 0] * first;
            for (int own = 0; own < count; own++)
            {
                edges[i, own] = scales[i, 0] * (points[i, blend.Members[own + 1]] - first);
            }
        }

        for (int own = 0; own < count; own++)
        {
            double square = edges.Dot(own, own);
            if (!(square > Independence))
            {
                return false;
            }

            inverses[own] = 1 / square;
            for (int later = own + 1; later < count; later++)
            {
                shares[(later * dimensions) + own] = TakeOff(own, later);
            }

            target[own + 1] = -TakeOff(own, nearest);
        }

        target[0] = 1;
        for (int own = count - 1; own >= 0; own--)
        {
            target[0] -= target[own + 1];
            for (int earlier = 0; earlier < own; earlier++)
            {
                target[earlier + 1] -= shares[(own * dimensions) + earlier] * target[own + 1];
            }
        }

        Distance = edges.Dot(nearest, nearest);
        return true;
    }

    /// <summary>Takes a column's part along an edge off it, and returns that as a multiple of the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeOff(int edge, int column)
    {
        double share = edges.Dot(edge, column) * inverses[edge];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i, column] -= share * edges[i, edge];
        }

        return share;
    }
}
