using System.Runtime.InteropServices;

namespace SparseSimplex.Concave;

/// <summary>Applies a function of one weight to all. Most weights are zero, so that case is computed once.</summary>
internal static class Terms
{
    public static double Sum(ReadOnlySpan<double> weights, Func<double, double> term)
    {
        double sum = 0;
        int zeros = weights.Length;
        for (int j = NextNonzero(weights, 0); j < weights.Length; j = NextNonzero(weights, j + 1))
        {
            sum += term(weights[j]);
            zeros--;
        }

        return zeros == 0 ? sum : sum + (zeros * term(0));
    }

    public static void Map(ReadOnlySpan<double> weights, Span<double> result, Func<double, double> term)
    {
        result[..weights.Length].Fill(term(0));
        for (int j = NextNonzero(weights, 0); j < weights.Length; j = NextNonzero(weights, j + 1))
        {
            result[j] = term(weights[j]);
        }
    }

    // The search is vectorised for integers alone, and a zero's bits are all zero.
    private static int NextNonzero(ReadOnlySpan<double> weights, int start) =>
        MemoryMarshal.Cast<double, long>(weights[start..]).IndexOfAnyExcept(0) is >= 0 and var skipped
            ? start + skipped
            : weights.Length;
}
