namespace SparseSimplex.Numerics.Simplex;

/// <summary>The projection on the simplex is clamp(x − θ, 0, cap), for the θ at which that sums to one.</summary>
internal sealed class Projections : IProjections
{
    /// <summary>Once a sweep drops only one entry in so many, sorting the rest is quicker.</summary>
    private const int EntriesPerDrop = 8;

    public void OntoSimplex(Span<double> point, double cap = 1)
    {
        Vectors.Check(point, "The point", point.Length, "components");
        new WeightLimits { MaxWeight = cap }.CheckPossible(point.Length);
        double[] sorted = cap < 1 ? point.ToArray() : Contenders(point);
        Array.Sort(sorted);

        // Lower θ past the entries, from the largest: each starts to count at its value, and is full at its value less
        // the cap. Measuring from the largest entry keeps the digits of a point that lies far out.
        double top = sorted[^1];
        double theta = 0;
        double mass = 0;
        for (int entering = sorted.Length - 1, filling = entering; filling >= 0; )
        {
            bool enters = entering >= 0 && sorted[entering] - top >= sorted[filling] - top - cap;
            double next = enters ? sorted[entering] - top : sorted[filling] - top - cap;
            int moving = filling - entering;
            if (moving > 0 && mass + (moving * (theta - next)) >= 1)
            {
                theta -= (1 - mass) / moving;
                break;
            }

            mass += moving * (theta - next);
            theta = next;
            if (enters)
            {
                entering--;
            }
            else
            {
                filling--;
            }
        }

        foreach (ref double entry in point)
        {
            entry = Math.Clamp(entry - top - theta, 0, cap);
        }
    }

    public void OntoSparseSimplex(Span<double> point, int nonzero, double cap = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(nonzero, 1);
        var largest = new Shortlist();
        largest.Reset(Math.Min(nonzero, point.Length));
        for (int j = 0; j < point.Length; j++)
        {
            largest.Offer(j, point[j]);
        }

        var kept = largest.Best();
        double[] values = Vectors.Gather(point, kept);
        OntoSimplex(values, cap);
        point.Clear();
        for (int i = 0; i < kept.Length; i++)
        {
            point[kept[i]] = values[i];
        }
    }

    /// <summary>
    /// The entries that may lie above θ where no cap binds. Any set's excess over one, shared evenly, is at most θ, and
    /// so each sweep drops more of the rest (Michelot 1986).
    /// </summary>
    private static double[] Contenders(ReadOnlySpan<double> point)
    {
        double[] values = point.ToArray();
        double top = values.Max();
        double sum = 0;
        foreach (double value in values)
        {
            sum += value - top;
        }

        for (int count = values.Length; ; )
        {
            double level = (sum - 1) / count;
            int kept = 0;
            sum = 0;
            foreach (double value in values.AsSpan(0, count))
            {
                if (value - top >= level)
                {
                    values[kept++] = value;
                    sum += value - top;
                }
            }

            if (count - kept <= count / EntriesPerDrop)
            {
                return values[..kept];
            }

            count = kept;
        }
    }
}
