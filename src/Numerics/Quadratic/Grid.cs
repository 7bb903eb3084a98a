using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// On a fine grid of spectra or densities the steepest components are all neighbours, and one of them does for all.
/// So only the peaks along the grid are worth admitting.
/// </summary>
internal sealed class Grid(Neighbours neighbours, int size)
{
    /// <summary>Columns this alike are neighbouring points of a fine grid.</summary>
    private const double NeighbourCosine = 0.99;

    /// <summary>The columns are no such grid if this share of the newcomers has no such neighbour.</summary>
    private const double LonelyShare = 0.25;

    /// <summary>So many newcomers are examined. Fewer show nothing.</summary>
    private const int Witnesses = 16;

    private readonly double[] scores = new double[size];
    private readonly bool[] isOvertopped = new bool[size];
    private readonly List<int> candidates = [];

    /// <summary>Whether components that have just joined a working set are points of a fine grid.</summary>
    public static bool IsShownBy(ReadOnlySpan<int> newcomers, WorkingSet set)
    {
        if (newcomers.Length < Witnesses)
        {
            return false;
        }

        int lonely = 0;
        foreach (int component in newcomers[..Witnesses])
        {
            if (!HasNeighbour(set.SlotOf(component), set) && ++lonely >= LonelyShare * Witnesses)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether most such newcomers are like the columns just before them.</summary>
    public static bool IsInOrder(ReadOnlySpan<int> newcomers, WorkingSet set)
    {
        int lonely = 0;
        foreach (int j in newcomers)
        {
            int own = set.SlotOf(j);
            int before = j > 0 ? set.SlotOf(j - 1) : -1;
            lonely += before >= 0 && AreAlike(set.Hessian[before, own], set.Slots[own], set.Slots[before]) ? 0 : 1;
        }

        return 2 * lonely < newcomers.Length;
    }

    /// <summary>Notes a component that could lower the value, with its positive score.</summary>
    public void Add(int component, double score)
    {
        scores[component] = score;
        candidates.Add(component);
    }

    /// <summary>Offers those that no neighbour overtops, among which is the best of all, and starts afresh.</summary>
    public void OfferPeaks(Shortlist shortlist)
    {
        foreach (int own in candidates)
        {
            double score = scores[own];
            foreach (int other in neighbours.Of(own))
            {
                // Of two equals, the later one loses. What is no candidate is overtopped at no cost.
                double rival = scores[other];
                isOvertopped[score < rival || (score == rival && own > other) ? own : other] = true;
            }
        }

        foreach (int own in candidates)
        {
            if (!isOvertopped[own])
            {
                shortlist.Offer(own, scores[own]);
            }

            scores[own] = 0;
        }

        Array.Clear(isOvertopped);

        candidates.Clear();
    }

    private static bool HasNeighbour(int own, WorkingSet set)
    {
        var slots = set.Slots;
        var products = set.Hessian.Column(own);
        for (int other = 0; other < slots.Length; other++)
        {
            if (other != own && AreAlike(products[other], slots[own], slots[other]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool AreAlike(double product, in WorkingSet.Slot first, in WorkingSet.Slot second) =>
        product > NeighbourCosine * first.Length * second.Length;
}
