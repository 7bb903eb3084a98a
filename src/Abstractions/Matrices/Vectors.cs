using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex;

/// <summary>Vector arithmetic whose rounding depends on the values alone, never on their address.</summary>
internal static class Vectors
{
    /// <summary>The distance from one to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Products of two such values, summed over any array, still fit in a double.</summary>
    private const double LargestSquaredNorm = 1e290;

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        Vector<double> a = default;
        Vector<double> b = default;
        Vector<double> c = default;
        Vector<double> d = default;
        int i = 0;
        for (; i + 3 < xs.Length; i += 4)
        {
            a = Fused.MultiplyAdd(xs[i], ys[i], a);
            b = Fused.MultiplyAdd(xs[i + 1], ys[i + 1], b);
            c = Fused.MultiplyAdd(xs[i + 2], ys[i + 2], c);
            d = Fused.MultiplyAdd(xs[i + 3], ys[i + 3], d);
        }

        for (; i < xs.Length; i++)
        {
            a = Fused.MultiplyAdd(xs[i], ys[i], a);
        }

        double sum = Vector.Sum(a + b + (c + d));
        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>⟨x − origin, y⟩.</summary>
    public static double DotFrom(ReadOnlySpan<double> origin, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var origins = MemoryMarshal.Cast<double, Vector<double>>(origin[..x.Length]);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        Vector<double> even = default;
        Vector<double> odd = default;
        int i = 0;
        for (; i + 1 < xs.Length; i += 2)
        {
            even = Fused.MultiplyAdd(xs[i] - origins[i], ys[i], even);
            odd = Fused.MultiplyAdd(xs[i + 1] - origins[i + 1], ys[i + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            sum += (x[i] - origin[i]) * y[i];
        }

        return sum;
    }

    /// <summary>⟨a − b, c − d⟩.</summary>
    public static double DotOfDifferences(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d
    )
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums +=
                (new Vector<double>(a[i..]) - new Vector<double>(b[i..]))
                * (new Vector<double>(c[i..]) - new Vector<double>(d[i..]));
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (c[i] - d[i]);
        }

        return sum;
    }

    public static void Scale(double factor, Span<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        foreach (ref var lanes in xs)
        {
            lanes *= factor;
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            x[i] *= factor;
        }
    }

    /// <summary>Adds a number to each entry.</summary>
    public static void Shift(double amount, Span<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        foreach (ref var lanes in xs)
        {
            lanes += new Vector<double>(amount);
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            x[i] += amount;
        }
    }

    /// <summary>y += scale · x.</summary>
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        var xs = MemoryMarshal.Cast<double, Vector512<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector512<double>>(y[..x.Length])[..xs.Length];
        var scales = Vector512.Create(scale);
        for (int i = 0; i < xs.Length; i++)
        {
            ys[i] = Fused.MultiplyAdd(scales, xs[i], ys[i]);
        }

        for (int i = xs.Length * Vector512<double>.Count; i < x.Length; i++)
        {
            y[i] += scale * x[i];
        }
    }

    /// <summary>y += scale · (x − origin), which keeps its digits when x and the origin share a large offset.</summary>
    public static void AddScaledDifference(
        double scale,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> origin,
        Span<double> y
    )
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var origins = MemoryMarshal.Cast<double, Vector<double>>(origin[..x.Length]);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        var scales = new Vector<double>(scale);
        for (int i = 0; i < xs.Length; i++)
        {
            ys[i] = Fused.MultiplyAdd(scales, xs[i] - origins[i], ys[i]);
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            y[i] += scale * (x[i] - origin[i]);
        }
    }

    public static double Sum(ReadOnlySpan<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> sums = default;
        foreach (var lanes in xs)
        {
            sums += lanes;
        }

        double sum = Vector.Sum(sums);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i];
        }

        return sum;
    }

    public static int IndexOfNegative(ReadOnlySpan<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        int i = 0;
        while (i < xs.Length && !Vector.LessThanAny(xs[i], Vector<double>.Zero))
        {
            i++;
        }

        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            if (x[i] < 0)
            {
                return i;
            }
        }

        return -1;
    }

    public static double DotOfMagnitudes(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Math.Abs(x[i] * y[i]);
        }

        return sum;
    }

    public static double SquaredDistance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        DotOfDifferences(x, y, x, y);

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The places of the entries that are not zero.</summary>
    public static int[] Support(ReadOnlySpan<double> x)
    {
        var support = new int[CountNonzero(x)];
        var xs = MemoryMarshal.Cast<double, Vector512<double>>(x);
        int found = 0;
        for (int i = 0; i < xs.Length; i++)
        {
            for (uint used = NonzeroLanes(xs[i]); used != 0; used &= used - 1)
            {
                support[found++] = (i * Vector512<double>.Count) + BitOperations.TrailingZeroCount(used);
            }
        }

        for (int j = xs.Length * Vector512<double>.Count; found < support.Length; j++)
        {
            if (x[j] != 0)
            {
                support[found++] = j;
            }
        }

        return support;
    }

    public static int CountNonzero(ReadOnlySpan<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector512<double>>(x);
        int count = 0;
        foreach (var lanes in xs)
        {
            count += BitOperations.PopCount(NonzeroLanes(lanes));
        }

        for (int i = xs.Length * Vector512<double>.Count; i < x.Length; i++)
        {
            count += x[i] == 0 ? 0 : 1;
        }

        return count;
    }

    /// <summary>The first place from <paramref name="start"/> on whose entry is not zero, or the length.</summary>
    public static int NextNonzero(ReadOnlySpan<double> x, int start)
    {
        foreach (var lanes in MemoryMarshal.Cast<double, Vector512<double>>(x[start..]))
        {
            if (NonzeroLanes(lanes) is not 0 and var used)
            {
                return start + BitOperations.TrailingZeroCount(used);
            }

            start += Vector512<double>.Count;
        }

        while (start < x.Length && x[start] == 0)
        {
            start++;
        }

        return start;
    }

    /// <summary>The places of the entries that are not zero, for a loop that allocates nothing.</summary>
    public static NonzeroPlaces Nonzeros(ReadOnlySpan<double> x) => new(x);

    public static void Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> indices, Span<double> result)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            result[i] = source[indices[i]];
        }
    }

    public static double[] Gather(ReadOnlySpan<double> source, ReadOnlySpan<int> indices)
    {
        var result = new double[indices.Length];
        Gather(source, indices, result);
        return result;
    }

    /// <summary>A bit for each lane that is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint NonzeroLanes(Vector512<double> lanes) =>
        (uint)Vector512.Equals(lanes, Vector512<double>.Zero).ExtractMostSignificantBits() ^ 0xFF;

    /// <summary>Refuses a vector of the wrong length, or with a value that is not finite.</summary>
    public static void Check(ReadOnlySpan<double> values, string name, int length, string counted)
    {
        if (values.Length != length)
        {
            throw new InvalidInputException($"{name} has {values.Length} values, for {length} {counted}.");
        }

        CheckedSquaredNorm(values, name, static name => name);
    }

    public static double CheckedSquaredNorm<T>(ReadOnlySpan<double> values, T place, Func<T, string> describe)
    {
        double squaredNorm = Dot(values, values);
        if (squaredNorm < LargestSquaredNorm)
        {
            return squaredNorm;
        }

        int worst = 0;
        for (int i = 0; i < values.Length && !double.IsNaN(values[worst]); i++)
        {
            worst = Math.Abs(values[i]) <= Math.Abs(values[worst]) ? worst : i;
        }

        throw new InvalidInputException(
            FormattableString.Invariant(
                $"{describe(place)}, row {worst + 1}: {values[worst]} is {(double.IsFinite(values[worst]) ? "too large to square. Rescale the data" : "not a finite number")}."
            )
        );
    }
}

/// <summary>See <see cref="Vectors.Nonzeros"/>.</summary>
internal ref struct NonzeroPlaces(ReadOnlySpan<double> values)
{
    private readonly ReadOnlySpan<double> values = values;

    public int Current { get; private set; } = -1;

    public readonly NonzeroPlaces GetEnumerator() => this;

    public bool MoveNext() => (Current = Vectors.NextNonzero(values, Current + 1)) < values.Length;
}
