using System.Runtime.CompilerServices;

namespace SparseSimplex.Numerics.Simplex;

/// <summary>
/// Keeps the few highest-scoring of many offers, in a heap. Among equal scores the earlier offer wins.
/// </summary>
internal sealed class Shortlist
{
    private double[] scores = [];
    private int[] items = [];
    private int count;
    private int limit;

    /// <summary>Starts a new list with this many places. Items must then be offered in ascending order.</summary>
    public void Reset(int places)
    {
        count = 0;
        limit = places;
        if (items.Length < places)
        {
            scores = new double[2 * places];
            items = new int[2 * places];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int item, double score)
    {
        if (count < limit)
        {
            scores[count] = score;
            items[count] = item;
            if (++count == limit)
            {
                Heapify();
            }
        }
        else if (score > scores[0])
        {
            Sink(0, count, score, item);
        }
    }

    /// <summary>Ends the list, and returns it from the best to the worst.</summary>
    public ReadOnlySpan<int> Best()
    {
        if (count < limit)
        {
            Heapify();
        }

        for (int end = count - 1; end > 0; end--)
        {
            double score = scores[end];
            int item = items[end];
            items[end] = items[0];
            Sink(0, end, score, item);
        }

        return items.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWorse(double score, int item, double otherScore, int otherItem) =>
        score < otherScore || (score == otherScore && item > otherItem);

    private void Heapify()
    {
        for (int node = (count / 2) - 1; node >= 0; node--)
        {
            Sink(node, count, scores[node], items[node]);
        }
    }

    // The worst entry stands at the root.
    private void Sink(int node, int end, double score, int item)
    {
        for (int child = (2 * node) + 1; child < end; node = child, child = (2 * node) + 1)
        {
            child +=
                child + 1 < end && IsWorse(scores[child + 1], items[child + 1], scores[child], items[child]) ? 1 : 0;
            if (!IsWorse(scores[child], items[child], score, item))
            {
                break;
            }

            scores[node] = scores[child];
            items[node] = items[child];
        }

        scores[node] = score;
        items[node] = item;
    }
}
